import { sql } from 'kysely';
import type { FormatOptions } from '../../../formats/format.ts';
import type { Database } from '../../../store/schema.ts';
import type { Column } from '../output-names.ts';
import type { Variant } from '../spec.ts';
import type { OutputId } from './segments.ts';

/** Without `id`, the whole file failed. */
export interface OutputFailure {
  /** Absent if it is what a review has left. */
  readonly variant?: Variant;
  readonly id?: string;
  /** Absent in the records of older releases. */
  readonly code?: string;
  readonly reason: string;
}

/** How a file was read for one language. Its stored segments can be merged only if it is read in the same way. */
export interface Reading {
  readonly from?: string;
  readonly to: readonly string[];
  readonly headingAnchors?: FormatOptions['headingAnchors'];
}

interface OutputResult {
  /** Absent in the records of older releases, which stored no segments. */
  readonly reading?: Reading;
  /** Its translated code points, by the provider, `approved` or `glossary`. Absent in the records of older releases. */
  readonly origins?: Readonly<Record<string, number>>;
  /** The URIs of the files that were written. */
  readonly files: Readonly<Partial<Record<Column, string>>>;
  /** The first few. The file of errors has them all. */
  readonly failures: readonly OutputFailure[];
  /** Set once a review has stored the segments that the batch did not. */
  readonly hasAllSegments?: boolean;
  /** Set once people have worked on an output that had failures. */
  readonly reviewed?: Pick<JobOutput, 'delivered' | 'failed'> & Pick<OutputResult, 'failures'>;
}

/** How many of an output's failures its result lists. */
export const KEPT_FAILURES = 100;

/** One file in one language. */
export interface JobOutput {
  readonly file: number;
  readonly language: string;
  /** Code points of the source. */
  readonly translated: number;
  readonly failed: number;
  /** A translation was written. */
  readonly delivered: boolean;
  /** Undefined until it is settled. From then on only a review adds to it. */
  readonly result?: OutputResult;
}

export interface ListedOutput extends JobOutput {
  /** Code points that were translated when the batch stopped, and were never delivered. */
  readonly abandoned: number;
}

/** Those that are settled come first, in the order of `index.csv`. */
export async function listOutputs(db: Database, job: number, files?: readonly number[]): Promise<ListedOutput[]> {
  const all = db
    .selectFrom('job_outputs')
    .selectAll()
    .where('job_id', '=', job)
    .orderBy('sequence', (order) => order.asc().nullsLast())
    .orderBy('file');
  const rows = await (files ? all.where('file', 'in', files) : all).execute();
  return rows.map(({ file, language, translated, failed, abandoned, delivered, result }) => {
    return {
      file,
      language,
      translated,
      failed,
      abandoned,
      delivered: delivered === 1,
      result: result ? JSON.parse(result) : undefined,
    };
  });
}

export async function findOutput(db: Database, { job, file, language }: OutputId): Promise<ListedOutput | undefined> {
  return (await listOutputs(db, job, [file])).find((output) => output.language === language);
}

/** The output as the page shows it, with what people have translated since. Google's clients see the batch's own. */
export function asReviewed(output: ListedOutput): ListedOutput {
  const { result, translated, failed } = output;
  if (!result?.reviewed) return output;
  const { failures, ...outcome } = result.reviewed;
  return { ...output, ...outcome, translated: translated + failed - outcome.failed, result: { ...result, failures } };
}

export async function countSettled(db: Database, job: number): Promise<number> {
  const row = await db
    .selectFrom('job_outputs')
    .select(sql<number | null>`max(sequence)`.as('count'))
    .where('job_id', '=', job)
    .executeTakeFirst();
  return row?.count ?? 0;
}

/** Gives each its row in the index, unless it has one. Call it under the job's lock. */
export async function settleOutputs(db: Database, job: number, outputs: readonly Required<JobOutput>[]): Promise<void> {
  let sequence = await countSettled(db, job);
  for (const { file, language, translated, failed, delivered, result } of outputs) {
    const { numUpdatedRows } = await db
      .updateTable('job_outputs')
      .set({ translated, failed, sequence: sequence + 1, delivered: Number(delivered), result: JSON.stringify(result) })
      .where((where) => where.and({ job_id: job, file, language }))
      .where('sequence', 'is', null)
      .executeTakeFirstOrThrow();
    sequence += Number(numUpdatedRows);
  }
}

/** Adds what a review finds out to a settled output's result. */
export async function updateResult(
  db: Database,
  output: OutputId,
  change: Pick<OutputResult, 'reading' | 'hasAllSegments' | 'reviewed'>,
): Promise<void> {
  const { job, file, language } = output;
  await db
    .updateTable('job_outputs')
    .set({ result: JSON.stringify({ ...(await findOutput(db, output))?.result, ...change }) })
    .where((where) => where.and({ job_id: job, file, language }))
    .execute();
}

/** Moves a live count up to `characters`, and never back. */
export async function raiseCount(
  db: Database,
  job: number,
  file: number,
  language: string,
  characters: number,
): Promise<void> {
  await db
    .updateTable('job_outputs')
    .set({ translated: characters })
    .where((where) => where.and({ job_id: job, file, language }))
    .where('sequence', 'is', null)
    .where('translated', '<', characters)
    .execute();
}

/** Adds to the live count of a file in each of its languages. */
export async function addToCounts(db: Database, job: number, file: number, characters: number): Promise<void> {
  await db
    .updateTable('job_outputs')
    .set((row) => ({ translated: row('translated', '+', characters) }))
    .where((where) => where.and({ job_id: job, file }))
    .where('sequence', 'is', null)
    .execute();
}

/** Summed over the target languages. */
export interface Counts {
  readonly totalCharacters: number;
  readonly translatedCharacters: number;
  readonly failedCharacters: number;
  readonly totalPages: number;
  readonly translatedPages: number;
  readonly failedPages: number;
  /** Those translated in documents that have no pages. */
  readonly unpagedCharacters: number;
}

export async function countsOf(db: Database, job: number): Promise<Counts> {
  const sumOf = (column: string, condition = sql`1 = 1`) =>
    sql<number>`coalesce(sum(case when ${condition} then ${sql.ref(column)} end), 0)`;
  return db
    .selectFrom('job_outputs as output')
    .innerJoin('job_files as file', (join) =>
      join.onRef('file.job_id', '=', 'output.job_id').onRef('file.position', '=', 'output.file'),
    )
    .select([
      sumOf('characters').as('totalCharacters'),
      sumOf('translated').as('translatedCharacters'),
      sumOf('failed').as('failedCharacters'),
      sumOf('pages').as('totalPages'),
      sumOf('pages', sql`delivered = 1`).as('translatedPages'),
      sumOf('pages', sql`delivered = 0`).as('failedPages'),
      sumOf('translated', sql`pages is null`).as('unpagedCharacters'),
    ])
    .where('output.job_id', '=', job)
    .executeTakeFirstOrThrow();
}
