// Databases and rows for the stores' tests.
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll } from 'vitest';
import { phraseKey } from '../../src/store/memory.ts';
import { openPostgres } from '../../src/store/postgres/open.ts';
import { openSqlite } from '../../src/store/sqlite.ts';
import { folder } from './command.ts';
import { startPostgres } from './postgres.ts';

/** Texts that a database, or the way they are put into one, could change. */
export const AWKWARD = [
  'a\0b',
  'half \ud83d',
  '["not JSON"]',
  "'; drop table tasks; --",
  '\\x00 $1',
  ' 翻訳😀\r\n',
  '007',
];

export const SCOPE = { project: 'demo', location: 'us-central1' };
export const GLOSSARY = {
  ...SCOPE,
  name: 'terms',
  displayName: '',
  kind: 'pair',
  languages: ['en', 'es'],
  submitTime: 1,
};

/** An entry of the memory. */
export function entry(text, changes = {}) {
  const project = changes.project ?? SCOPE.project;
  return {
    ...{ phrase: phraseKey(project, [text]), project, source: [text], target: [`${text}!`], warning: undefined },
    ...{ sourceLanguage: 'en', targetLanguage: 'es', variant: 'v', provider: 'azure', createdAt: 1_800_000_000_000 },
    ...changes,
  };
}

/** For `describe.each`. `create` gives a new place for a store, and what `connect` opens is closed after the test. */
export function databases() {
  let postgres;
  const opened = [];
  beforeAll(async () => {
    postgres = await startPostgres();
  });
  afterEach(() => Promise.all(opened.splice(0).map((store) => store.close())));
  afterAll(() => postgres.close());
  const tracked = (open) => async (place) => {
    const store = await open(place);
    opened.push(store);
    return store;
  };
  return [
    { name: 'SQLite', create: () => join(folder(), 'store.db'), connect: tracked(openSqlite) },
    { name: 'PostgreSQL', create: () => postgres.createDatabase(), connect: tracked(openPostgres) },
  ];
}
