import type { Generated } from 'kysely';
import type { Migration } from './migration.ts';

export interface RetryColumns {
  jobs: {
    /** The batch that this one retries, for as long as that one is kept. */
    retry_of: number | null;
  };
  job_outputs: {
    /** Code points that were translated when the batch stopped, and were never delivered. */
    abandoned: Generated<number>;
  };
}

export const addRetryColumns: Migration = async ({ schema }) => {
  await schema
    .alterTable('jobs')
    .addColumn('retry_of', 'bigint', (column) => column.references('jobs.id').onDelete('set null'))
    .execute();
  await schema.createIndex('jobs_by_retry').on('jobs').column('retry_of').execute();
  await schema
    .alterTable('job_outputs')
    .addColumn('abandoned', 'bigint', (column) => column.notNull().defaultTo(0))
    .execute();
};
