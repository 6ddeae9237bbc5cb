import { statSync } from 'node:fs';
import type { OptionValues } from 'commander';
import { sum } from '../core/collections.ts';
import { InputError, UsageError } from '../core/errors.ts';
import { formatCount } from '../core/numbers.ts';
import { sqlitePath } from '../store/default-store.ts';
import { moveStore } from '../store/postgres/move.ts';
import { openPostgres } from '../store/postgres/open.ts';
import { openSqlite } from '../store/sqlite.ts';
import { counted, print, table } from './terminal.ts';

export async function move(flags: OptionValues): Promise<void> {
  const file: string = flags.from ?? sqlitePath();
  const url: string | undefined = flags.to ?? process.env.WORDFERRY_DATABASE_URL;
  if (!url) throw new UsageError('There is no database to move into. Set WORDFERRY_DATABASE_URL, or give --to.');
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
    throw new InputError({ file }, 'there is no store here. Set WORDFERRY_HOME to its folder, or give --from.');
  }
  const from = await openSqlite(file);
  try {
    const to = await openPostgres(url);
    const counts = await moveStore(from, to).finally(() => to.close());
    const rows = [...counts].filter(([, count]) => count > 0).map(([name, count]) => [name, formatCount(count)]);
    if (rows.length > 0) print(table([['Table', 'Rows'], ...rows]));
    const total = sum(counts.values(), (count) => count);
    print(`Copied ${counted(total, 'row')} into ${to.location}. ${file} is kept, and can be removed.`);
  } finally {
    await from.close();
  }
}
