import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import { beforeEach, describe, expect, test } from 'vitest';
import { AWKWARD, databases, entry, GLOSSARY, SCOPE } from '../../test/support/store.ts';
import { openBuckets } from '../buckets/buckets.ts';
import * as datasets from './datasets.ts';
import * as glossaries from './glossaries.ts';
import { balancesOf, recordSpend } from './key-spends.ts';
import { createKey, findKey, hashOfSecret, hasKeys, listKeys, revokeKey } from './keys.ts';
import { addToLedger, mergeForgottenJobs, PendingEntries, spendingOf, usageSince } from './ledger.ts';
import { APPROVED, browse, forget, memoryFigures, recall, remember } from './memory.ts';
import { migrate } from './migrate.ts';
import { MIGRATIONS } from './migrations/index.ts';
import { StoredQuotaAccount } from './quota-account.ts';
import { deleteFilesStoredBefore } from './stored-files.ts';
import { exclusively, transaction } from './transaction.ts';

const ALL = { after: 0, limit: 10_000 };
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

describe.each(databases())('$name', ({ create, connect }) => {
  let place;
  let store;
  let db;
  const open = () => connect(place);
  beforeEach(async () => {
    place = await create();
    store = await open();
    db = store.db;
  });

  test('keeps files whole, shows them only once committed, and lets them expire', async () => {
    const buckets = openBuckets({ store });
    const bytes = Buffer.from(times(200_000, (index) => index % 251));
    const names = async () => {
      const found = [];
      for await (const { name, size } of buckets.list('store://web/😀%/')) found.push([name, size]);
      return found;
    };
    for (const content of [Buffer.from('replaced'), bytes]) {
      const output = buckets.output('store://web/😀%/a');
      await output.write(content);
      await output.commit();
    }
    await buckets.output('store://web/😀%/draft').write(bytes);
    await buckets.output('store://web/😀other/b').commit();
    expect(await names()).toEqual([['store://web/😀%/a', bytes.length]]);
    expect(bytes.equals(await (await buckets.input('store://web/😀%/a')).bytes())).toBe(true);
    await deleteFilesStoredBefore(db, Date.now() + 1);
    expect([await names(), await db.selectFrom('stored_chunks').select('position').execute()]).toEqual([[], []]);
  });

  test('adds up the ledger, and never shows an unknown price as nothing', async () => {
    const [day, key] = ['2030-01-02', { project: 'demo', provider: 'azure', language: 'es', job: '' }];
    async function enter(other, amounts = {}, on = day) {
      const pending = new PendingEntries();
      pending.add({ ...key, ...other }, { characters: 3, reused: 4, cost: 0.5, throttled: 2, ...amounts }, 2, on);
      await pending.flush((entries) => addToLedger(db, entries));
    }
    for (const other of [{}, { job: 'batch' }, { project: 'other' }]) await enter(other);
    await enter({}, {}, '2030-01-01');
    await enter({ language: 'fr' }, { cost: 0, unpriced: 1 });
    expect(await spendingOf(db, 'batch')).toEqual({ characters: 2, cost: 0.25, reused: 2 });

    await mergeForgottenJobs(db);
    expect(await spendingOf(db, 'batch')).toEqual({ characters: 0, cost: 0, reused: 0 });
    expect((await usageSince(db, 'demo', day)).sort((a, b) => a.language.localeCompare(b.language))).toEqual([
      { day, provider: 'azure', language: 'es', characters: 3, reused: 4, cost: 0.5, throttled: 2 },
      { day, provider: 'azure', language: 'fr', characters: 1.5, reused: 2, cost: null, throttled: 1 },
    ]);
  });

  test('is migrated once by several that start together', async () => {
    place = await create();
    const [first] = await Promise.all(times(6, open));
    const { rows } = await sql`select version from migrations order by version`.execute(first.db);
    expect(rows).toEqual(MIGRATIONS.map((_, index) => ({ version: index + 1 })));
  });

  test("carries version 3's usage into the ledger", async () => {
    place = await create();
    const later = MIGRATIONS.splice(3);
    const old = await open().finally(() => MIGRATIONS.push(...later));
    const row = {
      day: '2030-01-02',
      provider: 'azure',
      language: 'es',
      characters: 7,
      reused: 2,
      cost: 0.5,
      throttled: 1,
    };
    await old.db
      .insertInto('usage_days')
      .values({ ...row, project: 'demo' })
      .execute();
    await migrate(old);
    expect(await usageSince(old.db, 'demo', row.day)).toEqual([row]);
  });

  test('refuses the store of a newer release', async () => {
    await sql`insert into migrations (version) values (1000)`.execute(db);
    await store.close();
    await expect(open()).rejects.toThrow('written by a newer Wordferry');
  });

  test('undoes a failed transaction, and lets one in at a time under a lock', async () => {
    const { id } = await glossaries.saveGlossary(db, GLOSSARY);
    const failing = transaction(store, (own) => glossaries.deleteGlossary(own, id).then(() => Promise.reject('no')));
    await expect(failing).rejects.toBe('no');
    const countUp = async (own) => {
      const { entryCount } = await glossaries.glossaryById(own, id);
      await own
        .updateTable('glossaries')
        .set({ entry_count: entryCount + 1 })
        .execute();
    };
    await Promise.all(times(10, async () => exclusively(await open(), 'count', countUp)));
    expect((await glossaries.glossaryById(db, id)).entryCount).toBe(10);
  });

  describe('the memory', () => {
    test('gives back any text and its codes', async () => {
      const coded = entry('coded', {
        target: ['a', { kind: 'word', id: 1 }],
        warning: 'short',
        sourceLanguage: undefined,
      });
      const entries = [...AWKWARD.map((text) => entry(text)), coded];
      await remember(store, entries);
      const found = await recall(store, ['unknown', ...entries.map(({ phrase }) => phrase)]);
      expect(found.size).toBe(entries.length);
      for (const { phrase, project: _, source: __, ...kept } of entries) expect(found.get(phrase)).toEqual([kept]);
    });

    test('takes the same rows from many writers in any order, and keeps one of each', async () => {
      const entries = times(1200, (index) => entry(`text ${index}`));
      await Promise.all([entries, entries.toReversed(), entries].map(async (some) => remember(await open(), some)));
      await remember(store, [entry('text 7', { target: ['first'] }), entry('text 7', { target: ['last'] })]);
      const found = await recall(
        store,
        entries.map(({ phrase }) => phrase),
      );
      expect([...found.values()].flat()).toHaveLength(1200);
      expect(found.get(entries[7].phrase)[0].target).toEqual(['last']);
    });

    test('is searched, counted and cleared by filter', async () => {
      await remember(store, [
        entry('ÉCOLE😀'),
        entry('b', { variant: APPROVED, provider: 'approved' }),
        entry('c', { project: 'other' }),
      ]);
      const sources = [];
      for await (const { source } of browse(store, { text: 'école' })) sources.push(source);
      expect(sources).toEqual([['ÉCOLE😀']]);
      expect(await memoryFigures(store, { project: 'demo', approved: false })).toEqual([
        { sourceLanguage: 'en', targetLanguage: 'es', provider: 'azure', translations: 1, characters: 6 },
      ]);
      expect([await forget(store, { approved: false }), await forget(store, {})]).toEqual([2, 1]);
    });
  });

  describe('the quota ledger', () => {
    const demand = { characters: 100, tokens: 50, requests: 1 };
    const ledger = async (account = 'azure') => new StoredQuotaAccount(await open(), account);

    test.each([
      ['characters', 750],
      ['tokens', 399],
      ['requests', 7],
    ])('lets ten spenders together have no more %s than %i', async (unit, amount) => {
      const quotas = [{ unit, amount, windowMs: 60_000 }];
      const answers = await Promise.all(times(10, async () => (await ledger()).reserve(demand, quotas, 'batch')));
      expect(answers.filter((answer) => 'settle' in answer)).toHaveLength(7);
      expect(await (await ledger('deepl')).reserve(demand, quotas, 'batch')).toHaveProperty('settle');
    });

    test('frees a spend a window after it was answered', async () => {
      const [own, quotas] = [await ledger(), [{ unit: 'characters', amount: 100, windowMs: 300 }]];
      const reservation = await own.reserve(demand, quotas, 'batch');
      expect((await own.reserve(demand, quotas, 'batch')).waitMs).toBeGreaterThan(301);
      await reservation.settle();
      await sleep(320);
      expect(await own.reserve(demand, quotas, 'batch')).toHaveProperty('settle');
    });

    test('shares a back-off, and never shortens it', async () => {
      await (await ledger()).pause(60_000);
      await (await ledger()).pause(10);
      expect((await (await ledger()).reserve(demand, [], 'interactive')).waitMs).toBeGreaterThan(30_000);
    });
  });

  test('finds, lists, charges and revokes keys', async () => {
    const quotas = [{ unit: 'characters', amount: 5e9, windowMs: 3_600_000 }];
    expect(await hasKeys(db)).toBe(false);
    const { key, secret } = await createKey(db, { name: 'a\0b', project: 'demo', role: 'user', buckets: [], quotas });
    expect(await findKey(db, 'hash', hashOfSecret(secret))).toEqual(key);
    expect([await listKeys(db, 'demo'), await listKeys(db, 'other')]).toEqual([[key], []]);
    await recordSpend(db, key, { characters: 2e9 }, Date.now());
    await recordSpend(db, key, { characters: 2e9 }, Date.now());
    const [{ left, spent }] = await balancesOf(db, key);
    expect([left, spent[0].expiresAt > Date.now() + 3_000_000]).toEqual([1e9, true]);
    await revokeKey(db, key.id);
    expect((await findKey(db, 'id', key.id)).revokedAt).toBeGreaterThanOrEqual(key.createdAt);
  });

  test('keeps a glossary and its entries, and never gives an id twice', async () => {
    const drafts = times(2500, (index) => ({ terms: { en: `term ${index}`, es: AWKWARD[index % AWKWARD.length] } }));
    const { id, revision } = await glossaries.saveGlossary(db, GLOSSARY, drafts);
    const entries = await glossaries.listEntries(db, id, ALL);
    expect(entries.map(({ terms }) => ({ terms }))).toEqual(drafts);
    await glossaries.replaceEntry(db, id, { ...entries[0], description: 'changed' });
    await glossaries.deleteEntry(db, id, entries.at(-1).id);
    expect((await glossaries.addEntry(db, id, drafts[0])).id).toBeGreaterThan(entries.at(-1).id);
    expect((await glossaries.findEntry(db, id, entries[0].id)).description).toBe('changed');
    const now = await glossaries.findGlossary(db, SCOPE, GLOSSARY.name);
    expect([now.entryCount, now.revision === revision]).toEqual([2500, false]);
    expect(await glossaries.findGlossary(db, SCOPE, 'no\0such')).toBeUndefined();
    expect(await glossaries.listGlossaries(db, 'other')).toEqual([]);
    await glossaries.deleteGlossary(db, id);
    expect(await glossaries.listEntries(db, id, ALL)).toEqual([]);
  });

  test('keeps a dataset with its files and sentences', async () => {
    const draft = { ...SCOPE, name: 'examples', displayName: '', source: 'en', target: 'es' };
    expect([await datasets.createDataset(db, draft), await datasets.createDataset(db, draft)]).toEqual([true, false]);
    const { id } = await datasets.findDataset(db, SCOPE, 'examples');
    const pairs = AWKWARD.map((text) => ({ source: text, target: text }));
    const file = await datasets.addDatasetFile(db, id, 'one', pairs);
    await datasets.addDatasetFile(db, id, 'two', pairs.slice(0, 1));
    expect(await datasets.listSentences(db, id, ALL, file.id)).toMatchObject(pairs);
    await datasets.deleteDatasetFile(db, id, file.id);
    expect((await datasets.findDataset(db, SCOPE, 'examples')).exampleCount).toBe(1);
    await datasets.deleteDataset(db, id);
    expect(await datasets.listSentences(db, id, ALL)).toEqual([]);
  });
});
