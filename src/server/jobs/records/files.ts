import { sql } from 'kysely';
import { inChunks } from '../../../store/rows.ts';
import type { Database } from '../../../store/schema.ts';
import type { OutputNames } from '../output-names.ts';

export interface FileDetails {
  readonly uri: string;
  readonly size: number;
  /** The name of its format; for a table, that of its cells. */
  readonly format: string;
  /** It is Google's TSV of ids and texts. */
  readonly table?: boolean;
  /** Canonical tags. */
  readonly languages: readonly string[];
  readonly names: OutputNames;
  /** Why it cannot be translated at all. */
  readonly problem?: string;
  /** Code points on its scanned pages, which the survey does not see. They join `characters` on delivery. */
  readonly scanned?: number;
  /** A person has given up on the translations that it lacks, so that retries leave it out. */
  readonly dropped?: boolean;
}

export interface JobFile extends FileDetails {
  readonly position: number;
  /** Code points, once it is surveyed. */
  readonly characters?: number;
  readonly pages?: number;
}

export async function insertFiles(db: Database, job: number, files: readonly FileDetails[]): Promise<void> {
  const rows = files.map((file, position) => ({ job_id: job, position, details: JSON.stringify(file) }));
  await inChunks(rows, (chunk) => db.insertInto('job_files').values(chunk).execute());
  const outputs = files.flatMap(({ languages }, file) =>
    languages.map((language) => ({ job_id: job, file, language })),
  );
  await inChunks(outputs, (chunk) => db.insertInto('job_outputs').values(chunk).execute());
}

/** All of the job's, or those at `positions`, in order. */
export async function listFiles(db: Database, job: number, positions?: readonly number[]): Promise<JobFile[]> {
  const all = db.selectFrom('job_files').selectAll().where('job_id', '=', job).orderBy('position');
  const rows = await (positions ? all.where('position', 'in', positions) : all).execute();
  return rows.map(({ details, position, characters, pages }) => ({
    ...(JSON.parse(details) as FileDetails),
    position,
    characters: characters ?? undefined,
    pages: pages ?? undefined,
  }));
}

export async function countFiles(db: Database, job: number): Promise<number> {
  const files = db.selectFrom('job_files').where('job_id', '=', job);
  return (await files.select(sql<number>`count(*)`.as('count')).executeTakeFirstOrThrow()).count;
}

export async function updateFile(db: Database, job: number, file: JobFile): Promise<void> {
  const { position, characters, pages, ...details } = file;
  await db
    .updateTable('job_files')
    .set({ details: JSON.stringify(details), characters, pages })
    .where((where) => where.and({ job_id: job, position }))
    .execute();
}
