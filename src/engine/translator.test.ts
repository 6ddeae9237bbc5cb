import { describe, expect, test } from 'vitest';
import { folder } from '../../test/support/command.ts';
import { fakeProvider, holds, shout, shoutContent, translatorOn } from '../../test/support/fake-provider.ts';
import { plainText } from '../core/segment.ts';
import { bytesInput } from '../formats/kit/input.ts';
import { ProviderError } from '../providers/provider-error.ts';
import { memoryOutput } from './sources/file.ts';

const EN_ES = { from: 'en', to: 'es' };
const spanish = ({ texts }) => texts.map(({ translations }) => translations.es);

describe('texts', () => {
  test('come back in order, each in its own languages, from one request where they fit', async () => {
    const provider = fakeProvider();
    const { texts, report } = await translatorOn(provider).translateTexts(['One', { id: 'b', text: 'Two' }, '42'], {
      from: 'EN',
      to: 'es, FR',
    });
    expect(texts).toEqual([
      { id: '0', source: 'en', translations: { es: 'ONE_es', fr: 'ONE_fr' } },
      { id: 'b', source: 'en', translations: { es: 'TWO_es', fr: 'TWO_fr' } },
      { id: '2', source: 'en', translations: { es: '42', fr: '42' } },
    ]);
    expect(report).toMatchObject({ status: 'done', spent: { requests: 1, characters: 12, cost: 0.00012 } });

    const own = await translatorOn(provider).translateTexts([{ text: 'Three', to: ['de'] }], { from: 'en' });
    expect(own.texts[0].translations).toEqual({ de: 'THREE_de' });
  });

  test('keep their placeholders, line breaks and edges, which are never sent', async () => {
    const provider = fakeProvider();
    const result = await translatorOn(provider).translateTexts(
      [' Hi {name},\r\n  see https://example.com/a\n', '{only}'],
      EN_ES,
    );
    expect(spanish(result)).toEqual([' HI_es {name},\r\n  SEE_es https://example.com/a\n', '{only}']);
    expect(JSON.stringify(provider.received)).not.toMatch(/name|example|only/);
  });

  test('that are too long are cut and joined, unless that is forbidden', async () => {
    const long = Array.from({ length: 200 }, (_, at) => `Sentence <b>number ${at}</b> ends.`).join(' ');
    const provider = fakeProvider();
    const result = await translatorOn(provider).translateTexts([long], EN_ES);
    expect(spanish(result)).toEqual([long.replace(/Sentence|number|ends/g, (word) => shout(word, 'es'))]);
    expect(provider.bought().every((text) => text.endsWith('ends.'))).toBe(true);

    const { report, texts } = await translatorOn(provider).translateTexts([long, 'Short'], { ...EN_ES, split: false });
    expect(texts.map(({ translations }) => translations)).toEqual([{}, { es: 'SHORT_es' }]);
    expect(report).toMatchObject({
      status: 'partial',
      failures: [{ id: '0', reason: expect.stringContaining('too long') }],
    });
  });

  test('that are cut at Chinese full stops get spaces between their sentences', async () => {
    const provider = fakeProvider({ limits: { maxCharacters: 4, maxTexts: 9 }, answer: () => ['Sí.'] });
    const result = await translatorOn(provider).translateTexts(['你好吗。我很好。'], { from: 'zh', to: 'es' });
    expect(spanish(result)).toEqual(['Sí. Sí.']);
  });
});

