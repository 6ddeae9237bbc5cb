import type { Gauge } from '../job/progress.ts';
import { UnchangedProse } from '../quality/unchanged.ts';
import type { Failure } from '../report.ts';
import type { Source, Writer } from './source.ts';

/** How far one source has come in one job. */
export interface SourceRun {
  readonly source: Source;
  /** In the order of the source's `to`. */
  readonly targets: readonly TargetRun[];
  /** The source language, once it is given, declared or detected. */
  language: string | undefined;
}

/** How far one source has come in one language. */
export interface TargetRun {
  readonly language: string;
  readonly gauge: Gauge;
  readonly failures: Failure[];
  failedCharacters: number;
  /** It holds a translation, or at least a segment that did not fail. */
  isWorthWriting: boolean;
  readonly unchanged: UnchangedProse;
  writer?: Writer;
  state: 'open' | 'written' | 'abandoned';
  /** Why it failed as a whole, if it did. */
  error?: unknown;
}

export function startRun(source: Source): SourceRun {
  const targets = source.to.map(
    (language): TargetRun => ({
      language,
      gauge: { file: source.name, language, done: 0, total: 0 },
      failures: [],
      failedCharacters: 0,
      isWorthWriting: false,
      unchanged: new UnchangedProse(),
      state: 'open',
    }),
  );
  return { source, targets, language: source.from };
}

/** Where in the report a failure or a warning belongs. */
export function placeIn(
  { source }: SourceRun,
  id?: string,
  language?: string,
): Pick<Failure, 'file' | 'id' | 'language'> {
  return { file: source.name, id: source.text?.id ?? id, language };
}
