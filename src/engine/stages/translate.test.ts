import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { fakeProvider, translatorOn } from '../../../test/support/fake-provider.ts';
import { unitsOf } from '../../../test/support/stages.ts';
import { deferred } from '../../core/async.ts';
import { ProviderError } from '../../providers/provider-error.ts';
import { Translate } from './translate.ts';

const numbered = (count) => Array.from({ length: count }, (_, at) => `Text ${at}`);

test('answers arrive as one array for each request, whose slot waits for them to be taken', async () => {
  const provider = fakeProvider({ concurrency: 1, limits: { maxCharacters: 1000, maxTexts: 4 } });
  const { units, job } = await unitsOf(numbered(10), { provider });
  const seen = [];
  const all = deferred();
  const translate = new Translate(job, {
    async onAnswers(answers) {
      await sleep(10);
      if (seen.push([answers.length, provider.received.length]) === 3) all.resolve();
    },
  });
  await translate.add(units);
  await translate.sendAllUntil(all.promise);
  expect(seen).toEqual([
    [4, 1],
    [4, 2],
    [2, 3],
  ]);
});

test("a window's emptiest request waits to be filled by the next", async () => {
  const provider = fakeProvider({ limits: { maxCharacters: 1000, maxTexts: 4 } });
  const { units, job } = await unitsOf(numbered(12), { provider });
  const translate = new Translate(job, { async onAnswers() {} });
  for (const window of [units.slice(0, 6), units.slice(6)]) {
    await translate.add(window);
    await translate.sendFullRequests();
  }
  await translate.idle();
  expect(provider.received.map(({ texts }) => texts.length)).toEqual([4, 4, 4]);
});

test.each(['setup', 'exhausted', 'language'])(
  'a provider with a fault of the kind %s fails only its language',
  async (kind) => {
    const before = () => Promise.reject(new ProviderError(kind, 'It is out.'));
    const translator = translatorOn(fakeProvider(), { routes: { de: fakeProvider({ name: 'other', before }) } });
    const bytes = Buffer.from('One\n\nTwo\n');
    const { outputs, report } = await translator.translateDocument(
      { name: 'a.txt', bytes },
      { from: 'en', to: 'de,es' },
    );
    expect(Object.keys(outputs)).toEqual(['es']);
    expect(report).toMatchObject({ status: 'partial', totals: { translated: 2, failed: 2 } });
    expect(report.failures).toEqual([
      { file: 'a.txt', language: 'de', code: `provider-${kind}`, reason: 'It is out.' },
    ]);
  },
);

test("a mistake in a provider's code surfaces at once as itself, and a failed fetch is tried again", async () => {
  const broken = fakeProvider({ before: (request) => request.nothing.here });
  await expect(translatorOn(broken).translateTexts(['Hi'], { from: 'en', to: 'es' })).rejects.toBeInstanceOf(TypeError);
  expect(broken.received).toHaveLength(1);

  const lost = new TypeError('fetch failed', { cause: new Error('other side closed') });
  const shaky = fakeProvider({ before: (_, number) => number === 1 && Promise.reject(lost) });
  const { texts } = await translatorOn(shaky).translateTexts(['Hi'], { from: 'en', to: 'es' });
  expect(texts[0].translations.es).toBe('HI_es');
});
