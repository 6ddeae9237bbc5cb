import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folder } from '../../test/support/command.ts';
import { fakeProvider, holds, shout, shoutContent, translatorOn } from '../../test/support/fake-provider.ts';
import { plainText } from '../core/segment.ts';
import { ProviderError } from '../providers/provider-error.ts';
import { openSqlite } from '../store/sqlite.ts';

const EN_ES = { from: 'en', to: 'es' };
const numbered = (count, word = 'Text') => Array.from({ length: count }, (_, at) => `${word} number ${at}`);
const sizeOf = ({ texts, targets }) => texts.map(({ content }) => plainText(content)).join('').length * targets.length;
const fault = (kind, details) => {
  throw new ProviderError(kind, `It is ${kind}.`, details);
};

test.each([
  ['setup', 2],
  ['exhausted', 2],
  ['language', 2],
  ['unavailable', 10],
  ['refused', 24],
])('a fault of the kind %s that every request meets stops the job early', async (kind, mostRequests) => {
  const provider = fakeProvider({ before: () => fault(kind) });
  const job = translatorOn(provider, { concurrency: 2 }).translateTexts(numbered(3000), EN_ES);
  await expect(job).rejects.toThrow(`It is ${kind}.`);
  expect(provider.received.length).toBeLessThanOrEqual(mostRequests);
});

test('a provider that never gives an answer is not paid for long', async () => {
  const provider = fakeProvider({ answer: () => undefined });
  const job = translatorOn(provider, { concurrency: 2 }).translateTexts(numbered(3000), EN_ES);
  await expect(job).rejects.toThrow('keeps replying without a translation');
  expect(provider.received.length).toBeLessThanOrEqual(42);
});

test('a refusal that was billed counts as spent', async () => {
  const provider = fakeProvider({ before: () => fault('refused', { usage: { characters: 5, cost: 0.25 } }) });
  const { report } = await translatorOn(provider).translateTexts(['Hello'], EN_ES);
  expect(report).toMatchObject({ totals: { failed: 1 }, spent: { requests: 1, characters: 5, cost: 0.25 } });
});

test('throttling alone never fails a text', async () => {
  const provider = fakeProvider({ before: (_, number) => number <= 40 && fault('throttled', { retryAfterMs: 1 }) });
  const { report } = await translatorOn(provider).translateTexts(numbered(20), EN_ES);
  expect(report).toMatchObject({ status: 'done', providers: [{ throttled: 40 }] });
});

test('a text that always breaks the service fails alone, after its rounds', async () => {
  const provider = fakeProvider({ before: (request) => holds(request, 'Poison') && fault('unavailable') });
  const { report } = await translatorOn(provider).translateTexts([...numbered(120), 'Poison'], EN_ES);
  expect(report.failures.map(({ id }) => id)).toEqual(['120']);
  expect(report.totals.translated).toBe(120);
});

test('a request that hangs is broken off and sent again', async () => {
  const provider = fakeProvider({ timeoutMs: () => 20, before: (_, number) => number === 1 && new Promise(() => {}) });
  const { report } = await translatorOn(provider).translateTexts(['Hello'], EN_ES);
  expect(report).toMatchObject({ status: 'done', providers: [{ retries: 1, requests: 1 }] });
});

test.each([
  ['announced', { limits: { maxCharacters: 300 } }, 2],
  ['unannounced', {}, 4],
])('a lower limit, %s, is learnt', async (_, details, mostRefusals) => {
  const provider = fakeProvider({ before: (request) => sizeOf(request) > 300 && fault('too-large', details) });
  const { report } = await translatorOn(provider, { concurrency: 1 }).translateTexts(numbered(600), EN_ES);
  expect(report.status).toBe('done');
  expect(provider.received.length - provider.answered.length).toBeLessThanOrEqual(mostRefusals);
});

test('a quota caps each request, and holds across translators on one store', async () => {
  const sent = [];
  const provider = fakeProvider({ before: (request) => sent.push({ at: Date.now(), size: sizeOf(request) }) });
  const options = { home: folder(), quota: '400/0.2s' };
  await Promise.all(
    ['Left', 'Right'].map((word) => translatorOn(provider, options).translateTexts(numbered(50, word), EN_ES)),
  );
  expect(sent.length).toBeGreaterThan(3);
  for (const { at } of sent) {
    const inWindow = sent.filter((other) => other.at <= at && other.at > at - 200);
    expect(inWindow.reduce((total, { size }) => total + size, 0)).toBeLessThanOrEqual(400);
  }
});

