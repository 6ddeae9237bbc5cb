// A batch's result, segment by segment. It changes only by a correction, so reviews and downloads agree.
import { chunks } from '../../../core/collections.ts';
import type { Diagnostic } from '../../../core/diagnostics.ts';
import { type Content, plainText, type Segment, type Term } from '../../../core/segment.ts';
import type { SegmentResult } from '../../../engine/types.ts';
import { phraseKey } from '../../../store/memory.ts';
import { inChunks } from '../../../store/rows.ts';
import type { Database } from '../../../store/schema.ts';
import { searchForm } from '../text-search.ts';

/** One file of a batch in one of its languages. */
export interface OutputId {
  readonly job: number;
  readonly file: number;
  readonly language: string;
}

/** A segment is `flagged` if it has quality warnings and no person has approved it. */
export type SegmentState = 'failed' | 'flagged' | 'translated' | 'approved';

/** A segment's translation, and where it came from. */
export interface Wording {
  /** The translation of the segment's phrase. Absent if it failed. */
  readonly answer?: Content;
  readonly origin?: SegmentResult['origin'];
  readonly provider?: string;
  /** Its failure, or else its quality warnings. */
  readonly diagnostics: readonly Diagnostic[];
}

/** One thing that a person did to a segment. */
export interface SegmentChange {
  readonly kind: 'edited' | 'approved' | 'withdrawn';
  /** The name of their key. The operator has none. */
  readonly author?: string;
  readonly time: number;
  /** The translation that it replaced. */
  readonly before?: Content;
}

export interface SegmentRecord extends Wording {
  /** As `extract` gives it. */
  readonly key: string;
  readonly segment: Segment;
  /** The answer in the segment's own codes. */
  readonly translation?: Content;
  readonly terms: readonly Term[];
  /** What the batch wrote, once a person has changed it. */
  readonly original?: Wording;
  /** The oldest first. */
  readonly changes?: readonly SegmentChange[];
  /** Its correction is for this place only, so that a correction of an equal text leaves it alone. */
  readonly isForPlace?: boolean;
}

export interface SegmentRow {
  readonly position: number;
  readonly phrase: string;
  readonly record: SegmentRecord;
}

const PHRASES_A_QUERY = 1000;
const RANKS: Readonly<Record<SegmentState, number>> = { failed: 0, flagged: 1, translated: 2, approved: 2 };

export function segmentRowOf(result: SegmentResult, position: number, memoryProject = ''): SegmentRow {
  const { key, segment, answer, translation, terms, origin, provider, diagnostics } = result;
  const record = { key, segment, answer, translation, terms, origin, provider, diagnostics };
  return { position, phrase: phraseKey(memoryProject, result.phrase), record };
}

export function stateOf({ answer, origin, diagnostics }: Wording): SegmentState {
  if (!answer) return 'failed';
  if (origin === 'approved') return 'approved';
  return diagnostics.length > 0 ? 'flagged' : 'translated';
}

/** How often people have changed it. An edit names the revision that it was made on. */
export function revisionOf({ changes = [] }: SegmentRecord): number {
  return changes.length;
}

/** A repeated task replaces what its earlier run stored, but for corrections. */
export async function saveSegments(db: Database, output: OutputId, rows: readonly SegmentRow[]): Promise<void> {
  const { job: job_id, file, language } = output;
  const values = rows.map(({ position, phrase, record }) => ({
    job_id,
    file,
    language,
    position,
    phrase,
    rank: RANKS[stateOf(record)],
    ...columnsOf(record),
  }));
  await inChunks(values, (chunk) =>
    db
      .insertInto('job_segments')
      .values(chunk)
      .onConflict((conflict) =>
        conflict
          .columns(['job_id', 'language', 'file', 'position'])
          .doUpdateSet((row) => ({
            phrase: row.ref('excluded.phrase'),
            state: row.ref('excluded.state'),
            rank: row.ref('excluded.rank'),
            warnings: row.ref('excluded.warnings'),
            search: row.ref('excluded.search'),
            record: row.ref('excluded.record'),
          }))
          .where('job_segments.corrected_at', 'is', null),
      )
      .execute(),
  );
}

/** Stores what a person made of a segment. Its rank stays, so that a list keeps its order. */
export async function updateSegment(db: Database, output: OutputId, { position, record }: SegmentRow): Promise<void> {
  const { job: job_id, file, language } = output;
  await db
    .updateTable('job_segments')
    .set({ ...columnsOf(record), corrected_at: Date.now() })
    .where((where) => where.and({ job_id, language, file, position }))
    .execute();
}

/** The segments that have one of these phrases, in all of a batch's files. */
export async function segmentsWithPhrases(
  db: Database,
  { job, language }: Omit<OutputId, 'file'>,
  phrases: readonly string[],
): Promise<(SegmentRow & { readonly file: number })[]> {
  const found = [];
  for (const some of chunks(phrases, PHRASES_A_QUERY)) {
    const rows = await db
      .selectFrom('job_segments')
      .select(['file', 'position', 'phrase', 'record'])
      .where((where) => where.and({ job_id: job, language }))
      .where('phrase', 'in', some)
      .orderBy('file')
      .orderBy('position')
      .execute();
    found.push(rows.map((row) => ({ ...row, record: recordOf(row.record) })));
  }
  return found.flat();
}

function columnsOf(record: SegmentRecord): { state: string; warnings: string; search: string; record: string } {
  const { segment, answer, translation, diagnostics } = record;
  const codes = new Set(answer ? diagnostics.map(({ code }) => code) : []);
  return {
    state: stateOf(record),
    warnings: codes.size > 0 ? ` ${[...codes].join(' ')} ` : '',
    search: [segment.id, plainText(segment.content), plainText(translation ?? [])].map(searchForm).join('\n'),
    // Most segments have no codes, and their translation is then their answer itself.
    record: JSON.stringify({ ...record, translation: translation === answer ? undefined : translation }),
  };
}

export function recordOf(stored: string): SegmentRecord {
  const record = JSON.parse(stored) as SegmentRecord;
  return { translation: record.answer, ...record };
}
