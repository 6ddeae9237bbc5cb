// Finding, ordering and counting the stored segments of one output.
import { type RawBuilder, type SqlBool, sql } from 'kysely';
import type { Database } from '../../../store/schema.ts';
import { searchForm } from '../text-search.ts';
import { type OutputId, recordOf, type SegmentRow, type SegmentState } from './segments.ts';

export interface SegmentFilter {
  /** Found in the place, the source or the translation, whatever its case and accents. */
  readonly search?: string;
  /** `unreviewed` is all that is not approved, and `changed` all that people have changed in this job. */
  readonly state?: SegmentState | 'unreviewed' | 'changed';
  /** The code of a quality warning. */
  readonly warning?: string;
  readonly positions?: readonly number[];
}

export interface SegmentQuery extends SegmentFilter {
  /** By `attention`, what the batch failed or flagged comes first. A correction changes neither order. */
  readonly order: 'attention' | 'reading';
  /** An earlier page's `next` or `previous`. Unlike an offset, it holds when segments leave the filter. */
  readonly start: number;
  readonly offset: number;
  readonly limit: number;
}

export interface SegmentPage {
  readonly rows: readonly SegmentRow[];
  /** How many segments pass the filter, and how many of those come before this page. */
  readonly found: number;
  readonly before: number;
  /** The `start` of the neighbouring pages, where there are any. */
  readonly next?: number;
  readonly previous?: number;
}

export interface SegmentCounts {
  readonly states: Readonly<Record<SegmentState, number>>;
  /** By the code of a quality warning. */
  readonly warnings: Readonly<Record<string, number>>;
  readonly changed: number;
}

const SORT_KEYS = {
  // No file has as many segments as this factor, and the product still fits an integer column.
  attention: sql<number>`(${sql.ref('rank')} * 500000000 + ${sql.ref('position')})`,
  reading: sql<number>`${sql.ref('position')}`,
};

/** In reading order. */
export async function listSegments(db: Database, output: OutputId, filter: SegmentFilter = {}): Promise<SegmentRow[]> {
  const rows = await segmentsOf(db, output, filter)
    .select(['position', 'phrase', 'record'])
    .orderBy('position')
    .execute();
  return rows.map((row) => ({ ...row, record: recordOf(row.record) }));
}

export async function pageOfSegments(db: Database, output: OutputId, query: SegmentQuery): Promise<SegmentPage> {
  const { start, offset, limit } = query;
  const key = SORT_KEYS[query.order];
  const matching = segmentsOf(db, output, query);
  const { found, earlier } = await matching
    .select([
      sql<number>`count(*)`.as('found'),
      sql<number>`count(case when ${key} < ${start} then 1 end)`.as('earlier'),
    ])
    .executeTakeFirstOrThrow();
  const rows = await matching
    .select(['position', 'phrase', 'record', key.as('key')])
    .where(key, '>=', start)
    .orderBy(key)
    .limit(limit + 1)
    .offset(offset)
    .execute();
  const before = Math.min(found, earlier + offset);
  const startOfPrevious = matching
    .select(key.as('key'))
    .orderBy(key)
    .limit(1)
    .offset(Math.max(0, before - limit));
  return {
    rows: rows.slice(0, limit).map(({ position, phrase, record }) => ({ position, phrase, record: recordOf(record) })),
    found,
    before,
    next: rows[limit]?.key,
    previous: before > 0 ? (await startOfPrevious.executeTakeFirst())?.key : undefined,
  };
}

export async function countSegments(db: Database, output: OutputId): Promise<SegmentCounts> {
  const groups = await segmentsOf(db, output, {})
    .select(['state', 'warnings', sql<number>`count(*)`.as('count'), sql<number>`count(corrected_at)`.as('changed')])
    .groupBy(['state', 'warnings'])
    .execute();
  const states = { failed: 0, flagged: 0, translated: 0, approved: 0 };
  const warnings: Record<string, number> = {};
  let changed = 0;
  for (const group of groups) {
    states[group.state as SegmentState] += group.count;
    for (const code of group.warnings.split(' ').filter(Boolean)) warnings[code] = (warnings[code] ?? 0) + group.count;
    changed += group.changed;
  }
  return { states, warnings, changed };
}

function segmentsOf(db: Database, { job, file, language }: OutputId, filter: SegmentFilter) {
  const { search, state, warning, positions } = filter;
  let query = db.selectFrom('job_segments').where((where) => where.and({ job_id: job, file, language }));
  if (search?.trim()) query = query.where(contains('search', searchForm(search).trim()));
  if (warning) query = query.where(contains('warnings', ` ${warning} `));
  if (positions) query = query.where('position', 'in', positions);
  if (state === 'changed') return query.where('corrected_at', 'is not', null);
  if (state === 'unreviewed') return query.where('state', '!=', 'approved');
  return state ? query.where('state', '=', state) : query;
}

function contains(column: 'search' | 'warnings', text: string): RawBuilder<SqlBool> {
  return sql<SqlBool>`${sql.ref(column)} like ${`%${text.replace(/[!%_]/g, '!$&')}%`} escape '!'`;
}
