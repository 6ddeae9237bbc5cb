import { type Kysely, sql, type TableMetadata } from 'kysely';
import { UsageError } from '../../core/errors.ts';
import type { Store } from '../store.ts';
import { exclusively, transaction } from '../transaction.ts';

/** A row of a stored file has 64 KiB. */
const ROWS_A_STATEMENT = 250;

type Row = Record<string, unknown>;
type AnyDatabase = Kysely<Record<string, Row>>;

/** Copies every table of a SQLite store into an empty PostgreSQL one, all or nothing. Gives each table's count of rows. */
export function moveStore(from: Store, to: Store): Promise<Map<string, number>> {
  // SQLite's write lock is held throughout, so that the copy is of one moment.
  return transaction(from, async (sqlite) => {
    const source = sqlite as unknown as AnyDatabase;
    const tables = await parentsFirst(source);
    return exclusively(to, 'migrate', async (postgres) => {
      const target = postgres as unknown as AnyDatabase;
      for (const { name } of tables) await claim(target, name, to.location);
      const counts = new Map<string, number>();
      for (const table of tables) {
        counts.set(table.name, await copyRows(source, target, table.name));
        await continueIds(source, target, table);
      }
      return counts;
    });
  });
}

/** Read from the schema itself, so that no later migration's table is left behind. */
async function parentsFirst(source: AnyDatabase): Promise<TableMetadata[]> {
  const tables = new Map((await source.introspection.getTables()).map((table) => [table.name, table]));
  // The fuzzy index is rebuilt where it is next used.
  for (const name of ['migrations', 'fuzzy_index', 'fuzzy_index_progress']) tables.delete(name);
  const ordered: TableMetadata[] = [];
  async function visit(name: string): Promise<void> {
    const table = tables.get(name);
    if (!table) return;
    tables.delete(name);
    const parents = await sql<{ table: string }>`select "table" from pragma_foreign_key_list(${name})`.execute(source);
    for (const parent of parents.rows) await visit(parent.table);
    ordered.push(table);
  }
  for (const name of [...tables.keys()]) await visit(name);
  return ordered;
}

async function claim(target: AnyDatabase, table: string, location: string): Promise<void> {
  await sql`lock table ${sql.table(table)} in exclusive mode`.execute(target);
  if (!(await target.selectFrom(table).selectAll().limit(1).executeTakeFirst())) return;
  throw new UsageError(`The database ${location} is not empty: it has rows in "${table}". Move into a new database.`);
}

async function copyRows(source: AnyDatabase, target: AnyDatabase, table: string): Promise<number> {
  let count = 0;
  for (let after: unknown = -1; ; ) {
    const page = await source
      .selectFrom(table)
      .selectAll()
      .select('rowid as rowid')
      .where('rowid', '>', after)
      .orderBy('rowid')
      .limit(ROWS_A_STATEMENT)
      .execute();
    if (page.length === 0) return count;
    await target
      .insertInto(table)
      .values(page.map(({ rowid: _, ...row }) => row))
      .execute();
    after = page.at(-1)?.rowid;
    count += page.length;
  }
}

/** Clients may still hold the id of a deleted row, so new ids start above all that SQLite ever gave. */
async function continueIds(source: AnyDatabase, target: AnyDatabase, { name, columns }: TableMetadata): Promise<void> {
  if (!columns.some((column) => column.name === 'id' && column.dataType.toLowerCase() === 'integer')) return;
  const given = await source.selectFrom('sqlite_sequence').select('seq').where('name', '=', name).executeTakeFirst();
  const next = sql`greatest(max(id), ${given?.seq ?? 0}) + 1`;
  await sql`select setval(pg_get_serial_sequence(${name}, 'id'), ${next}, false) from ${sql.table(name)}`.execute(
    target,
  );
}
