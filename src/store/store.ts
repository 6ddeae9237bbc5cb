import type { Kysely } from 'kysely';
import type { SqlDialect } from './migrations/migration.ts';
import type { Schema } from './schema.ts';

/** An open database, migrated to this release's schema. */
export interface Store {
  readonly db: Kysely<Schema>;
  readonly dialect: SqlDialect;
  /** Where it is, for messages. It holds no password. */
  readonly location: string;
  close(): Promise<void>;
}
