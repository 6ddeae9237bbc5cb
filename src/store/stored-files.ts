import { randomUUID } from 'node:crypto';
import { sql } from 'kysely';
import type { Database } from './schema.ts';

interface StoredFile {
  readonly content: string;
  readonly uri: string;
  readonly size: number;
}

/** Returns the id of its content. Nothing finds it until it is published. */
export async function beginFile(db: Database): Promise<string> {
  const content = randomUUID();
  await db.insertInto('stored_files').values({ content, size: 0, created_at: Date.now() }).execute();
  return content;
}

export async function appendChunk(db: Database, content: string, position: number, bytes: Uint8Array): Promise<void> {
  await db
    .insertInto('stored_chunks')
    .values({ content, position, bytes: Buffer.from(bytes) })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

/** Replaces what had the same URI. Call it in a transaction. */
export async function publishFile(db: Database, { content, uri, size }: StoredFile): Promise<void> {
  await deleteFile(db, { uri });
  await db.updateTable('stored_files').set({ uri, size }).where('content', '=', content).execute();
}

export async function readChunk(db: Database, content: string, position: number): Promise<Uint8Array | undefined> {
  const chunk = db.selectFrom('stored_chunks').select('bytes');
  return (await chunk.where((where) => where.and({ content, position })).executeTakeFirst())?.bytes;
}

export async function findFile(db: Database, uri: string): Promise<StoredFile | undefined> {
  const row = await db.selectFrom('stored_files').select(['content', 'size']).where('uri', '=', uri).executeTakeFirst();
  return row && { ...row, uri };
}

export async function filesUnder(db: Database, prefix: string): Promise<StoredFile[]> {
  const rows = await db
    .selectFrom('stored_files')
    .select(['content', 'uri', 'size'])
    .where(sql`substr(uri, 1, ${[...prefix].length})`, '=', prefix)
    .$narrowType<{ uri: string }>()
    .execute();
  return rows.sort((a, b) => Buffer.compare(Buffer.from(a.uri), Buffer.from(b.uri)));
}

export async function deleteFile(db: Database, which: { uri: string } | { content: string }): Promise<void> {
  await db
    .deleteFrom('stored_files')
    .where((where) => where.and(which))
    .execute();
}

export async function deleteFilesStoredBefore(db: Database, time: number): Promise<void> {
  await db.deleteFrom('stored_files').where('created_at', '<', time).execute();
}
