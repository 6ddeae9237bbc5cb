import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openSqlite } from '../../src/store/sqlite.ts';
import { folder } from '../support/command.ts';
import { batch, PARENT, paragraphs, provider, ru, serve, until } from '../support/server.ts';

const TEXTS = Object.fromEntries([...'abcdefgh'].map((name) => [name, paragraphs(450, name)]));
const CHARACTERS = Object.values(TEXTS).join('').replaceAll('\n', '').length;
const REQUEST = batch('gs://in/*', 'gs://out/all/');

const home = (texts = TEXTS) =>
  folder({
    'buckets/out/.keep': '',
    ...Object.fromEntries(Object.entries(texts).map(([name, text]) => [`buckets/in/${name}.txt`, text])),
  });
const indexOf = (server) =>
  existsSync(join(server.cwd, 'buckets/out/all/index.csv')) ? server.read('out/all/index.csv') : '';
const SLOWLY = ['--concurrency', '1', '--limit', 'task-characters=100000'];

function expectWhole(server, names) {
  expect(server.list('out/all')).toEqual([
    ...names.map((name) => `in_${name}_ru_translations.txt`).sort(),
    'index.csv',
  ]);
  expect(
    server
      .rows('out/all/index.csv')
      .map(([input]) => input)
      .sort(),
  ).toEqual(names.map((name) => `gs://in/${name}.txt`).sort());
  for (const name of names)
    expect(server.read(`out/all/in_${name}_ru_translations.txt`) === ru(TEXTS[name])).toBe(true);
}

async function inStore(cwd, work) {
  const store = await openSqlite(join(cwd, '.state/wordferry.db'));
  return work(store.db).finally(() => store.close());
}

describe('a running batch', () => {
  it('has live counts, and an index that only grows', async () => {
    const { env } = await provider({ latencyMs: 150 });
    const server = await serve({ cwd: home(), env, args: SLOWLY });
    const { name } = await server.submit(REQUEST);
    expect((await server.call(`POST /v3/${PARENT}:batchTranslateText`, REQUEST)).body.error.message).toMatch(
      /another batch|not empty/,
    );

    const [indexes, counts] = [new Set(), new Set()];
    await until(async () => {
      const { done, metadata } = await server.operation(name);
      indexes.add(indexOf(server));
      counts.add(Number(metadata.translatedCharacters));
      return done;
    });
    expect(indexes.size).toBeGreaterThan(2);
    for (const index of indexes) expect(indexOf(server).startsWith(index)).toBe(true);
    expect(counts.size).toBeGreaterThan(2);
    expect([...counts]).toEqual([...counts].sort((a, b) => a - b));
    expectWhole(server, Object.keys(TEXTS));
  });

  it.each(['SIGKILL', 'SIGTERM'])('carries on after %s, and buys again only what was in flight', async (signal) => {
    let first;
    const { env, bill } = await provider({
      latencyMs: 50,
      fault: ({ number }) => void (number === 5 && first.stop(signal)),
    });
    first = await serve({ cwd: home(), env, args: SLOWLY });
    const operation = await first.submit(REQUEST);
    expect((await first.running).code).toBe(signal === 'SIGTERM' ? 0 : null);
    const before = indexOf(first);

    const second = await serve({ cwd: first.cwd, env, args: SLOWLY });
    expect((await second.finished(operation)).metadata.state).toBe('SUCCEEDED');
    expectWhole(second, Object.keys(TEXTS));
    expect(indexOf(second).startsWith(before)).toBe(true);
    expect(bill.characters).toBe(CHARACTERS + (signal === 'SIGKILL' ? bill.orders[4].characters : 0));
  });

  it('leaves only whole files when it is cancelled', async () => {
    const { env } = await provider({ fault: ({ number }) => number > 4 && 'hang' });
    const server = await serve({ cwd: home(), env, args: SLOWLY });
    const operation = await server.submit(REQUEST);
    await until(() => indexOf(server));
    await server.client('grpc').cancelOperation({ name: operation.name });
    const { metadata, error } = await server.finished(operation);

    expect([metadata.state, error.code]).toEqual(['CANCELLED', 1]);
    const names = server.rows('out/all/index.csv').map(([input]) => input.at(-5));
    expect(names.length).toBeLessThan(8);
    expectWhole(server, names);
    expect(Number(metadata.translatedCharacters)).toBe(names.map((name) => TEXTS[name]).join('').length);
  });

  it('translates a large file in slices, and buys each text once', async () => {
    const { env, bill } = await provider();
    const server = await serve({ cwd: home({ a: TEXTS.a }), env, args: ['--limit', 'task-characters=10000'] });
    const { response } = await server.finished(await server.submit(REQUEST));
    expectWhole(server, ['a']);
    expect([bill.requests, bill.characters]).toEqual([5, TEXTS.a.replaceAll('\n', '').length]);
    expect(response.translatedCharacters).toBe(String(TEXTS.a.length));
  });

  it('lets an interactive request go ahead of it on a shared quota', async () => {
    const { env, bill } = await provider();
    const server = await serve({ cwd: home(), env, args: ['--quota', '20000/1s'] });
    const operation = await server.submit(REQUEST);
    await until(() => bill.requests >= 2);
    const { body } = await server.call('POST /language/translate/v2', {
      q: 'Out of my way. '.repeat(300),
      source: 'en',
      target: 'ru',
    });
    expect(body.data.translations[0].translatedText).toContain(ru('Out of my way.'));
    expect((await server.operation(operation.name)).done).toBeUndefined();
    expect(bill.characters).toBeLessThan(CHARACTERS / 2);
    await server.stop();
  });
});

