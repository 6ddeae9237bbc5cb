import { sum } from '../../../../core/collections.ts';
import { explain } from '../../../../core/diagnostics.ts';
import type { Content, Term } from '../../../../core/segment.ts';
import { phraseOf } from '../../../../engine/unit.ts';
import { labelKeyOf } from '../../../../memory/labels.ts';
import {
  countSegments,
  pageOfSegments,
  type SegmentCounts,
  type SegmentPage,
  type SegmentQuery,
} from '../../records/segment-search.ts';
import { revisionOf, type SegmentChange, type SegmentRow, type SegmentState, stateOf } from '../../records/segments.ts';
import { asField } from '../../spelling.ts';
import { workerCall } from '../../threads/worker-call.ts';
import { type BatchOutput, recorded } from './recording.ts';

export interface ReviewedSegment {
  /** In reading order, from zero. */
  readonly position: number;
  /** Unique in its file. */
  readonly key: string;
  /** Set for a short label. A correction that gives it as its `key` holds only under it. */
  readonly labelKey?: string;
  readonly id: string;
  readonly note?: string;
  readonly source: Content;
  /** Absent if it failed. */
  readonly target?: Content;
  /** What the codes that were placeholders stand for, by id. */
  readonly labels: Readonly<Record<number, string>>;
  readonly terms: readonly Term[];
  readonly state: SegmentState;
  /** A person wrote or approved its translation, here or earlier. */
  readonly corrected: boolean;
  readonly isForPlace: boolean;
  /** Why it failed, or its quality warnings. */
  readonly doubts: readonly string[];
  readonly revision: number;
  /** The oldest first. */
  readonly changes: readonly SegmentChange[];
}

/** One page of a file's segments. Its counts are of the whole file, but for `found` and `before`. */
export interface Review extends Omit<SegmentPage, 'rows'>, SegmentCounts {
  readonly source?: string;
  readonly total: number;
  /** Those that failed or are flagged. */
  readonly doubtful: number;
  readonly segments: readonly ReviewedSegment[];
}

/** The file's stored segments beside their translations. */
export const reviewOutput = workerCall(
  import.meta.url,
  'reviewOutput',
  async ({ output, query }: { output: BatchOutput; query: SegmentQuery }, context): Promise<Review> => {
    const { db } = context.store;
    const { id, reading } = await recorded(output, context);
    const counts = await countSegments(db, id);
    const { rows, ...page } = await pageOfSegments(db, id, query);
    return {
      source: reading.from,
      total: sum(Object.values(counts.states), Number),
      doubtful: counts.states.failed + counts.states.flagged,
      ...counts,
      ...page,
      segments: rows.map(reviewed),
    };
  },
);

function reviewed({ position, record }: SegmentRow): ReviewedSegment {
  const { key, segment, answer, terms, origin, diagnostics, changes = [], isForPlace = false } = record;
  const phrase = phraseOf(segment);
  return {
    position,
    key,
    labelKey: phrase && labelKeyOf(phrase.content, segment.key),
    id: segment.id,
    note: segment.note,
    source: phrase?.content ?? segment.content,
    target: answer,
    labels: phrase?.labels() ?? {},
    terms,
    state: stateOf(record),
    corrected: origin === 'approved',
    isForPlace,
    doubts: diagnostics.map((diagnostic) => explain(diagnostic, asField)),
    revision: revisionOf(record),
    changes,
  };
}
