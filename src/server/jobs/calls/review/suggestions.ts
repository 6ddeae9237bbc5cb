import { type Content, compact } from '../../../../core/segment.ts';
import { findDamage, tidy } from '../../../../core/structure.ts';
import { approvedAmong } from '../../../../engine/stages/reuse.ts';
import { phraseOf } from '../../../../engine/unit.ts';
import { FuzzyMatcher } from '../../../../memory/fuzzy-matches.ts';
import { APPROVED, phraseKey, recall } from '../../../../store/memory.ts';
import type { Store } from '../../../../store/store.ts';
import type { SegmentRecord } from '../../records/segments.ts';
import { memoryOf } from '../../thread-services.ts';
import { workerCall } from '../../threads/worker-call.ts';
import type { ReviewRequest } from './correcting.ts';
import { equalSegments, placeOf, reaches } from './edits.ts';
import { allRecorded, type RecordedOutput, recorded, segmentAt } from './recording.ts';
import { phraseIn } from './revisions.ts';
import { sentencesOf, withoutLooseEdges } from './sentences.ts';

export interface Suggestions {
  /** How many other segments of the job a correction of this one changes. */
  readonly equalTexts: number;
  /** People's translations of single sentences of the segment, in its codes. */
  readonly sentences: readonly {
    readonly source: Content;
    readonly target: Content;
    /** The segment's translation with this sentence put in, where its place there is plain. */
    readonly whole?: Content;
  }[];
  /** Fuzzy matches from the translation memory, in their own codes. */
  readonly matches: readonly { readonly source: Content; readonly target: Content; readonly isApproved: boolean }[];
}

/** What the translation memory offers for one segment. */
export const suggestFor = workerCall(
  import.meta.url,
  'suggestFor',
  async ({ position, ...asked }: ReviewRequest & { position: number }, context): Promise<Suggestions> => {
    const { store } = context;
    const output = await recorded(asked.output, context);
    const segment = { output, row: await segmentAt(output, position, context) };
    const { record, phrase } = segment.row;
    const equal = await equalSegments(store.db, await allRecorded(asked.siblings, context), [phrase]);
    const pair = { source: output.reading.from, target: output.language };
    const matcher = new FuzzyMatcher(store, memoryOf(output.job.project) ?? '', pair);
    const [matches = []] = await matcher.find([phraseIn(record).content]);
    return {
      equalTexts: equal.filter((other) => placeOf(other) !== placeOf(segment) && reaches(segment, other.row)).length,
      sentences: await approvedSentences(record, output, store),
      matches: matches.map(({ source, target, variant }) => ({ source, target, isApproved: variant === APPROVED })),
    };
  },
);

async function approvedSentences(
  record: SegmentRecord,
  { job, language, reading: { from } }: RecordedOutput,
  store: Store,
): Promise<Suggestions['sentences']> {
  const paragraph = phraseIn(record).content;
  const sources = sentencesOf(paragraph, from).map(withoutLooseEdges);
  if (sources.length < 2) return [];
  const translated = sentencesOf(record.answer ?? [], language);
  const phrases = sources.map((content) => phraseOf({ content }));
  const keys = phrases.map((phrase) => phraseKey(memoryOf(job.project) ?? '', phrase?.content ?? []));
  const known = await recall(store, keys);
  return sources.flatMap((source, at) => {
    const approved = approvedAmong(known.get(keys[at] as string) ?? [], { source: from, target: language });
    const target = approved && phrases[at]?.restore(approved.target);
    if (!target) return [];
    const whole = translated.length === sources.length ? tidy(compact(translated.with(at, target).flat())) : undefined;
    return {
      source: tidy(source),
      target: tidy(target),
      whole: whole && !findDamage(paragraph, whole) ? whole : undefined,
    };
  });
}
