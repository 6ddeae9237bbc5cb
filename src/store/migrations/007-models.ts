import { sql } from 'kysely';
import type { Migration } from './migration.ts';

export interface ModelTables {
  translations: {
    /** The key of the one label that a person's translation is for. Null if it is for every place of its text. */
    label_key: string | null;
    /** The provider and model that have reviewed a machine's translation. */
    reviewer: string | null;
  };
  /** It is derived from `translations`, and rebuilt when it is empty. Rows of deleted translations do no harm. */
  fuzzy_index: { bucket: number; translation_id: number };
  /** For each project and target language, the newest translation that is in the index. */
  fuzzy_index_progress: { project: string; target_language: string; last_id: number };
  /** Requests that were handed to a provider's batch API, and whose results are not collected yet. */
  provider_batches: {
    label: string;
    /** A hash of the provider's account. */
    account: string;
    /** Null until the service has confirmed it. */
    service_id: string | null;
    /** JSON: what is needed to read the results. */
    requests: string;
    created_at: number;
  };
  /** One text in one language, from its submission until its answer is in the translation memory. */
  provider_batch_texts: {
    key: string;
    account: string;
    /** The label of its batch, or null once that is collected. */
    batch: string | null;
    /** JSON: its answer and its share of the bill. */
    result: string | null;
    created_at: number;
  };
}

export const createModelTables: Migration = async (db, dialect) => {
  await db.schema.alterTable('translations').addColumn('label_key', 'text').execute();
  await db.schema.alterTable('translations').addColumn('reviewer', 'text').execute();
  await db.schema
    .createTable('fuzzy_index')
    .addColumn('bucket', 'bigint', (column) => column.notNull())
    .addColumn('translation_id', 'bigint', (column) => column.notNull())
    .addPrimaryKeyConstraint('fuzzy_index_key', ['bucket', 'translation_id'])
    .$call((table) => (dialect === 'sqlite' ? table.modifyEnd(sql`without rowid`) : table))
    .execute();
  await db.schema
    .createTable('fuzzy_index_progress')
    .addColumn('project', 'text', (column) => column.notNull())
    .addColumn('target_language', 'text', (column) => column.notNull())
    .addColumn('last_id', 'bigint', (column) => column.notNull())
    .addPrimaryKeyConstraint('fuzzy_index_progress_key', ['project', 'target_language'])
    .execute();
  await db.schema
    .createTable('provider_batches')
    .addColumn('label', 'text', (column) => column.primaryKey())
    .addColumn('account', 'text', (column) => column.notNull())
    .addColumn('service_id', 'text')
    .addColumn('requests', 'text', (column) => column.notNull())
    .addColumn('created_at', 'bigint', (column) => column.notNull())
    .execute();
  await db.schema
    .createTable('provider_batch_texts')
    .addColumn('key', 'text', (column) => column.primaryKey())
    .addColumn('account', 'text', (column) => column.notNull())
    .addColumn('batch', 'text')
    .addColumn('result', 'text')
    .addColumn('created_at', 'bigint', (column) => column.notNull())
    .execute();
  await db.schema.createIndex('provider_batch_texts_by_batch').on('provider_batch_texts').column('batch').execute();
};
