import { sum } from '../../core/collections.ts';
import { UsageError } from '../../core/errors.ts';
import { plainText, type Segment } from '../../core/segment.ts';
import type { KeyedSegment, SegmentTranslation, TranslateSegmentsOptions } from '../types.ts';
import { parseSource, parseTargets, type Source } from './source.ts';

/** A list of segments as one source, and a function that gives their translations once the job has ended. */
export function segmentsSource(
  given: readonly KeyedSegment[],
  options: TranslateSegmentsOptions,
): { source: Source; translations(): SegmentTranslation[] } {
  const keys = new Map<Segment, string>();
  const byKey = new Map<string, Map<string, SegmentTranslation>>();
  for (const { key, place = key, name, ...rest } of given) {
    if (byKey.has(key)) throw new UsageError(`Two segments have the key "${key}". Give each its own.`);
    byKey.set(key, new Map());
    keys.set({ ...rest, id: place, key: name }, key);
  }
  const failures = new Map<string, SegmentTranslation['failure']>();

  const source: Source = {
    kind: 'segments',
    name: options.name ?? 'segments',
    from: parseSource(options.from),
    to: parseTargets(options.to),
    size: sum(given, ({ content }) => plainText(content).length),
    read: () => [{ segments: [...keys.keys()] }],
    keyOf: (segment) => keys.get(segment) as string,
    onSegment({ key, language, segment, translation: target, origin, provider, failure, diagnostics }) {
      const outcome = failure
        ? { failure: diagnostics[0], warnings: [] }
        : { target, origin, provider, warnings: diagnostics };
      byKey.get(key)?.set(language, { key, language, source: segment.content, ...outcome });
    },
    onEnd(results) {
      for (const { language, failures: all } of results) {
        const whole = all.find(({ id }) => id === undefined);
        if (whole) failures.set(language, { code: whole.code, message: whole.reason, hint: whole.hint });
      }
    },
  };

  /** A segment with no result of its own has no words, or is in a language that failed as a whole. */
  function translationOf({ key, content }: KeyedSegment, language: string): SegmentTranslation {
    const failure = failures.get(language);
    const outcome = failure ? { failure } : { target: content };
    return byKey.get(key)?.get(language) ?? { key, language, source: content, warnings: [], ...outcome };
  }

  const translations = (): SegmentTranslation[] =>
    given.flatMap((segment) =>
      source.to
        .filter((language) => segment.languages?.includes(language) ?? true)
        .map((language) => translationOf(segment, language)),
    );
  return { source, translations };
}
