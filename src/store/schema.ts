import type { Kysely } from 'kysely';
import type { MemoryTables } from './migrations/001-memory.ts';
import type { ServerTables } from './migrations/002-server.ts';
import type { WebTables } from './migrations/003-web.ts';
import type { SegmentTables } from './migrations/004-segments.ts';
import type { RetryColumns } from './migrations/005-retries.ts';
import type { LedgerTables } from './migrations/006-ledger.ts';
import type { ModelTables } from './migrations/007-models.ts';

/** Each migration declares the tables that it makes. Times are milliseconds since 1970. */
export type Schema = MemoryTables &
  ServerTables &
  Omit<WebTables, 'usage_days'> &
  SegmentTables &
  LedgerTables &
  RetryColumns &
  ModelTables;

/** A store's connection, or a transaction on it. */
export type Database = Kysely<Schema>;
