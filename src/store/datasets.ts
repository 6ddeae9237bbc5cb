import { randomUUID } from 'node:crypto';
import { type Selectable, sql } from 'kysely';
import type { Example } from '../providers/provider.ts';
import { inChunks, type Page, type Scope } from './rows.ts';
import type { Database, Schema } from './schema.ts';

interface DatasetDraft extends Scope {
  readonly name: string;
  readonly displayName: string;
  /** As the client wrote them. */
  readonly source: string;
  readonly target: string;
}

/** Sentences and their translations, which adaptive translation follows. */
export interface Dataset extends DatasetDraft {
  readonly id: number;
  readonly exampleCount: number;
  readonly revision: string;
  readonly createdAt: number;
  readonly updatedAt: number;
}

export interface DatasetFile {
  readonly id: number;
  readonly displayName: string;
  readonly entryCount: number;
  readonly createdAt: number;
}

export interface Sentence extends Example {
  readonly id: number;
  readonly file: number;
  readonly createdAt: number;
}

export function datasetLock(dataset: number): string {
  return `dataset:${dataset}`;
}

/** Does nothing, and says so, if the name is taken. */
export async function createDataset(db: Database, draft: DatasetDraft): Promise<boolean> {
  const { project, location, name, ...details } = draft;
  const times = { created_at: Date.now(), updated_at: Date.now() };
  const row = await db
    .insertInto('datasets')
    .values({ project, location, name, details: JSON.stringify(details), revision: randomUUID(), ...times })
    .onConflict((conflict) => conflict.doNothing())
    .returning('id')
    .executeTakeFirst();
  return row !== undefined;
}

export async function listDatasets(db: Database, scope: Scope, page: Page, name?: string): Promise<Dataset[]> {
  const rows = await db
    .selectFrom('datasets')
    .selectAll()
    .select(sql<number | null>`(select sum(entry_count) from dataset_files where dataset_id = datasets.id)`.as('count'))
    .where((where) => where.and({ project: scope.project, location: scope.location, name }))
    .where('id', '>', page.after)
    .orderBy('id')
    .limit(page.limit)
    .execute();
  return rows.map(({ details, count, created_at, updated_at, ...row }) => ({
    ...row,
    ...(JSON.parse(details) as Pick<Dataset, 'displayName' | 'source' | 'target'>),
    exampleCount: Number(count),
    createdAt: created_at,
    updatedAt: updated_at,
  }));
}

export async function findDataset(db: Database, scope: Scope, name: string): Promise<Dataset | undefined> {
  return (await listDatasets(db, scope, { after: 0, limit: 1 }, name))[0];
}

export async function deleteDataset(db: Database, id: number): Promise<void> {
  await db.deleteFrom('datasets').where('id', '=', id).execute();
}

/** Call it in a transaction. */
export async function addDatasetFile(
  db: Database,
  dataset: number,
  displayName: string,
  pairs: readonly Example[],
): Promise<DatasetFile> {
  const details = JSON.stringify({ displayName });
  const file = await db
    .insertInto('dataset_files')
    .values({ dataset_id: dataset, details, entry_count: pairs.length, created_at: Date.now() })
    .returningAll()
    .executeTakeFirstOrThrow();
  const rows = pairs.map(({ source, target }) => ({ file_id: file.id, pair: JSON.stringify({ source, target }) }));
  await inChunks(rows, (chunk) => db.insertInto('dataset_sentences').values(chunk).execute());
  await revise(db, dataset);
  return fileOf(file);
}

export async function listDatasetFiles(db: Database, dataset: number, page: Page): Promise<DatasetFile[]> {
  const rows = await db
    .selectFrom('dataset_files')
    .selectAll()
    .where('dataset_id', '=', dataset)
    .where('id', '>', page.after)
    .orderBy('id')
    .limit(page.limit)
    .execute();
  return rows.map(fileOf);
}

export async function findDatasetFile(db: Database, dataset: number, id: number): Promise<DatasetFile | undefined> {
  const [file] = await listDatasetFiles(db, dataset, { after: id - 1, limit: 1 });
  return file?.id === id ? file : undefined;
}

/** Call it in a transaction. */
export async function deleteDatasetFile(db: Database, dataset: number, id: number): Promise<void> {
  await db
    .deleteFrom('dataset_files')
    .where((where) => where.and({ id, dataset_id: dataset }))
    .execute();
  await revise(db, dataset);
}

/** Those of one file, or of the whole dataset. */
export async function listSentences(db: Database, dataset: number, page: Page, file?: number): Promise<Sentence[]> {
  const rows = await db
    .selectFrom('dataset_sentences as sentence')
    .innerJoin('dataset_files as file', 'file.id', 'sentence.file_id')
    .select(['sentence.id', 'pair', 'file_id', 'created_at'])
    .where((where) => where.and({ dataset_id: dataset, file_id: file }))
    .where('sentence.id', '>', page.after)
    .orderBy('sentence.id')
    .limit(page.limit)
    .execute();
  return rows.map((row) => ({ id: row.id, file: row.file_id, createdAt: row.created_at, ...JSON.parse(row.pair) }));
}

async function revise(db: Database, dataset: number): Promise<void> {
  await db
    .updateTable('datasets')
    .set({ revision: randomUUID(), updated_at: Date.now() })
    .where('id', '=', dataset)
    .execute();
}

function fileOf(row: Selectable<Schema['dataset_files']>): DatasetFile {
  const { displayName } = JSON.parse(row.details);
  return { id: row.id, displayName, entryCount: row.entry_count, createdAt: row.created_at };
}
