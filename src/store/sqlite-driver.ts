import { createRequire } from 'node:module';
import type BetterSqlite from 'better-sqlite3';
import { codeOf, UsageError } from '../core/errors.ts';

/** Tried on a database of its own, so that a fault of the install is never blamed on the user's store. */
export function sqliteDriver(): typeof BetterSqlite {
  try {
    const Database = installedDriver();
    new Database(':memory:').close();
    return Database;
  } catch (error) {
    throw new UsageError(
      `SQLite's driver does not load in Node.js ${process.versions.node}: it was built for another version, or its install script was skipped. Run "npm rebuild" where Wordferry is installed, or install it again with scripts allowed.`,
      { cause: error },
    );
  }
}

/** Version 13 needs Node.js 22, where npm installs it too. Version 12, compiled for Node.js 24, can abort the process. */
function installedDriver(): typeof BetterSqlite {
  const require = createRequire(import.meta.url);
  try {
    if (Number.parseInt(process.versions.node, 10) >= 22) return require('better-sqlite3-13');
  } catch (error) {
    if (codeOf(error) !== 'MODULE_NOT_FOUND') throw error;
  }
  return require('better-sqlite3');
}
