import { createMemory } from './001-memory.ts';
import { createServerTables } from './002-server.ts';
import { createWebTables } from './003-web.ts';
import { createSegmentTables } from './004-segments.ts';
import { addRetryColumns } from './005-retries.ts';
import { createLedger } from './006-ledger.ts';
import { createModelTables } from './007-models.ts';
import { indexPlaceCorrections } from './008-places.ts';
import type { Migration } from './migration.ts';

/** A store's version is the number of these that it has run. Never change or reorder one that is released. */
export const MIGRATIONS: readonly Migration[] = [
  createMemory,
  createServerTables,
  createWebTables,
  createSegmentTables,
  addRetryColumns,
  createLedger,
  createModelTables,
  indexPlaceCorrections,
];
