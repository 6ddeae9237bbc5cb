import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { folder } from '../../../test/support/command.ts';
import { PASSWORD, query, startPostgres } from '../../../test/support/postgres.ts';
import { AWKWARD, entry, GLOSSARY, SCOPE } from '../../../test/support/store.ts';
import { addDatasetFile, createDataset } from '../datasets.ts';
import { addEntry, deleteEntry, listGlossaries, saveGlossary } from '../glossaries.ts';
import { addToLedger } from '../ledger.ts';
import { recall, remember } from '../memory.ts';
import { openSqlite } from '../sqlite.ts';
import { ConnectionLost } from '../store-error.ts';
import { appendChunk, beginFile } from '../stored-files.ts';
import { transaction } from '../transaction.ts';
import { moveStore } from './move.ts';
import { openPostgres } from './open.ts';

let postgres;
beforeAll(async () => {
  postgres = await startPostgres();
});
afterAll(() => postgres.close());

async function open() {
  const url = await postgres.createDatabase();
  const store = await openPostgres(url);
  onTestFinished(() => store.close());
  return { url, store };
}

/** Has PostgreSQL itself run `action` whenever a row goes into the table, or with `deferred` at the commit. */
function onInsert(url, table, action, deferred = false) {
  return query(
    url,
    `create function meddle() returns trigger language plpgsql as $$ begin ${action}; return new; end $$;
     create constraint trigger meddle after insert on ${table} ${deferred ? 'initially deferred' : ''}
     for each row execute function meddle()`,
  );
}

test.each([
  ['another kind of URL', (url) => url.replace('postgres:', 'mysql:'), /not one of PostgreSQL/],
  ['a raw slash in the password', (url) => url.replace(PASSWORD, `12/${PASSWORD}`), /percent-encoded/],
  ['a wrong password', (url) => url.replace(PASSWORD, `${PASSWORD}x`), /password authentication failed/],
  ['a missing database', (url) => `${url}x`, /does not exist/],
  ['a server that is not there', (url) => url.replace(/:\d+\//, ':1/'), /ECONNREFUSED.*Check that it is running/],
  ['another encoding', () => postgres.createDatabase('encoding LATIN1 template template0'), /createdb --encoding UTF8/],
])('explains %s, without the password', async (_, change, message) => {
  const error = await openPostgres(await change(await postgres.createDatabase())).catch((thrown) => thrown);
  expect(error).toMatchObject({ name: 'UsageError', message: expect.stringMatching(message) });
  expect(error.message).not.toContain(PASSWORD);
});

describe('when the database fails', () => {
  test('reads and writes wait for it to come back from a crash', async () => {
    const { store } = await open();
    const cutOff = sql`select pg_sleep(0.5), 7 as answer`.execute(store.db);
    await sleep(100);
    await postgres.stop({ crash: true });
    const written = remember(store, [entry('meanwhile')]);
    await postgres.start();
    expect((await cutOff).rows[0].answer).toBe(7);
    await written;
    expect((await recall(store, [entry('meanwhile').phrase])).size).toBe(1);
  });

  test('a transaction that is cut off runs again, and takes effect once', async () => {
    const { url, store } = await open();
    let runs = 0;
    await transaction(store, async (db) => {
      await saveGlossary(db, { ...GLOSSARY, name: `run ${++runs}` });
      const { rows } = await sql`select pg_backend_pid() as pid`.execute(db);
      if (runs === 1) await query(url, `select pg_terminate_backend(${rows[0].pid}, 5000)`);
      await listGlossaries(db, SCOPE.project);
    });
    expect((await listGlossaries(store.db, SCOPE.project)).map(({ name }) => name)).toEqual(['run 2']);
  });

  test('a commit whose outcome is unknown is not repeated', async () => {
    const { url, store } = await open();
    await onInsert(url, 'glossaries', 'perform pg_terminate_backend(pg_backend_pid()), pg_sleep(5)', true);
    let runs = 0;
    const attempt = transaction(store, (db) => saveGlossary(db, { ...GLOSSARY, name: `run ${++runs}` }));
    await expect(attempt).rejects.toThrow(ConnectionLost);
    expect(runs).toBe(1);
  });

  test('a full disk is named', async () => {
    const { url, store } = await open();
    await onInsert(url, 'translations', 'raise disk_full');
    await expect(remember(store, [entry('a')])).rejects.toThrow(/its disk is full. Free some space/);
  });
});

describe('moving a store', () => {
  async function filled() {
    const store = await openSqlite(join(folder(), 'store.db'));
    onTestFinished(() => store.close());
    await remember(
      store,
      [...AWKWARD, ...Array.from({ length: 2500 }, (_, n) => `text ${n}`)].map((text) => entry(text)),
    );
    const glossary = await saveGlossary(store.db, GLOSSARY, [{ terms: { en: 'a', es: 'b' } }, { terms: {} }]);
    await deleteEntry(store.db, glossary.id, 2);
    await createDataset(store.db, { ...SCOPE, name: 'examples', displayName: '', source: 'en', target: 'es' });
    await addDatasetFile(store.db, 1, 'file', [{ source: 'a', target: 'b' }]);
    await appendChunk(store.db, await beginFile(store.db), 0, Uint8Array.of(0, 92, 255));
    const usage = { day: '2030-01-02', project: 'demo', provider: 'azure', language: 'es' };
    await addToLedger(store.db, [{ ...usage, job: '', characters: 3, reused: 0, cost: 0.1 + 0.2, throttled: 0 }]);
    return store;
  }

  async function contents({ db }) {
    const tables = (await db.introspection.getTables()).map(({ name }) => name);
    const rowsOf = async (name) =>
      (await db.selectFrom(name).selectAll().execute())
        .map((row) => JSON.stringify({ ...row, bytes: row.bytes && [...row.bytes] }))
        .sort();
    return Object.fromEntries(await Promise.all(tables.map(async (name) => [name, await rowsOf(name)])));
  }

  test('copies every row, and goes on from the ids that were given', async () => {
    const [from, { store: to }] = [await filled(), await open()];
    expect((await moveStore(from, to)).get('translations')).toBe(2500 + AWKWARD.length);
    expect(await contents(to)).toEqual(await contents(from));
    expect((await addEntry(to.db, 1, { terms: {} })).id).toBe(3);
    await remember(to, [entry('new')]);
    await expect(moveStore(from, to)).rejects.toThrow(/is not empty/);
  });

  test('leaves nothing of a move that fails', async () => {
    const [from, { url, store: to }] = [await filled(), await open()];
    const before = await contents(to);
    await onInsert(url, 'translations', 'if new.id > 2000 then raise disk_full; end if');
    await expect(moveStore(from, to)).rejects.toThrow(/disk is full/);
    expect(await contents(to)).toEqual(before);
  });
});
