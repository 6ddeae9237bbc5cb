import type { Content } from '../../../../core/segment.ts';
import { approvedEntry, type Correction } from '../../../../memory/approve.ts';
import type { CorrectionScope } from '../../../../memory/corrections.ts';
import { phraseKey, remember } from '../../../../store/memory.ts';
import { revisionOf, type SegmentRecord } from '../../records/segments.ts';
import { invalid, type StatusError } from '../../status.ts';
import { memoryOf } from '../../thread-services.ts';
import { workerCall } from '../../threads/worker-call.ts';
import { applyEdits, changedMeanwhile, equalSegments, type LocatedSegment } from './edits.ts';
import { allRecorded, type BatchOutput, recorded, segmentAt } from './recording.ts';
import { checkedFor } from './revisions.ts';

/** Who is reviewing which output. */
export interface ReviewRequest {
  readonly output: BatchOutput;
  /** All of the job's outputs in that language. */
  readonly siblings: readonly BatchOutput[];
  readonly author: string | undefined;
}

interface PlacedCorrection extends ReviewRequest {
  readonly position: number;
  /** Without one, the segment's correction is withdrawn. */
  readonly target?: Content;
  readonly scope?: CorrectionScope;
  /** The revision that the reviewer saw. */
  readonly revision?: number;
}

interface TextCorrection extends ReviewRequest, Partial<Pick<Correction, 'from' | 'key'>> {
  readonly source: Content;
  readonly target: Content;
}

/** Edits or approves the segment at a position, or withdraws its correction. */
export const correctSegment = workerCall(
  import.meta.url,
  'correctSegment',
  async ({ position, target: typed, scope, revision, author, ...asked }: PlacedCorrection, context) => {
    const output = await recorded(asked.output, context);
    const row = await segmentAt(output, position, context);
    const { record } = row;
    if (revision !== undefined && revision !== revisionOf(record)) throw changedMeanwhile();
    if (!typed && record.origin !== 'approved') throw invalid('The segment has no correction to withdraw.');
    const edit = typed
      ? { output, row, target: checked(record, typed), scope }
      : { output, row, target: undefined, scope: record.isForPlace ? ('place' as const) : undefined };
    const reach = await allRecorded(asked.siblings, context);
    return { changed: await applyEdits(context.store, [edit], { author, reach }) };
  },
);

/** Corrects a text wherever the job has it. The translation memory keeps it even if the job does not have it. */
export const correctText = workerCall(
  import.meta.url,
  'correctText',
  async ({ output: { job, language }, siblings, author, ...correction }: TextCorrection, context) => {
    const { store } = context;
    const { from, key } = correction;
    const project = memoryOf(job.project);
    const reach = await allRecorded(siblings, context);
    const find = async (source: Content): Promise<LocatedSegment | undefined> =>
      (await equalSegments(store.db, reach, [phraseKey(project ?? '', source)])).find(
        ({ row }) => key === undefined || row.record.segment.key === key,
      );
    const apply = (segment: LocatedSegment, typed: Content): Promise<number> => {
      const scope = key === undefined ? 'everywhere' : undefined;
      return applyEdits(store, [{ ...segment, target: checked(segment.row.record, typed), scope }], { author, reach });
    };

    const exact = await find(correction.source);
    if (exact) return { changed: await apply(exact, correction.target) };
    // Its placeholders may be spelt out, where the job's phrase has codes.
    const entry = approvedEntry({ ...correction, from, to: language, project });
    if (typeof entry === 'string') throw refusal(entry);
    const aligned = await find(entry.source);
    if (aligned) return { changed: await apply(aligned, entry.target) };
    await remember(store, [entry]);
    return { changed: 0 };
  },
);

function checked(record: SegmentRecord, typed: Content): Content {
  const target = checkedFor(record, typed);
  if (typeof target === 'string') throw refusal(target);
  return target;
}

function refusal(reason: string): StatusError {
  return invalid(
    `The correction cannot be kept: ${reason}. Give it words, and each placeholder and tag of the source once.`,
  );
}