describe('the memory', () => {
  test('buys duplicates once and a rerun not at all', async () => {
    const [provider, home] = [fakeProvider(), folder()];
    const texts = ['Hello {a}', 'Hello %s', 'Bye'];
    const first = await translatorOn(provider, { home }).translateTexts(texts, EN_ES);
    const second = await translatorOn(provider, { home }).translateTexts(texts, EN_ES);
    expect(provider.bought()).toEqual(['es: Hello ', 'es: Bye']);
    expect(spanish(second)).toEqual(['HELLO_es {a}', 'HELLO_es %s', 'BYE_es']);
    expect([first.report.totals.reused, second.report.totals.reused]).toEqual([1, 3]);
  });

  test.each([
    ['model', { model: 'large' }, {}],
    ['formality', { variant: 'formal' }, {}],
    ['context', {}, { context: 'a game' }],
    ['source', {}, { from: 'de' }],
    ['project', {}, { project: 'other' }],
    ['forced run', {}, { force: true }],
  ])('does not serve another %s', async (_, settings, options) => {
    const home = folder();
    await translatorOn(fakeProvider({ reads: 'context' }), { home }).translateTexts(['Hello'], EN_ES);
    const provider = fakeProvider({ reads: 'context', ...settings });
    await translatorOn(provider, { home }).translateTexts(['Hello', 'Hello'], { ...EN_ES, ...options });
    expect(provider.bought()).toEqual(['es: Hello']);
  });

  test('can be left out, and duplicates are still bought once', async () => {
    const provider = fakeProvider();
    const translator = translatorOn(provider, { memory: false });
    for (const _ of [1, 2]) await translator.translateTexts(['Hello', 'Hello'], EN_ES);
    expect(provider.bought()).toEqual(['es: Hello', 'es: Hello']);
  });

  test("lets a person's translation win, even when forced", async () => {
    const provider = fakeProvider();
    const translator = translatorOn(provider);
    await translator.translateTexts(['{a} pays {b}'], EN_ES);
    await translator.correct([{ ...EN_ES, source: '{a} pays {b}', target: '{b} cobra de {a}' }]);
    const result = await translator.translateTexts(['%1$s pays %2$s'], { from: 'en-US', to: 'es', force: true });
    expect(spanish(result)).toEqual(['%2$s cobra de %1$s']);
    await expect(translator.correct([{ ...EN_ES, source: 'Hi {a}', target: 'Hola' }])).rejects.toThrow('is lost');
  });

  test('gives a language model notes, neighbours and close matches', async () => {
    const provider = fakeProvider({ reads: 'hints' });
    const translator = translatorOn(provider);
    await translator.correct([{ ...EN_ES, source: 'Delete the selected file', target: 'Borra el archivo elegido' }]);
    const bytes = Buffer.from('First line.\n\nDelete the selected folder\n\nLast line.');
    await translator.translateDocument({ name: 'a.txt', bytes }, EN_ES);
    await translator.translateTexts(
      [
        { text: 'Open', note: 'a verb' },
        { text: 'Open', note: 'a state' },
      ],
      EN_ES,
    );
    expect(provider.answered[0].texts[1]).toMatchObject({
      before: 'First line.',
      after: 'Last line.',
      examples: [{ source: 'Delete the selected file', target: 'Borra el archivo elegido' }],
    });
    expect(provider.answered[1].texts.map(({ note }) => note)).toEqual(['a verb', 'a state']);
  });
});

describe('a damaged answer', () => {
  const wordsOnly = (content, target) => [shout(plainText(content), target)];

  test('is asked for again', async () => {
    let answers = 0;
    const provider = fakeProvider({
      answer: (content, to) => (answers++ === 0 ? wordsOnly : shoutContent)(content, to),
    });
    const result = await translatorOn(provider).translateTexts(['Hi {a} there'], EN_ES);
    expect(spanish(result)).toEqual(['HI_es {a} THERE_es']);
    expect(result.report.warnings.filter(({ message }) => message.includes('piece'))).toEqual([]);
  });

  test('is replaced by its pieces, with a warning that the memory keeps', async () => {
    const translator = translatorOn(fakeProvider({ answer: wordsOnly }));
    for (const _ of [1, 2]) {
      const result = await translator.translateTexts(['Hi {a}, see <b>this</b>.'], EN_ES);
      expect(spanish(result)).toEqual(['HI_es {a}, SEE_es <b>THIS_es</b>.']);
      expect(result.report.warnings).toContainEqual(
        expect.objectContaining({ id: '0', message: expect.stringContaining('piece by piece') }),
      );
    }
  });

  test('is reported in the end, and not remembered', async () => {
    const provider = fakeProvider({ answer: () => [' '] });
    const translator = translatorOn(provider);
    const { report } = await translator.translateTexts(['Hi'], EN_ES);
    expect(report).toMatchObject({
      status: 'failed',
      failures: [{ id: '0', language: 'es', reason: expect.stringContaining('empty') }],
    });
    await translator.translateTexts(['Hi'], EN_ES);
    expect(provider.received).toHaveLength(4);
  });
});

