import type { Migration } from './migration.ts';

export interface SegmentTables {
  /** What a batch made of each segment of a file, in one language. */
  job_segments: {
    job_id: number;
    file: number;
    language: string;
    /** In reading order, from zero. */
    position: number;
    /** The phrase's key in the translation memory, which equal texts share. */
    phrase: string;
    /** `failed`, `approved`, `flagged` (not approved, and with quality warnings) or `translated`. */
    state: string;
    /** How much it needed a reviewer when the batch wrote it: 0 if it failed, 1 if it was flagged, else 2. */
    rank: number;
    /** The codes of its quality warnings, each between spaces. */
    warnings: string;
    /** Its place, its source and its translation, without case and accents. */
    search: string;
    /** When a person changed it. Null while it is as the batch wrote it. */
    corrected_at: number | null;
    /** JSON. */
    record: string;
  };
}

export const createSegmentTables: Migration = async ({ schema }) => {
  await schema
    .createTable('job_segments')
    .addColumn('job_id', 'bigint', (column) => column.notNull().references('jobs.id').onDelete('cascade'))
    .addColumn('file', 'integer', (column) => column.notNull())
    .addColumn('language', 'text', (column) => column.notNull())
    .addColumn('position', 'integer', (column) => column.notNull())
    .addColumn('phrase', 'text', (column) => column.notNull())
    .addColumn('state', 'text', (column) => column.notNull())
    .addColumn('rank', 'integer', (column) => column.notNull())
    .addColumn('warnings', 'text', (column) => column.notNull())
    .addColumn('search', 'text', (column) => column.notNull())
    .addColumn('corrected_at', 'bigint')
    .addColumn('record', 'text', (column) => column.notNull())
    .addPrimaryKeyConstraint('job_segments_key', ['job_id', 'language', 'file', 'position'])
    .execute();
};
