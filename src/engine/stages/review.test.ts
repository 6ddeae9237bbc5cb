import { expect, test } from 'vitest';
import { folder } from '../../../test/support/command.ts';
import { fakeProvider, holds, shout, translatorOn } from '../../../test/support/fake-provider.ts';
import { plainText } from '../../core/segment.ts';
import { ProviderError } from '../../providers/provider-error.ts';

const EN_ES = { from: 'en', to: 'es' };
const TEXTS = ['Good morning', 'Pay 450 euros'];
const answering = (change) => (content, target) => [change(shout(plainText(content), target))];
const careless = () => fakeProvider({ answer: answering((text) => text.replace('450', '540')) });
const reviewer = (options = {}) => fakeProvider({ name: 'strong', reads: 'hints', price: 100, ...options });

async function translate(first, options, home = folder()) {
  const { texts, report } = await translatorOn(first, { home }).translateTexts(TEXTS, { ...EN_ES, ...options });
  return { answers: texts.map(({ translations }) => translations.es), report };
}

test('only a translation with a warning is reviewed, with its draft and the warning, and the bill counts it', async () => {
  const review = reviewer();
  const { answers, report } = await translate(careless(), { review });
  expect(answers[1]).toBe('PAY_es 450 EUROS_es');
  expect(review.received.flatMap(({ texts }) => texts.map(({ draft }) => draft))).toEqual([
    { content: ['PAY_es 540 EUROS_es'], warnings: [expect.stringContaining('450')] },
  ]);
  expect(report.warnings).toEqual([]);
  expect(report.providers.map(({ provider, characters }) => [provider, characters])).toEqual([
    ['fake', 25],
    ['strong', 13],
  ]);
});

test('a remembered draft is reviewed once, and its revision serves later jobs without a reviewer', async () => {
  const [home, first, review] = [folder(), careless(), reviewer()];
  await translate(first, {}, home);
  await translate(first, { review }, home);
  await translate(first, { review }, home);
  expect((await translate(first, {}, home)).answers[1]).toBe('PAY_es 450 EUROS_es');
  expect([first.received.length, review.received.length]).toEqual([1, 1]);
});

test('a revision with more warnings than its draft is not kept, and not asked for again', async () => {
  const [home, review] = [folder(), reviewer({ answer: answering((text) => `${text} 7`.replace('450', '999')) })];
  await translate(fakeProvider(), { review, reviewAll: true }, home);
  const { answers } = await translate(fakeProvider(), { review, reviewAll: true }, home);
  expect([answers[1], review.bought().length]).toEqual(['PAY_es 450 EUROS_es', 2]);
});

test('a reviewer that fails leaves the draft and its warning', async () => {
  const review = reviewer({ before: () => Promise.reject(new ProviderError('setup', 'No key.')) });
  const { answers, report } = await translate(careless(), { review });
  expect([answers[1], report.status]).toEqual(['PAY_es 540 EUROS_es', 'done']);
  expect(report.warnings.map(({ code }) => code)).toContain('review-failed');
});

test('a text that got no usable answer goes to the reviewer', async () => {
  const first = fakeProvider({ answer: answering((text) => (text.includes('450') ? '' : text)) });
  const review = reviewer();
  expect((await translate(first, { review })).answers[1]).toBe('PAY_es 450 EUROS_es');
  expect(holds(review.received[0], 'Good')).toBe(false);
});

test('a plan counts the reviews, and a cap holds them', async () => {
  const translator = translatorOn(fakeProvider(), { review: reviewer() });
  const texts = Array.from({ length: 50 }, (_, at) => `Text ${100 + at}`);
  const reviewed = async (options) =>
    (await translator.planTexts(texts, { ...EN_ES, ...options })).providers[1].characters;
  expect([await reviewed({}), await reviewed({ reviewAll: true })]).toEqual([5 * 8, 50 * 8]);
  await expect(translator.translateTexts(texts, { ...EN_ES, reviewAll: true, maxCost: 0.01 })).rejects.toMatchObject({
    code: 'cost-limit',
  });
});

test('an answer over its limit is asked for again, and flagged if it stays too long', async () => {
  const model = reviewer({
    answer: (content) => [model.received.length > 1 && content[0] === 'Save' ? 'Listo' : `${content} los cambios`],
  });
  const job = { ...EN_ES, maxLength: 7 };
  const { texts, report } = await translatorOn(model).translateTexts(['Save', 'Undo'], job);
  expect(texts.map(({ translations }) => translations.es)).toEqual(['Listo', 'Undo los cambios']);
  expect(model.received[1].texts[0]).toMatchObject({ maxLength: 7, draft: { content: ['Save los cambios'] } });
  expect([model.received.length, report.warnings]).toMatchObject([2, [{ id: '1', code: 'over-length-limit' }]]);
});

test('a provider that cannot be told a limit is asked once, and each duplicate is held to its own', async () => {
  const provider = fakeProvider();
  const texts = [{ text: 'Save', note: '[CHAR LIMIT=5]' }, { text: 'Save', note: 'Max. 20 characters' }, 'Save'];
  const { report } = await translatorOn(provider).translateTexts(texts, EN_ES);
  expect([provider.bought(), report.warnings]).toMatchObject([['es: Save'], [{ id: '0', code: 'over-length-limit' }]]);
});
