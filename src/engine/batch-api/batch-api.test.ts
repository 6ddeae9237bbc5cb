import { describe, expect, test } from 'vitest';
import { folder } from '../../../test/support/command.ts';
import { BatchDesk } from '../../../test/support/doubles/models/batch-desk.ts';
import { pseudoTranslate } from '../../../test/support/doubles/pseudo-translation.ts';
import { startService } from '../../../test/support/doubles/services.ts';
import { fakeProvider, translatorOn } from '../../../test/support/fake-provider.ts';

const TEXTS = Array.from({ length: 250 }, (_, at) => `This is message number ${at}.`);
const RUSSIAN = TEXTS.map((text) => pseudoTranslate(text, 'ru'));
const JOB = { from: 'en', to: 'ru', batch: true };

async function service(name, options = {}) {
  const [desk, home] = [new BatchDesk(), folder()];
  const { env, bill } = await startService(name, { ...options, batches: desk });
  const translator = () => translatorOn(name, { env, home });
  async function translate(job = {}, texts = TEXTS) {
    const { texts: results, report } = await translator().translateTexts(texts, { ...JOB, ...job });
    return { answers: results.map(({ translations }) => translations.ru), report };
  }
  /** Starts the job, and stops it while it waits. */
  async function leave() {
    const stop = new AbortController();
    desk.outcome = () => 'running';
    const onProgress = ({ activity }) => /0 of 3 requests/.test(activity) && stop.abort();
    const error = await translate({ signal: stop.signal, onProgress }).catch((thrown) => thrown);
    desk.outcome = () => 'complete';
    return error;
  }
  const submitted = () => desk.submissions.map(({ requests }) => requests.length);
  return { desk, bill, translator, translate, leave, submitted, paid: () => bill.orders.flatMap(({ texts }) => texts) };
}

describe.each(['openai', 'anthropic', 'gemini'])('%s', (name) => {
  test('a job goes as one batch at half the price, and is remembered like any other', async () => {
    const [batch, usual] = [await service(name), await service(name)];
    const plans = [
      await batch.translator().planTexts(TEXTS, JOB),
      await batch.translator().planTexts(TEXTS, { ...JOB, batch: false }),
    ];
    const { answers, report } = await batch.translate();
    const { cost } = (await usual.translate({ batch: false })).report.spent;
    expect([answers, batch.submitted()]).toEqual([RUSSIAN, [3]]);
    expect(report.spent.cost / cost).toBeCloseTo(0.5, 3);
    expect(plans[0].cost / plans[1].cost).toBeCloseTo(0.5, 3);
    await batch.translate({ batch: false });
    expect(batch.paid()).toHaveLength(TEXTS.length);
  });

  test('a job that was left collects its batch later, even with other texts round it', async () => {
    const { leave, translate, submitted, paid } = await service(name);
    expect((await leave()).report.warnings).toMatchObject([{ code: 'batch-running' }]);
    const { answers } = await translate({}, ['A new text', ...TEXTS.toReversed()]);
    expect([answers.slice(1), submitted(), paid().length]).toEqual([RUSSIAN.toReversed(), [3, 1], TEXTS.length + 1]);
  });

  test('what expires is submitted again, and nothing else', async () => {
    const { desk, translate, submitted, paid } = await service(name);
    desk.outcome = ({ id }) => (id === 0 ? 'expired' : 'complete');
    expect([(await translate()).answers, submitted(), paid().length]).toEqual([RUSSIAN, [3, 2], TEXTS.length]);
  });

  test('a request that fails in a batch is submitted again, and a flagged text fails alone', async () => {
    const fault = ({ number, texts }) => (number === 1 ? 'unavailable' : texts.includes(TEXTS[170]) && 'refused');
    const { translate, submitted } = await service(name, { fault });
    expect([(await translate()).answers, submitted()]).toEqual([RUSSIAN.with(170, undefined), [3, 1]]);
  });

  test('a batch whose confirmation is lost is found, and not submitted twice', async () => {
    const { desk, translate, submitted } = await service(name);
    desk.losesConfirmation = true;
    expect([(await translate()).answers, submitted()]).toEqual([RUSSIAN, [3]]);
  });
});

test('a job without the option also collects a batch that has ended', async () => {
  const { leave, translate, paid } = await service('openai');
  await leave();
  expect([(await translate({ batch: false })).answers, paid().length]).toEqual([RUSSIAN, TEXTS.length]);
});

test('a damaged answer in a batch is asked for again at once', async () => {
  let tagged = 0;
  const alter = (text) => (text.includes('<') && ++tagged === 1 ? 'No tag' : text);
  const { translate, submitted, paid } = await service('openai', { alter });
  const { answers } = await translate({}, ['Hello {name} there']);
  expect([answers[0].includes('{name}'), submitted(), paid().length]).toEqual([true, [1], 2]);
});

test('what three batches did not finish is sent directly, with a warning', async () => {
  const { desk, translate, submitted } = await service('openai');
  desk.outcome = () => 'expired';
  const { report } = await translate({}, [...TEXTS, ...TEXTS.map((text) => `${text} Again.`)]);
  expect([submitted(), report.status, report.warnings]).toMatchObject([
    [5, 4, 3],
    'done',
    [{ code: 'batch-incomplete' }],
  ]);
});

test.each(['openai', 'gemini'])('a batch that %s rejects stops the job, and can be submitted again', async (name) => {
  const { desk, translate, paid } = await service(name);
  desk.outcome = ({ id }) => (id === 0 ? 'failed' : 'complete');
  await expect(translate()).rejects.toThrow(/rejected the batch: Enqueued token limit/);
  expect([paid().length, (await translate()).answers]).toEqual([0, RUSSIAN]);
});

test('a provider without a batch API is refused before anything is sent', async () => {
  const provider = fakeProvider();
  await expect(translatorOn(provider).translateTexts(['Hello'], JOB)).rejects.toThrow(/fake cannot take a batch/);
  expect(provider.received).toEqual([]);
});
