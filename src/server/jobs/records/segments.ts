// A batch's result, segment by segment. It changes only by a correction, so reviews and downloads agree.
import { sql } from 'kysely';
import type { Diagnostic } from '../../../core/diagnostics.ts';
import type { Content, Segment, Term } from '../../../core/segment.ts';
import type { SegmentResult } from '../../../engine/types.ts';
import { phraseOf } from '../../../engine/unit.ts';
import { type MemoryEntry, phraseKey } from '../../../store/memory.ts';
import { inChunks } from '../../../store/rows.ts';
import type { Database } from '../../../store/schema.ts';

/** One file of a batch in one of its languages. */
export interface OutputId {
  readonly job: number;
  readonly file: number;
  readonly language: string;
}

export interface SegmentRecord {
  /** As `extract` gives it. */
  readonly key: string;
  readonly segment: Segment;
  /** The translation of the segment's phrase, and the same in the segment's own codes. Absent if it failed. */
  readonly answer?: Content;
  readonly translation?: Content;
  readonly terms: readonly Term[];
  readonly origin?: SegmentResult['origin'];
  readonly provider?: string;
  /** Its failure, or else its quality warnings. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface SegmentRow {
  readonly position: number;
  readonly phrase: string;
  readonly record: SegmentRecord;
}

export function segmentRowOf(result: SegmentResult, position: number, memoryProject = ''): SegmentRow {
  const { key, segment, answer, translation, terms, origin, provider, diagnostics } = result;
  const record = { key, segment, answer, translation, terms, origin, provider, diagnostics };
  return { position, phrase: phraseKey(memoryProject, result.phrase), record };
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
            record: row.ref('excluded.record'),
          }))
          .where('job_segments.corrected_at', 'is', null),
      )
      .execute(),
  );
}

/** Failed ones come first, then flagged ones, then the rest, each in reading order. */
export async function listSegments(
  db: Database,
  output: OutputId,
  page?: { readonly offset: number; readonly limit: number },
): Promise<SegmentRecord[]> {
  const all = segmentsOf(db, output)
    .select('record')
    .orderBy(sql`case state when 'failed' then 0 when 'flagged' then 1 else 2 end`)
    .orderBy('position');
  const rows = await (page ? all.limit(page.limit).offset(page.offset) : all).execute();
  return rows.map(({ record }) => recordOf(record));
}

export async function countSegments(
  db: Database,
  output: OutputId,
): Promise<{ total: number; failedOrFlagged: number; corrected: number }> {
  return segmentsOf(db, output)
    .select([
      sql<number>`count(*)`.as('total'),
      sql<number>`count(case when state in ('failed', 'flagged') then 1 end)`.as('failedOrFlagged'),
      sql<number>`count(corrected_at)`.as('corrected'),
    ])
    .executeTakeFirstOrThrow();
}

/** Gives a person's translation to each of the batch's segments that has its phrase, and its label's key, in any file. */
export async function correctSegments(
  db: Database,
  { job, language }: Omit<OutputId, 'file'>,
  { project, source, labelKey, target: answer }: MemoryEntry,
): Promise<void> {
  const phrase = phraseKey(project, source);
  const rows = await db
    .selectFrom('job_segments')
    .select(['file', 'position', 'record'])
    .where((where) => where.and({ job_id: job, language, phrase }))
    .execute();
  for (const { file, position, record: stored } of rows) {
    const record = recordOf(stored);
    if (labelKey !== undefined && record.segment.key !== labelKey) continue;
    const translation = phraseOf(record.segment)?.restore(answer);
    const corrected: SegmentRecord = {
      ...record,
      answer,
      translation,
      origin: 'approved',
      provider: undefined,
      diagnostics: [],
    };
    await db
      .updateTable('job_segments')
      .set({ ...columnsOf(corrected), corrected_at: Date.now() })
      .where((where) => where.and({ job_id: job, language, file, position }))
      .execute();
  }
}

function segmentsOf(db: Database, { job, file, language }: OutputId) {
  return db.selectFrom('job_segments').where((where) => where.and({ job_id: job, file, language }));
}

function columnsOf(record: SegmentRecord): { state: string; record: string } {
  // Most segments have no codes, and their translation is then their answer itself.
  const translation = record.translation === record.answer ? undefined : record.translation;
  return { state: stateOf(record), record: JSON.stringify({ ...record, translation }) };
}

function stateOf({ answer, origin, diagnostics }: SegmentRecord): string {
  if (!answer) return 'failed';
  if (diagnostics.length > 0) return 'flagged';
  return origin === 'approved' ? 'approved' : 'translated';
}

function recordOf(stored: string): SegmentRecord {
  const record = JSON.parse(stored) as SegmentRecord;
  return { translation: record.answer, ...record };
}
