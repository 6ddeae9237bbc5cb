import { type SqlBool, sql } from 'kysely';
import type { Migration } from './migration.ts';

/** Lets a job learn at once whether any correction holds for one place only. */
export const indexPlaceCorrections: Migration = async ({ schema }) => {
  await schema
    .createIndex('translations_for_places')
    .on('translations')
    .column('project')
    .where(sql<SqlBool>`substr(label_key, 1, 6) = 'place:'`)
    .execute();
};
