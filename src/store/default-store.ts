import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import type { Environment } from '../providers/provider.ts';
import { openSqlite } from './sqlite.ts';
import type { Store } from './store.ts';

export interface StoreOptions {
  /** The folder of the state. Default: `WORDFERRY_HOME`, else the user's state folder. */
  readonly home?: string;
  /** Default: `process.env`. */
  readonly env?: Environment;
}

/** PostgreSQL where `WORDFERRY_DATABASE_URL` is set, else SQLite in the state folder. */
export async function openDefaultStore({ home, env = process.env }: StoreOptions = {}): Promise<Store> {
  if (!env.WORDFERRY_DATABASE_URL) return openSqlite(sqlitePath({ home, env }));
  const { openPostgres } = await import('./postgres/open.ts');
  return openPostgres(env.WORDFERRY_DATABASE_URL);
}

export function sqlitePath(options: StoreOptions = {}): string {
  return join(stateFolder(options), 'wordferry.db');
}

function stateFolder({ home, env = process.env }: StoreOptions = {}): string {
  const chosen = home || env.WORDFERRY_HOME;
  return chosen ? resolve(chosen) : join(userStateFolder(env), 'wordferry');
}

function userStateFolder(env: Environment): string {
  if (process.platform === 'win32') return env.LOCALAPPDATA || join(homedir(), 'AppData', 'Local');
  // The XDG specification says to ignore a relative path.
  if (env.XDG_STATE_HOME && isAbsolute(env.XDG_STATE_HOME)) return env.XDG_STATE_HOME;
  const user = env.HOME || homedir();
  return process.platform === 'darwin' ? join(user, 'Library', 'Application Support') : join(user, '.local', 'state');
}