describe('several providers', () => {
  const fails =
    (kind, when = () => true) =>
    (request) => {
      if (when(request)) throw new ProviderError(kind, `First is ${kind}.`);
    };

  test.each([
    ['a language', { supports: (_, target) => target !== 'fr' }, { first: ['es'], second: ['fr'] }],
    ['a spent quota', { before: fails('exhausted') }, { first: [], second: ['es', 'fr'] }],
    ['an outage', { before: fails('unavailable') }, { first: [], second: ['es', 'fr'] }],
    ['a missing key', { problem: () => 'No key.' }, { first: [], second: ['es', 'fr'] }],
    [
      'a refusal',
      { before: fails('refused', ({ targets }) => targets.includes('fr')) },
      { first: ['es'], second: ['fr'] },
    ],
  ])('hand on %s, and the report says who did what', async (_, flaw, expected) => {
    const providers = [fakeProvider({ name: 'first', ...flaw }), fakeProvider({ name: 'second' })];
    const { report } = await translatorOn(providers).translateTexts(['One', 'Two'], { from: 'en', to: ['es', 'fr'] });
    const done = report.providers.map(({ provider, languages }) => [provider, Object.keys(languages).sort()]);
    expect({ first: [], ...Object.fromEntries(done) }).toEqual(expected);
    expect(report.status).toBe('done');
  });

  test('can each be given a language', async () => {
    const [usual, special] = [fakeProvider(), fakeProvider({ name: 'special' })];
    await translatorOn(usual, { routes: { FR: special } }).translateTexts(['One'], { from: 'en', to: ['es', 'fr-CA'] });
    expect([usual.bought(), special.bought()]).toEqual([['es: One'], ['fr-CA: One']]);
  });
});

describe('documents', () => {
  function documents(files) {
    const written = {};
    const list = Object.entries(files).map(([name, text]) => ({
      input: bytesInput(name, text),
      output: (language) =>
        memoryOutput(name, (bytes) => {
          written[`${language}/${name}`] = bytes.toString();
        }),
    }));
    return { list, written };
  }

  test('share requests, and a bad one stops no other', async () => {
    const provider = fakeProvider();
    const { list, written } = documents({ 'a.txt': 'One\n', 'bad.json': '{\n"a": }', 'c.json': '{"k": "Two"}' });
    const report = await translatorOn(provider).translateDocuments(list, EN_ES);
    expect(written).toEqual({ 'es/a.txt': 'ONE_es\n', 'es/c.json': '{"k": "TWO_es"}' });
    expect(provider.received).toHaveLength(1);
    expect(report).toMatchObject({
      status: 'partial',
      failures: [{ file: 'bad.json', reason: expect.stringContaining('line 2') }],
    });
  });

  test('are not blamed for an abort that comes while they are written', async () => {
    const stop = new AbortController();
    const format = {
      read: async (_, { signal }) => ({
        segments: [{ id: '1', content: ['One'] }],
        write() {
          stop.abort();
          signal.throwIfAborted();
        },
      }),
    };
    const list = documents({ 'a.txt': '' }).list.map((document) => ({ ...document, format }));
    await expect(
      translatorOn(fakeProvider()).translateDocuments(list, { ...EN_ES, signal: stop.signal }),
    ).rejects.toMatchObject({ report: { status: 'failed', failures: [] } });
  });

  test.each([
    ['keep', { 'es/a.txt': 'GOOD_es\nPOISON_es', 'fr/a.txt': 'GOOD_fr\nPoison' }, 1],
    ['drop', { 'es/a.txt': 'GOOD_es\nPoison', 'fr/a.txt': 'GOOD_fr\nPoison' }, 2],
    ['fail', {}, 1],
  ])('with one refused text under %s', async (onFailure, expected, failed) => {
    const before = (request) => {
      if (request.targets.includes('fr') && holds(request, 'Poison')) throw new ProviderError('refused', 'No.');
    };
    const { list, written } = documents({ 'a.txt': 'Good\nPoison' });
    const job = translatorOn(fakeProvider({ before })).translateDocuments(list, {
      from: 'en',
      to: ['es', 'fr'],
      onFailure,
    });
    const report = await job.catch((error) => error.report);
    expect(written).toEqual(expected);
    expect(report.failures).toEqual([
      { file: 'a.txt', id: 'line 2', language: 'fr', code: 'provider-refused', reason: 'No.' },
    ]);
    expect(report.totals).toMatchObject({ segments: 4, failed, translated: 4 - failed });
  });

  test('of many windows come out whole and in order, in full requests, as planned', async () => {
    const provider = fakeProvider({ limits: { maxCharacters: 50_000, maxTexts: 1000 } });
    const text = Array.from({ length: 6000 }, (_, at) => `${at} ${'words'.repeat(20 + (at % 150))}`).join('\n\n');
    const { list, written } = documents({ 'long.txt': text });
    const translator = translatorOn(provider);
    const fractions = [];
    const estimate = await translator.planDocuments(list, EN_ES);
    expect(provider.received).toEqual([]);
    const report = await translator.translateDocuments(list, {
      ...EN_ES,
      onProgress: ({ fraction }) => fractions.push(fraction),
    });
    expect(written['es/long.txt'] === shout(text, 'es')).toBe(true);
    expect(report.spent).toMatchObject({ requests: estimate.requests, characters: estimate.characters });
    expect(estimate.requests).toBeLessThanOrEqual(estimate.lowerBound + 1);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
  });

  test('are each in the language that is detected', async () => {
    const provider = fakeProvider();
    const { list, written } = documents({
      'de.txt': 'Die Bibliothek öffnet jeden Morgen um neun Uhr und schließt am Abend.',
      'es.txt': 'La biblioteca abre todas las mañanas a las nueve y cierra por la tarde.',
    });
    const report = await translatorOn(provider).translateDocuments(list, { to: 'es' });
    expect(report.detected).toEqual({ 'de.txt': 'de', 'es.txt': 'es' });
    expect(provider.received.map(({ source }) => source)).toEqual(['de']);
    expect(written['es/es.txt']).toContain('La biblioteca');
    expect(report.warnings).toContainEqual(
      expect.objectContaining({ file: 'es.txt', message: expect.stringContaining('already') }),
    );
  });

  test.each([
    ['Hello', 'en'],
    ['Save', 'en'],
    ['Hola mundo', 'es'],
    ['Merci beaucoup', 'fr'],
  ])('as short as "%s" are taken for the likeliest language, with a warning', async (text, language) => {
    const report = await translatorOn(fakeProvider()).translateDocuments(documents({ 'a.txt': text }).list, {
      to: 'de',
    });
    expect(report.detected).toEqual({ 'a.txt': language });
    expect(report.warnings).toContainEqual(expect.objectContaining({ file: 'a.txt', code: 'language-guessed' }));
  });

  test('too short to tell are left to a provider that detects', async () => {
    const provider = fakeProvider({ detectsSource: true });
    await translatorOn(provider).translateTexts(['Chat'], { to: 'es' });
    expect(provider.received[0].source).toBeUndefined();
  });
});

