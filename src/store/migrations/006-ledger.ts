import { sql } from 'kysely';
import type { Migration } from './migration.ts';

export interface LedgerTables {
  /** `store/ledger.ts` says what each measure means. */
  ledger: Record<(typeof KEY)[number], string> & Record<(typeof MEASURES)[number], number>;
  /** The translations that are being bought at this moment. */
  claims: { key: string; holder: string; expires_at: number };
  /** The jobs that buy everything again, and have not yet run to their end. */
  forced_jobs: { key: string; started_at: number };
  /** What a batch has reserved of its key's quotas. */
  job_charges: { job_id: number; charged_at: number; characters: number };
  /** Why a running task makes no progress, as JSON. */
  task_delays: { task_id: number; delay: string };
}

const KEY = ['project', 'day', 'provider', 'language', 'job'] as const;
const MEASURES = [
  'requests',
  'retries',
  'throttled',
  'milliseconds',
  'characters',
  'input_tokens',
  'output_tokens',
  'cost',
  'unpriced',
  'bought',
  'reused',
  'failed',
] as const;

export const createLedger: Migration = async (db, dialect) => {
  const { schema } = db;
  let ledger = schema.createTable('ledger') as ReturnType<typeof schema.createTable<string>>;
  for (const name of KEY) ledger = ledger.addColumn(name, 'text', (column) => column.notNull());
  for (const name of MEASURES) {
    ledger = ledger.addColumn(name, 'double precision', (column) => column.notNull().defaultTo(0));
  }
  await ledger.addPrimaryKeyConstraint('ledger_key', [...KEY] as never[]).execute();
  await schema.createIndex('ledger_by_job').on('ledger').column('job').execute();
  await sql`
    insert into ledger (project, day, provider, language, job, characters, bought, reused, cost, throttled)
    select project, day, provider, language, '', characters, characters, reused, cost, throttled from usage_days
  `.execute(db);
  await schema.dropTable('usage_days').execute();

  await schema
    .createTable('claims')
    .addColumn('key', 'text', (column) => column.primaryKey())
    .addColumn('holder', 'text', (column) => column.notNull())
    .addColumn('expires_at', 'bigint', (column) => column.notNull())
    .execute();
  await schema
    .createTable('forced_jobs')
    .addColumn('key', 'text', (column) => column.primaryKey())
    .addColumn('started_at', 'bigint', (column) => column.notNull())
    .execute();
  await schema
    .createTable('job_charges')
    .addColumn('job_id', 'bigint', (column) => column.notNull().references('jobs.id').onDelete('cascade'))
    .addColumn('charged_at', 'bigint', (column) => column.notNull())
    .addColumn('characters', 'bigint', (column) => column.notNull())
    .execute();
  await schema.createIndex('job_charges_by_job').on('job_charges').column('job_id').execute();
  await schema
    .createTable('task_delays')
    .addColumn('task_id', 'bigint', (column) => column.primaryKey().references('tasks.id').onDelete('cascade'))
    .addColumn('delay', 'text', (column) => column.notNull())
    .execute();
  // Version 3 kept a copy of the queue there. The table of tasks has always held all of it.
  if (dialect === 'postgres') await sql`drop schema if exists wordferry_queue cascade`.execute(db);
};