test('a request that is held up after its turn came takes another turn', async () => {
  const provider = fakeProvider();
  let turns = 0;
  const beforeRequest = () => sleep(turns++ === 0 ? 1600 : 0);
  await translatorOn(provider).translateTexts(['Hello'], { ...EN_ES, beforeRequest });
  expect([turns, provider.received.length]).toEqual([2, 1]);
});

test('jobs share the concurrency, and an interactive one goes first', async () => {
  let inFlight = 0;
  let most = 0;
  let urgent;
  const provider = fakeProvider({
    async before(_, number) {
      most = Math.max(most, ++inFlight);
      if (number === 1) urgent = translator.translateTexts(['Urgent'], { ...EN_ES, priority: 'interactive' });
      await sleep(number < 3 ? 300 : 1);
      inFlight--;
    },
  });
  const translator = translatorOn(provider, { concurrency: 2 });
  await Promise.all(['Left', 'Right'].map((word) => translator.translateTexts(numbered(300, word), EN_ES)));
  await urgent;
  expect(most).toBe(2);
  expect(provider.received.findIndex((request) => holds(request, 'Urgent'))).toBe(2);
});

test('for any texts, limits and faults, each pair is delivered once or reported, and no request breaks a limit', async () => {
  const word = fc.constantFrom('ab', 'cde', 'fghij', 'Klmnopq.', '{x}', '\n', 'poison');
  const text = fc.record({
    text: fc.array(word, { minLength: 1, maxLength: 25 }).map((words) => words.join(' ')),
    to: fc.subarray(['de', 'es', 'fr', 'ja'], { minLength: 1 }),
  });
  const limits = fc.record({
    maxCharacters: fc.integer({ min: 25, max: 400 }),
    maxTexts: fc.integer({ min: 1, max: 9 }),
    maxLanguages: fc.integer({ min: 1, max: 4 }),
  });
  const faults = fc.array(fc.constantFrom(undefined, undefined, 'throttled', 'unavailable', 'damage'), {
    maxLength: 12,
  });
  const store = await openSqlite('');

  await fc.assert(
    fc.asyncProperty(fc.array(text, { maxLength: 15 }), limits, faults, async (texts, limits, faults) => {
      const sound = [];
      const provider = fakeProvider({
        limits,
        async send(request) {
          const { texts, targets } = request;
          const next = faults[provider.received.push(request) - 1];
          if (next === 'damage') return { translations: [] };
          // Were the probe to fail too, the service would rightly count as down.
          if (next && !holds(request, 'Hello')) fault(next, { retryAfterMs: 1 });
          if (targets.includes('fr') && holds(request, 'poison')) fault('refused');
          for (const { content } of texts) sound.push(...targets.map((to) => JSON.stringify([to, content])));
          return { translations: texts.map(({ content }) => targets.map((to) => shoutContent(content, to))) };
        },
      });
      const result = await translatorOn(provider, { store, memory: false }).translateTexts(texts, { from: 'en' });

      for (const [index, { text, to }] of texts.entries()) {
        for (const language of to) {
          const failures = result.report.failures.filter(
            (failure) => failure.id === `${index}` && failure.language === language,
          );
          const expected = text
            .split('{x}')
            .map((part) => shout(part, language))
            .join('{x}');
          expect(failures.length).toBeLessThanOrEqual(1);
          expect(result.texts[index].translations[language]).toBe(failures.length > 0 ? undefined : expected);
          if (language === 'fr' && text.includes('poison')) expect(failures).toHaveLength(1);
          else if (faults.filter((next) => next === 'damage').length < 2) expect(failures).toEqual([]);
        }
      }
      for (const request of provider.received) {
        expect(sizeOf(request)).toBeLessThanOrEqual(limits.maxCharacters);
        expect(request.texts.length).toBeLessThanOrEqual(limits.maxTexts);
        expect(request.targets.length).toBeLessThanOrEqual(limits.maxLanguages);
      }
      if (!faults.includes('damage')) expect(new Set(sound).size).toBe(sound.length);
    }),
    { numRuns: 150 },
  );
  await store.close();
});
