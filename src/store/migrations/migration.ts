import type { CreateTableBuilder, Kysely } from 'kysely';

export type SqlDialect = 'sqlite' | 'postgres';

/** One step of the schema, for both databases. It may use only the schema as it stood at that step. */
export type Migration = (db: Pick<Kysely<unknown>, 'schema' | 'getExecutor'>, dialect: SqlDialect) => Promise<void>;

/** Adds `id`, a key that the database counts up. */
export function serialKey(dialect: SqlDialect) {
  return <Table extends string>(table: CreateTableBuilder<Table>): CreateTableBuilder<Table, 'id'> =>
    table.addColumn('id', dialect === 'postgres' ? 'bigserial' : 'integer', (column) => column.primaryKey());
}