describe('a stored batch', () => {
  /** Accepts a batch without working on it, lets `meddle` change its surroundings, and then has it run. */
  async function accepted(meddle, args = []) {
    const { env } = await provider();
    const first = await serve({ cwd: home({ a: TEXTS.a, b: TEXTS.b }), env, args: ['--no-work'] });
    const operation = await first.submit(REQUEST);
    await meddle(first, operation);
    await first.stop();
    const server = await serve({ cwd: first.cwd, env, args });
    return { server, operation };
  }

  it('is cancelled before it starts, with nothing written', async () => {
    const { server, operation } = await accepted((first, { name }) => first.call(`POST /v3/${name}:cancel`));
    expect((await server.finished(operation)).metadata.state).toBe('CANCELLED');
    expect(server.list('out')).toEqual(['.keep']);
  });

  it('reports an input that has gone since, and delivers the rest', async () => {
    const { server, operation } = await accepted(({ cwd }) => rmSync(join(cwd, 'buckets/in/b.txt')));
    expect((await server.finished(operation)).metadata.state).toBe('SUCCEEDED');
    expect(server.list('out/all')).toEqual(['in_a_ru_translations.txt', 'in_b_ru_errors.txt', 'index.csv']);
    expect(server.read('out/all/in_b_ru_errors.txt')).toContain('gs://in/b.txt: there is no such file');
  });

  it('fails with the reason when its destination cannot be written', async () => {
    const { server, operation } = await accepted(({ cwd }) => rmSync(join(cwd, 'buckets/out'), { recursive: true }));
    const { metadata, error } = await server.finished(operation);
    expect([metadata.state, error.message]).toEqual(['FAILED', expect.stringContaining('there is no bucket "out"')]);
  });

  it('gives up a file that keeps killing its worker, and only that one', async () => {
    const { server, operation } = await accepted(({ cwd }) =>
      inStore(cwd, async (db) => {
        const { id, ...task } = await db.selectFrom('tasks').selectAll().executeTakeFirstOrThrow();
        const surveyOf = (file) => JSON.stringify({ kind: 'survey', files: [file] });
        await db
          .updateTable('tasks')
          .set({ work: surveyOf(0) })
          .where('id', '=', id)
          .execute();
        await db
          .insertInto('tasks')
          .values({ ...task, work: surveyOf(1), strikes: 5 })
          .execute();
      }),
    );
    await server.finished(operation);
    expect(server.list('out/all')).toEqual(['in_a_ru_translations.txt', 'in_b_ru_errors.txt', 'index.csv']);
    expect(server.read('out/all/in_b_ru_errors.txt')).toContain('Its worker died 5 times');
  });

  it('is forgotten after its retention, and its files stay', async () => {
    const { server, operation } = await accepted(() => {});
    await server.finished(operation);
    await server.stop();
    await inStore(server.cwd, (db) =>
      db
        .updateTable('jobs')
        .set({ ended_at: Date.now() - 3 * 86_400_000 })
        .execute(),
    );
    const later = await serve({ cwd: server.cwd, args: ['--limit', 'retention-days=2'] });
    expect((await later.operation(operation.name)).error.status).toBe('NOT_FOUND');
    expectWhole(later, ['a', 'b']);
  });
});
