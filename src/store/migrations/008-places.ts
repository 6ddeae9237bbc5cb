import { type SqlBool, sql } from 'kysely';
import type { Migration } from './migration.ts';

/** Lets a job learn quickly whether any correction holds for one place only. */
export const indexPlaceCorrections: Migration = async ({ schema }) => {
  await schema
    .createIndex('translations_with_keys')
    .on('translations')
    .columns(['project', 'label_key'])
    // A function in this condition would make SQLite journal every insert.
    .where(sql<SqlBool>`label_key is not null`)
    .execute();
};
