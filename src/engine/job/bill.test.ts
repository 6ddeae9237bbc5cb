import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { folder } from '../../../test/support/command.ts';
import { fakeProvider, translatorOn } from '../../../test/support/fake-provider.ts';
import { deferred, sleep } from '../../core/async.ts';
import { ProviderError } from '../../providers/provider-error.ts';
import { totalsByProvider } from '../../store/ledger.ts';
import { openSqlite } from '../../store/sqlite.ts';

const EN_ES = { from: 'en', to: 'es' };
const ONE_A_REQUEST = { limits: { maxCharacters: 1000, maxTexts: 1 }, concurrency: 1 };
const texts = (count, from = 0) => Array.from({ length: count }, (_, at) => `Text ${from + at}`);
const throttle = (retryAfterMs) => Promise.reject(new ProviderError('throttled', 'Slow down.', { retryAfterMs }));

async function newStore() {
  const store = await openSqlite(join(folder(), 'store.db'));
  onTestFinished(() => store.close());
  return store;
}

describe('a text in flight', () => {
  test('is bought once by jobs that overlap, each of which gets all of its languages', async () => {
    const provider = fakeProvider({ before: () => sleep(30) });
    const translator = translatorOn(provider);
    const jobs = Array.from({ length: 12 }, (_, at) =>
      translator.translateTexts(texts(20, at * 5), { from: 'en', to: at % 2 ? ['es', 'fr'] : ['es'] }),
    );
    for (const { report } of await Promise.all(jobs)) expect(report.totals.translated).toBe(report.totals.segments);
    expect(provider.bought()).toHaveLength(75 + 70);
  });

  test('is bought by a job that waited for it, if the first job fails', async () => {
    const store = await newStore();
    const sent = deferred();
    const broken = fakeProvider({
      async before() {
        sent.resolve();
        await sleep(50);
        throw new ProviderError('setup', 'The key is wrong.');
      },
    });
    const first = translatorOn(broken, { store }).translateTexts(['Hello'], EN_ES);
    await sent.promise;
    const second = translatorOn(fakeProvider(), { store }).translateTexts(['Hello'], EN_ES);
    await expect(first).rejects.toThrow('The key is wrong');
    expect((await second).texts[0].translations).toEqual({ es: 'HELLO_es' });
  });

  test('outlives its stopped job where late answers are kept, and serves the retry', async () => {
    const [stop, answer] = [new AbortController(), deferred()];
    const provider = fakeProvider({ before: () => void stop.abort() || answer.promise });
    const translator = translatorOn(provider, { keepLateAnswers: true });
    const options = { ...EN_ES, priority: 'interactive' };
    await expect(translator.translateTexts(['Hello'], { ...options, signal: stop.signal })).rejects.toThrow('stopped');
    const retry = translator.translateTexts(['Hello'], options);
    setTimeout(answer.resolve, 50);
    expect((await retry).report.totals).toMatchObject({ translated: 1, reused: 1 });
    expect(provider.received).toHaveLength(1);
  });
});

test('the ledger has what the report has, with a reply that was billed and of no use', async () => {
  const store = await newStore();
  const useless = new ProviderError('unavailable', 'The reply is malformed.', { usage: { characters: 10 } });
  const provider = fakeProvider({ before: (_request, number) => number === 1 && Promise.reject(useless) });
  const translator = translatorOn(provider, { store });
  const { report } = await translator.translateTexts(['Hello'], { from: 'en', to: ['es', 'fr'] });
  expect(report.spent).toMatchObject({ requests: 2, characters: 20 });
  const spent = {
    provider: 'fake',
    requests: 2,
    retries: 1,
    characters: 20,
    cost: expect.closeTo(0.0002, 9),
    bought: 10,
  };
  expect(await totalsByProvider(store.db)).toMatchObject([{ ...spent, reused: 0 }]);

  for (let count = 0; count < 3; count++) await translator.translateTexts(['Hello'], EN_ES);
  await translator.close();
  expect(await totalsByProvider(store.db)).toMatchObject([{ ...spent, reused: 15 }]);
});

test('a cost limit sets aside the most that each request can cost, and waits for what is not spent', async () => {
  const run = async (cost) => {
    const base = fakeProvider({ ...ONE_A_REQUEST, concurrency: 8, before: () => sleep(5) });
    const provider = {
      ...base,
      maxUsage: () => ({ characters: 0, cost: 0.4 }),
      send: async (request) => ({ ...(await base.send(request)), usage: { characters: 0, cost } }),
    };
    const { report } = await translatorOn(provider)
      .translateTexts(texts(10), { ...EN_ES, maxCost: 1 })
      .catch((error) => error);
    return [report.stoppedBy?.code, report.spent.cost];
  };
  expect(await run(0.4)).toEqual(['cost-limit', 0.8]);
  expect(await run(0.01)).toEqual([undefined, 0.1]);
});

test('a forced job that was stopped resumes, and one that has ended buys everything again', async () => {
  const stop = new AbortController();
  const provider = fakeProvider({ ...ONE_A_REQUEST, before: (_request, number) => number === 6 && stop.abort() });
  const translator = translatorOn(provider);
  const force = (signal) => translator.translateTexts(texts(4), { ...EN_ES, force: true, signal });
  await translator.translateTexts(texts(4), EN_ES);
  await expect(force(stop.signal)).rejects.toThrow('stopped');
  expect((await force()).report).toMatchObject({ spent: { requests: 2 }, warnings: [{ code: 'job-resumed' }] });
  expect((await force()).report.spent.requests).toBe(4);
});

describe('a provider that only throttles', () => {
  test.each([
    ['for long', 100],
    ['and asks for a long pause', 3_600_000],
  ])('%s gives way to its fallback', async (_name, retryAfterMs) => {
    const chain = [fakeProvider({ before: () => throttle(retryAfterMs) }), fakeProvider({ name: 'second' })];
    const { report } = await translatorOn(chain).translateTexts(['Hello'], EN_ES);
    expect(report).toMatchObject({ status: 'done', warnings: [{ code: 'fallback-used' }] });
  });

  test('is waited for where there is no fallback, and reported meanwhile', async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => void vi.useRealTimers());
    const delays = [];
    const provider = fakeProvider({
      before(_request, number) {
        vi.advanceTimersByTime(5000);
        return number < 4 && throttle(700);
      },
    });
    const onProgress = ({ delay }) => delays.push(delay?.code);
    const { report } = await translatorOn(provider).translateTexts(['Hello'], { ...EN_ES, onProgress });
    expect([report.status, delays.includes('provider-throttled'), delays.at(-1)]).toEqual(['done', true, undefined]);
  });
});