describe('a job', () => {
  const many = Array.from({ length: 400 }, (_, at) => `Text number ${at}`);

  test('over its cost limit does not start, and one that retries cannot pass it', async () => {
    const provider = fakeProvider({ price: 1e6, answer: () => undefined });
    await expect(translatorOn(provider).translateTexts(['Hello'], { ...EN_ES, maxCost: 4 })).rejects.toThrow(
      'would cost $5.00',
    );
    expect(provider.received).toEqual([]);
    await expect(translatorOn(provider).translateTexts(['Hello'], { ...EN_ES, maxCost: 7 })).rejects.toThrow(
      'one more request could cost',
    );
    expect(provider.received).toHaveLength(1);
    const priceless = fakeProvider({ price: undefined });
    await expect(translatorOn(priceless).translateTexts(['Hello'], { ...EN_ES, maxCost: 7 })).rejects.toThrow(
      'price of fake is unknown',
    );
  });

  test('is planned with the time that its quota needs', async () => {
    const estimate = await translatorOn(fakeProvider(), { quota: '2000/min' }).planTexts(many, EN_ES);
    expect(estimate).toMatchObject({ characters: 5890, lowerBound: 8, seconds: 120 });
  });

  test('that is aborted keeps what it paid for', async () => {
    const stop = new AbortController();
    const provider = fakeProvider({ before: (_, number) => number === 3 && stop.abort() });
    const translator = translatorOn(provider, { concurrency: 2 });
    await expect(translator.translateTexts(many, { ...EN_ES, signal: stop.signal })).rejects.toMatchObject({
      name: 'JobError',
      report: { status: 'failed' },
    });
    expect(provider.received.length).toBeLessThanOrEqual(4);
    await translator.translateTexts(many, EN_ES);
    expect(provider.bought()).toHaveLength(many.length);
  });

  test('for a language that no provider has is refused before it reads', async () => {
    const translator = translatorOn(fakeProvider({ supports: (_, target) => target === 'es' }));
    await expect(translator.translateTexts(['Hi'], { to: 'sw' })).rejects.toThrow(
      'no translation into Swahili (sw) with fake',
    );
  });
});
