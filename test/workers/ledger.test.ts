import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { sum } from '../../src/core/collections.ts';
import { cluster } from '../support/cluster.ts';
import { query, startPostgres } from '../support/postgres.ts';
import { batch, paragraphs, provider, until } from '../support/server.ts';

const CONCURRENCY = 2;
const KILLS = 2;
const FILES = [...'abcdefghijkl'];
const LANGUAGES = ['ru', 'uk', 'de'];
/** Billed, and of no use. */
const GARBLED = { status: 200, body: [] };

const batches = fc.record({
  files: fc.subarray(FILES, { minLength: 5 }),
  languages: fc.subarray(LANGUAGES, { minLength: 1 }),
  isCancelled: fc.boolean(),
});
const faults = fc.oneof(
  { weight: 9, arbitrary: fc.constant(undefined) },
  fc.constantFrom('unavailable', 'reset', GARBLED, { status: 429, headers: { 'retry-after': '0.1' } }),
);

/** The requests that held a text which a later request bought again. A probe of an outage is no text of a job. */
function boughtAgain(orders) {
  const buyers = new Map();
  const repeated = new Set();
  for (const order of orders.filter(({ texts }) => texts[0] !== 'Hello')) {
    for (const pair of order.languages.flatMap((language) => order.texts.map((text) => language + text))) {
      if (buyers.has(pair)) repeated.add(buyers.get(pair));
      buyers.set(pair, order);
    }
  }
  return [...repeated];
}

test("the ledger equals the provider's bill through faults, cancels and kills", { timeout: 240_000 }, async () => {
  const script = fc.sample(faults, 1000);
  let garbled = 0;
  let kill;
  const { env, bill } = await provider({
    latencyMs: 150,
    fault({ number, characters }) {
      kill?.(number);
      if (script[number] === GARBLED) garbled += characters;
      return script[number];
    },
  });
  const postgres = await startPostgres();
  onTestFinished(() => postgres.close());
  const url = await postgres.createDatabase();
  const inputs = ['calm', 'rough'].flatMap((round) =>
    FILES.map((name) => [`${round}/${name}.txt`, paragraphs(25, `${round} ${name}`)]),
  );
  const team = await cluster({
    inputs: Object.fromEntries(inputs),
    env: { ...env, WORDFERRY_DATABASE_URL: url },
    args: ['--concurrency', `${CONCURRENCY}`, '--limit', 'task-characters=6000,lease-seconds=5'],
  });
  const workers = await Promise.all([team.worker(), team.worker(), team.worker()]);
  const unrecorded = async () =>
    bill.characters + garbled - Math.round((await query(url, 'select sum(characters) from ledger'))[0].sum);

  /** The last batch has every file in every language, so whatever a kill lost is bought again. */
  async function runBatches(round) {
    const all = [...fc.sample(batches, 5), { files: FILES, languages: LANGUAGES }];
    const from = bill.requests;
    const ended = all.map(async ({ files, languages, isCancelled }, at) => {
      const uris = files.map((name) => `gs://in/${round}/${name}.txt`);
      const operation = await team.submit(batch(uris, `gs://out/${round}-${at}/`, { targetLanguageCodes: languages }));
      if (isCancelled) {
        await until(() => bill.requests > from + at, 150_000);
        await team.call(`POST /v3/${operation.name}:cancel`);
      }
      await until(async () => (await team.operation(operation.name)).done, 150_000);
      return (await team.operation(operation.name)).metadata;
    });
    expect((await Promise.all(ended)).at(-1)).toMatchObject({ state: 'SUCCEEDED', failedCharacters: '0' });
  }

  await runBatches('calm');
  expect([await unrecorded(), boughtAgain(bill.orders)]).toEqual([0, []]);

  const firstKill = bill.received + 3;
  const victims = workers.slice(0, KILLS);
  kill = (number) => number >= firstKill && number % 3 === 0 && victims.pop()?.signal('SIGKILL');
  const garbledBefore = garbled;
  await runBatches('rough');
  const lost = boughtAgain(bill.orders);
  expect(victims).toEqual([]);
  expect(lost.length).toBeLessThanOrEqual(KILLS * CONCURRENCY);
  expect(await unrecorded()).toBeGreaterThanOrEqual(0);
  expect(await unrecorded()).toBeLessThanOrEqual(sum(lost, ({ characters }) => characters) + garbled - garbledBefore);
});
