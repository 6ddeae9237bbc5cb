import type { Segment } from '../../core/segment.ts';
import type { Document, ReadContext, Translation, TranslatorKind } from '../format.ts';
import { WatchedTranslation } from '../kit/watch-translation.ts';
import { keyFilter } from './key-filter.ts';
import type { Catalogue, Entry, Values } from './types.ts';

/**
 * How an entry came by its value.
 * - `kept`: it was there already.
 * - `translated`: all that it asked for was answered.
 * - `copied`: it has nothing to translate, or it failed.
 * - `skipped`: the key patterns leave it out.
 */
export type Outcome = 'kept' | 'translated' | 'copied' | 'skipped';

export interface Settled<Value> {
  readonly entry: Entry<Value>;
  readonly value: Value | undefined;
  readonly outcome: Outcome;
  /** Who made it, if it was translated. */
  readonly translator?: TranslatorKind;
}

/** What is known of the outputs as they stand. */
export interface History<Value> {
  /** The source language of earlier runs: a few new strings are too little to detect it by. */
  readonly language?: string;
  /** The translation that is to stay, which may be one that a bilingual input holds. */
  kept(entry: Entry<Value>, language: string): Value | undefined;
  /** The translation of an entry's earlier source, if that has changed. */
  previous?(entry: Entry<Value>, language: string): Value | undefined;
  /** Makes the output, given how each entry was settled. */
  write(settled: readonly Settled<Value>[], translation: Translation): Uint8Array | Promise<Uint8Array>;
}

function keptIn<Value>(
  catalogue: Catalogue<Value>,
  history: Pick<History<Value>, 'kept'> | undefined,
  entry: Entry<Value>,
  language: string,
): Value | undefined {
  return history ? history.kept(entry, language) : catalogue.own?.(entry, language);
}

/** Settles entries in one language, with a real translation or with one that only takes note of what is asked. */
export function settler<Value>(
  catalogue: Catalogue<Value>,
  context: ReadContext,
  history: Pick<History<Value>, 'kept'> | undefined,
  translation: Translation,
): (entry: Entry<Value>) => Settled<Value> {
  const wanted = keyFilter(context.options);
  const { target } = translation;
  // Plural forms are chosen before the language is detected, so only a declared one counts.
  const watched = new WatchedTranslation(translation, context.source ?? catalogue.language);

  return (entry) => {
    const kept = keptIn(catalogue, history, entry, target);
    if (!wanted(entry.key)) return { entry, value: kept, outcome: 'skipped' };
    watched.reset();
    const value = entry.translate(watched, context.force ? undefined : kept);
    const { translator, hasFailed } = watched;
    if (translator && !hasFailed) return { entry, value, outcome: 'translated', translator };
    if (kept !== undefined) return { entry, value: translator || context.force ? kept : value, outcome: 'kept' };
    return { entry, value: hasFailed && catalogue.own ? undefined : value, outcome: 'copied' };
  };
}

/** A translation that answers with the source, and tells what it was asked. */
export function rehearsal(target: string, onAsk: (segment: Segment) => void): Translation {
  const of = (segment: Segment): Segment['content'] => {
    onAsk(segment);
    return segment.content;
  };
  return { source: undefined, target, of, warn() {} };
}

export function valuesOf<Value>(settled: readonly Settled<Value>[]): Values<Value> {
  const values = new Map<Entry<Value>, Value>();
  settled.forEach(({ entry, value }) => {
    if (value !== undefined) values.set(entry, value);
  });
  return values;
}

/** By language. Undefined if the entry had no translation before its source changed. */
function previousOf<Value>(
  entry: Entry<Value>,
  { textOf }: Catalogue<Value>,
  { targets }: ReadContext,
  history: History<Value> | undefined,
): Segment['previous'] {
  const texts = targets.flatMap((language) => {
    const value = history?.previous?.(entry, language);
    return value === undefined ? [] : [[language, textOf(value)]];
  });
  return texts.length > 0 ? Object.fromEntries(texts) : undefined;
}

export function catalogueDocument<Value>(
  catalogue: Catalogue<Value>,
  context: ReadContext,
  history?: History<Value>,
): Document {
  const segments: Segment[] = [];
  const asked = new Map<Segment, string[]>();
  const rehearsals = context.targets.map((target) => {
    const note = (segment: Segment): void => {
      const languages = asked.get(segment);
      if (!languages) asked.set(segment, [target]);
      else if (languages.at(-1) !== target) languages.push(target);
    };
    return settler(catalogue, context, history, rehearsal(target, note));
  });
  for (const entry of catalogue.entries) {
    for (const rehearse of rehearsals) rehearse(entry);
    const previous = asked.size > 0 ? previousOf(entry, catalogue, context, history) : undefined;
    for (const [segment, languages] of asked) {
      if (previous) Object.assign(segment, { previous });
      segments.push(languages.length < rehearsals.length ? Object.assign(segment, { languages }) : segment);
    }
    asked.clear();
  }

  return {
    segments,
    language: catalogue.language ?? history?.language,
    holdsTranslations: (language) =>
      catalogue.entries.some((entry) => keptIn(catalogue, history, entry, language) !== undefined),
    write(translation) {
      const settled = catalogue.entries.map(settler(catalogue, context, history, translation));
      return history ? history.write(settled, translation) : catalogue.write(valuesOf(settled), translation.target);
    },
  };
}
