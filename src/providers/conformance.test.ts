// What every provider must do, on a double that enforces its service's documented rules.
import { describe, expect, test } from 'vitest';
import { KEY } from '../../test/support/doubles/double.ts';
import { pseudoTranslate } from '../../test/support/doubles/pseudo-translation.ts';
import {
  MODEL_NAMES,
  REQUIRED_SETTINGS,
  SERVICE_NAMES,
  sendHello,
  startService,
} from '../../test/support/doubles/services.ts';
import { translatorOn } from '../../test/support/fake-provider.ts';
import { PROVIDER_NAMES } from './registry.ts';

const EN_RU = { from: 'en', to: 'ru' };
const ru = (text) => pseudoTranslate(text, 'ru');

/** The faults that a service has. A model takes any language, Ollama filters no text, and Amazon has no quota to spend. */
function faultsOf(name) {
  const lacks = [MODEL_NAMES.includes(name) && 'language', { ollama: 'refused', amazon: 'exhausted' }[name]];
  const all = ['throttled', 'unavailable', 'too-large', 'refused', 'language', 'exhausted'];
  return all.filter((kind) => !lacks.includes(kind));
}

// Google's v3 signs in with a service account, which is tested apart.
test.each(SERVICE_NAMES.filter((name) => name !== 'google-v3'))(
  '%s knows a wrong key, and does not show it',
  async (name) => {
    const withWrongKey = (env) => JSON.parse(JSON.stringify(env).replaceAll(KEY, 'wrong-secret'));
    const error = await sendHello(name, {}, withWrongKey);
    expect(error).toMatchObject({ kind: 'setup', message: expect.stringMatching(/[A-Z]+_KEY/) });
    expect(error.message).not.toContain('wrong-secret');
  },
);

test('every provider with a service has a double', () => {
  expect(PROVIDER_NAMES.filter((name) => !SERVICE_NAMES.includes(name))).toEqual(['apertium', 'local', 'pseudo']);
});

describe.each(PROVIDER_NAMES)('%s, with no key and no network,', (name) => {
  test('can plan a job', async () => {
    const estimate = await translatorOn(name).planTexts(['Hello <b>world</b>', 'Bye'], { from: 'en', to: 'es' });
    expect(estimate).toMatchObject({ requests: 1, lowerBound: 1, totals: { segments: 2, failed: 0 } });
  });
});

describe.each(SERVICE_NAMES)('%s', (name) => {
  async function translate(texts, options = {}, job = EN_RU) {
    const { env, bill } = await startService(name, options);
    const result = await translatorOn(name, { env, providers: REQUIRED_SETTINGS }).translateTexts(texts, job);
    return { ...result, bill, answers: result.texts.map(({ translations }) => translations.ru) };
  }

  test('keeps the order of many texts in several languages, within its limits, on few connections', async () => {
    const texts = Array.from({ length: 1100 }, (_, at) => `Text ${at}`);
    const result = await translate(texts, {}, { from: 'en', to: ['ru', 'de'] });
    expect(result.texts.map(({ translations }) => translations)).toEqual(
      texts.map((text) => ({ ru: ru(text), de: pseudoTranslate(text, 'de') })),
    );
    expect(result.bill.rejected).toBe(0);
    expect(result.bill.connections).toBeLessThanOrEqual(8);
  });

  test('brings back codes and line breaks in one request', async () => {
    const { answers, bill } = await translate(['Hi {0}, <1>see <2>this</2></1>\r\n\tnow %1', 'One\ntwo']);
    expect(answers).toEqual([
      `${ru('Hi')} {0}, <1>${ru('see')} <2>${ru('this')}</2></1>\r\n\t${ru('now')} %1`,
      ru('One\ntwo'),
    ]);
    expect(bill.requests).toBe(1);
  });

  test.each(['', ' {0}'])('brings back apostrophes, quotes and ampersands as they were%s', async (code) => {
    const text = `It's "a" < b & c > d \\ e${code}`;
    expect((await translate([text])).answers).toEqual([ru(text)]);
  });

  test('counts emoji at the limit as the service does', async () => {
    const texts = [
      `Long ${'word 😀😀😀😀😀😀😀😀. '.repeat(4000)}end`,
      ...Array.from({ length: 60 }, (_, at) => `A ${'😀'.repeat(499)} ${at}`),
    ];
    const { answers, bill } = await translate(texts);
    expect(answers.every((answer, at) => answer === ru(texts[at]))).toBe(true);
    expect(bill.rejected).toBe(0);
  });

  test.each(faultsOf(name))('knows the fault "%s"', async (kind) => {
    expect(await sendHello(name, { fault: () => kind })).toMatchObject({ name: 'ProviderError', kind });
  });

  test('does not show its key to a program that lists the providers', async () => {
    const { env } = await startService(name);
    const providers = await translatorOn(name, { env, providers: REQUIRED_SETTINGS }).providers();
    expect(JSON.stringify(providers)).not.toContain(KEY);
  });

  test('counts a success with an unusable body as billed', async () => {
    const error = await sendHello(name, { fault: () => ({ status: 200, body: '<html>' }) });
    expect(error).toMatchObject({ kind: 'unavailable', details: { usage: { characters: 5 } } });
  });

  test('heeds Retry-After', async () => {
    const error = await sendHello(name, { fault: () => ({ status: 429, body: '', headers: { 'retry-after': '7' } }) });
    expect(error).toMatchObject({ kind: 'throttled', details: { retryAfterMs: 7000 } });
  });

  test.each([
    ['a lost connection', 'reset'],
    ['an empty reply', { status: 200, body: '' }],
    ["a proxy's page", { status: 200, body: '<html>Sign in</html>' }],
    ['JSON of another shape', { status: 200, body: { data: [] } }],
  ])('tries again after %s', async (_, reply) => {
    const { answers, bill } = await translate(['Hello'], { fault: ({ number }) => number === 1 && reply });
    expect([answers, bill.received]).toEqual([[ru('Hello')], 2]);
  });

  test('reports a text whose answer is always empty, and delivers the others', async () => {
    const { answers, report } = await translate(['Hello', 'Void'], {
      alter: (text, source) => (source === 'Void' ? '' : text),
    });
    expect([answers, report.failures.map(({ id }) => id)]).toEqual([[ru('Hello'), undefined], ['1']]);
  });
});
