import type { OptionValues } from 'commander';
import { type Buckets, openBuckets } from '../../buckets/buckets.ts';
import type { Warning } from '../../engine/report.ts';
import { createTranslator } from '../../engine/translator.ts';
import type { JobOptions, Translator } from '../../engine/types.ts';
import { Updater } from '../../project/update/updater.ts';
import { glossaryFromFlags } from '../glossary-flags.ts';
import { loadSettings, numberOf } from '../settings.ts';
import { isProject, type Listed, listDocuments } from './documents.ts';
import { lockPath, placesOf } from './updating.ts';

/** A command line, turned into all that a job needs. */
export interface Assignment {
  readonly translator: Translator;
  readonly buckets: Buckets;
  readonly documents: readonly Listed[];
  readonly options: JobOptions;
  readonly updater: Updater;
  /** With the config files' settings. */
  readonly flags: OptionValues;
  /** Those that came up while the inputs were found. */
  readonly warnings: readonly Warning[];
}

export async function withAssignment<Result>(
  words: readonly string[],
  typed: OptionValues,
  use: (assignment: Assignment) => Promise<Result>,
): Promise<Result> {
  const settings = await loadSettings(typed);
  const { flags } = settings;
  const translator = createTranslator(settings.translator);
  const buckets = openBuckets();
  try {
    const warnings: Warning[] = [];
    const warn = (message: string): void => void warnings.push({ code: 'format-warning', message });
    const request = { words, typed, settings, buckets, warn };
    const documents = await listDocuments(request);
    const options: JobOptions = {
      to: [...new Set(documents.flatMap(({ to }) => to))],
      glossary: await glossaryFromFlags(flags),
      context: flags.context,
      onFailure: flags.onFailure?.toLowerCase(),
      split: flags.split,
      force: flags.force,
      maxCost: flags.maxCost === undefined ? undefined : numberOf('--max-cost', flags.maxCost),
    };
    const { force, onFailure } = options;
    const setting = { lock: lockPath(typed), places: placesOf(buckets), project: isProject(request) };
    const updater = await Updater.open(documents, { ...setting, force, onFailure });
    return await use({ translator, buckets, documents, options, updater, flags, warnings });
  } finally {
    await translator.close();
    buckets.close();
  }
}
