import { createHash, randomBytes } from 'node:crypto';
import type { Selectable } from 'kysely';
import type { Quota } from '../core/quota.ts';
import type { Database, Schema } from './schema.ts';

/** Each may do all that those before it may. */
export const ROLES = ['viewer', 'user', 'editor', 'admin'] as const;
export type Role = (typeof ROLES)[number];

export interface KeyGrant {
  readonly name: string;
  readonly project: string;
  readonly role: Role;
  /** Each is `*`, or a bucket with or without a scheme and a folder: `docs`, `s3://docs/team/`. */
  readonly buckets: readonly string[];
  /** In one request. Default: the server's limit. */
  readonly maxCharacters?: number;
  readonly quotas: readonly Quota[];
  /** The id of the nearest key with quotas among those that made it. This key shares those quotas. */
  readonly maker?: string;
}

export interface ApiKey extends KeyGrant {
  /** Names the key in lists and logs. It is no secret. */
  readonly id: string;
  readonly createdAt: number;
  readonly revokedAt?: number;
}

/** A secret is 256 random bits, so a fast hash is as safe as a slow one. */
export function hashOfSecret(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}

/** The secret is returned once, and only its hash is kept. */
export async function createKey(db: Database, grant: KeyGrant): Promise<{ key: ApiKey; secret: string }> {
  const id = randomBytes(6).toString('hex');
  const secret = `wf_${id}_${randomBytes(32).toString('base64url')}`;
  const { project, ...details } = grant;
  const row = await db
    .insertInto('api_keys')
    .values({ id, hash: hashOfSecret(secret), project, details: JSON.stringify(details), created_at: Date.now() })
    .returningAll()
    .executeTakeFirstOrThrow();
  return { key: keyOf(row), secret };
}

export async function findKey(db: Database, by: 'id' | 'hash', value: string): Promise<ApiKey | undefined> {
  const row = await db.selectFrom('api_keys').selectAll().where(by, '=', value).executeTakeFirst();
  return row && keyOf(row);
}

/** The key, then the one that made it, and so on. */
export async function withMakers(db: Database, key: ApiKey): Promise<ApiKey[]> {
  const maker = key.maker && (await findKey(db, 'id', key.maker));
  return maker ? [key, ...(await withMakers(db, maker))] : [key];
}

/** Revoked ones too, oldest first. */
export async function listKeys(db: Database, project?: string): Promise<ApiKey[]> {
  const all = db.selectFrom('api_keys').selectAll().orderBy('created_at').orderBy('id');
  return (await (project === undefined ? all : all.where('project', '=', project)).execute()).map(keyOf);
}

/** Revoked keys count, so that revoking the last one does not throw a server open. */
export async function hasKeys(db: Database): Promise<boolean> {
  return (await db.selectFrom('api_keys').select('id').limit(1).executeTakeFirst()) !== undefined;
}

export async function revokeKey(db: Database, id: string): Promise<void> {
  await db
    .updateTable('api_keys')
    .set({ revoked_at: Date.now() })
    .where('id', '=', id)
    .where('revoked_at', 'is', null)
    .execute();
}

function keyOf(row: Selectable<Schema['api_keys']>): ApiKey {
  const details: Omit<KeyGrant, 'project'> = JSON.parse(row.details);
  const { id, project } = row;
  return { id, project, ...details, createdAt: row.created_at, revokedAt: row.revoked_at ?? undefined };
}
