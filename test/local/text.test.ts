// What happens to a text around the model, on a generated Marian model that rewrites each letter in its place.
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { compact, plainText } from '../../src/core/segment.ts';
import { findDamage } from '../../src/core/structure.ts';
import { inDirection, loadModel } from '../../src/providers/local/loaded-model.ts';
import { convertModel } from '../../src/providers/local/model-files.ts';
import { openRuntime } from '../../src/providers/local/network/runtime.ts';
import { findSentences } from '../../src/providers/local/text/sentences.ts';
import { readSource } from '../../src/providers/local/text/source.ts';
import { translateContents } from '../../src/providers/local/translate.ts';
import { folder } from '../support/command.ts';
import { cipherModel, shifted } from '../support/models/generate.ts';

process.env.ORT_DISABLE_TELEMETRY = '1';

let model;
beforeAll(async () => {
  const converted = folder();
  const facts = await convertModel(await cipherModel(folder(), (letter) => shifted(letter, 1)), converted);
  model = inDirection(await loadModel(await openRuntime({ threads: 1 }), converted, facts), 'en', 'es', { beams: 2 });
});

const [open, close, word, lineBreak, mark] = ['open', 'close', 'word', 'break', 'mark'].map((kind) => (id) => ({
  kind,
  id,
}));
const translate = async (content, by = model) => (await translateContents(by, [content]))[0];

/** A model that gives these answers in turn, each aligned evenly with its source. `shown` is what it was asked. */
function answering(answers, confidence = 0.9) {
  const shown = [];
  const answer = ({ source }) => {
    shown.push(
      source
        .map((id) => model.tokenizer.textOf(id))
        .join('')
        .trim(),
    );
    const tokens = model.tokenizer.encode(answers[Math.min(shown.length, answers.length) - 1]).map(({ id }) => id);
    const attention = tokens.map((_, step) =>
      Float32Array.from(source, (_, at) => Number(at === Math.floor((step * source.length) / tokens.length))),
    );
    return { tokens, attention, confidence, isComplete: true };
  };
  return { ...model, shown, search: async (prompts) => prompts.map(answer) };
}

describe('sentences', () => {
  const cut = (content, language = 'en', fits = (_) => true) => {
    const source = readSource([content].flat(), () => true);
    return findSentences(source, language, fits).map(({ start, end }) => source.text.slice(start, end));
  };

  test.each([
    ['Dr. Smith left at 5 p.m. on Monday.|Did he?|"Yes!" he said.'],
    ['It is made in the U.S.|The U.S. Navy buys it, e.g. from J. R. Hall.'],
    ['See No. 5, or version 2.1.|I said nothing.|thanks for asking.|really'],
    ['Er kam am 3. Mai, z.B. mit dem Boot.|Dann ging er.', 'de'],
  ])('%s', (marked, language = 'en') => expect(cut(marked.replaceAll('|', ' '), language)).toEqual(marked.split('|')));

  test('end without a space in Japanese', () =>
    expect(cut('船が出ます。急いで！', 'ja')).toEqual(['船が出ます。', '急いで！']));

  test('run over a line break, unless the line stands alone', () => {
    expect(cut(['We are going to', lineBreak(1), 'Paris'])).toEqual(['We are going to Paris']);
    expect(cut(['Kind regards', lineBreak(1), 'The harbour'])).toEqual(['Kind regards', 'The harbour']);
  });

  test('that are too long are cut between clauses', () => {
    const fits = (sentence) => sentence.length < 40;
    expect(cut('The boat leaves at noon today, and it comes back at six.', 'en', fits)).toEqual([
      'The boat leaves at noon today,',
      'and it comes back at six.',
    ]);
  });
});

test.each([
  ['🎉 Go to the pier 👩‍👩‍👧 now ✅'],
  ['The Acme™ hall has 25 m², or ~5 rooms.'],
  ['Go to File → Save, or press a|b.'],
  ['* See {the} list'],
])('%s keeps what the vocabulary lacks', async (text) => {
  expect(await translate([text])).toEqual({ content: [shifted(text, 1)], warning: undefined });
});

test('a word with a letter that the vocabulary lacks stays whole', async () => {
  expect((await translate(['Go to Łódź and 北京 by boat.'])).content).toEqual([
    `${shifted('Go to', 1)} Łódź ${shifted('and 北京 by boat.', 1)}`,
  ]);
});

test('formatting, breaks and placeholders stay with their words', async () => {
  const content = [
    'Buy ',
    open(1),
    'two ',
    open(2),
    word(3),
    close(2),
    ' tickets',
    close(1),
    ' at the',
    lineBreak(4),
    mark(5),
    'desk.',
    open(6),
    '7',
    close(6),
    ' Go.',
  ];
  expect((await translate(content)).content).toEqual(
    content.map((inline) => (typeof inline === 'string' ? shifted(inline, 1) : inline)),
  );
});

test('no arrangement of codes is damaged, and no symbol is lost', async () => {
  const text = fc.constantFrom('boat', 'The pier', ' ', ' ', '. ', ', ', '?', '42', '→', '™', 'é', '"', '\u00A0');
  const { nodes } = fc.letrec((tie) => ({
    nodes: fc.array(fc.oneof({ maxDepth: 3 }, text, text, text, fc.constantFrom(word, lineBreak, mark), tie('nodes')), {
      maxLength: 5,
    }),
  }));
  const contents = fc.sample(nodes, 300).map((tree) => {
    let id = 0;
    const flatten = (node, own = ++id) =>
      Array.isArray(node)
        ? [open(own), ...node.flatMap((child) => flatten(child)), close(own)]
        : [node.call ? node(own) : node];
    return compact(['Go ', ...tree.flatMap((node) => flatten(node))]);
  });
  const symbolsOf = (content) => [...plainText(content).replace(/[^→™é]/g, '')].sort();
  for (const [at, { content }] of (await translateContents(model, contents)).entries()) {
    const found = content && [findDamage(contents[at], content), symbolsOf(content)];
    expect(found, JSON.stringify(contents[at])).toEqual([undefined, symbolsOf(contents[at])]);
  }
});

describe('a label', () => {
  test.each([
    ['Save', 'guardar.', 'Guardar'],
    ['save', 'Guardar', 'guardar'],
    ['SAVE NOW', 'Guardar ya', 'GUARDAR YA'],
    ['Name:', 'Nombre', 'Nombre:'],
    ['Name:', 'Nom :', 'Nom :'],
    ['Save as…', 'Guardar como...', 'Guardar como…'],
    ['Phone', 'iPhone', 'iPhone'],
    ['FAQ', 'Preguntas muy frecuentes', 'Preguntas muy frecuentes'],
    ['We apologise', 'Nous nous excusons', 'Nous nous excusons'],
  ])('%s, answered by %s, is %s', async (label, answer, wanted) => {
    expect(await translate([label], answering([answer]))).toEqual({ content: [wanted], warning: undefined });
  });

  test('that runs on is tried again with a full stop', async () => {
    const scripted = answering(['Archivo de archivo de archivo', 'Archivo.']);
    expect(await translate(['File'], scripted)).toEqual({ content: ['Archivo'], warning: undefined });
    expect(scripted.shown).toEqual(['File', 'File.']);
  });

  test('that runs on again is cut short, with a warning', async () => {
    const result = await translate(['File'], answering(['Archivo de archivo de archivo']));
    expect(result).toMatchObject({ content: ['Archivo'], warning: { code: 'low-confidence' } });
  });
});

test('a sentence of very many placeholders is cut to fit the model', async () => {
  const content = Array.from({ length: 150 }, (_, at) => ['go ', word(at + 1), ' '])
    .flat()
    .slice(0, -1);
  const result = await translate(compact(content));
  expect([findDamage(compact(content), result.content), result.warning]).toEqual([undefined, undefined]);
});

test('a term is left to the model, then shown translated, then hidden', async () => {
  const term = { kind: 'term', source: 'ferry', target: 'transbordador' };
  const scripted = answering(['Toma el ferri.', 'Toma el transbordo.', 'Toma el X1.']);
  expect((await translate(['Take the ', term, '.'], scripted)).content).toEqual(['Toma el ', term, '.']);
  expect(scripted.shown).toEqual(['Take the ferry.', 'Take the transbordador.', 'Take the X1.']);
});

test('a placeholder before a plural is shown as a number', async () => {
  const scripted = answering(['X1 tiene 26 billetes.']);
  const { content } = await translate([word(1), ' has ', word(2), ' tickets.'], scripted);
  expect([scripted.shown, content]).toEqual([['X1 has 26 tickets.'], [word(1), ' tiene ', word(2), ' billetes.']]);
});

test('a placeholder that the model always drops is put back, with a warning', async () => {
  const result = await translate(['Thanks, ', word(1), ', and bye.'], answering(['Gracias, y adios.']));
  expect(result).toMatchObject({
    content: ['Gracias ', word(1), ', y adios.'],
    warning: { code: 'placeholder-guessed' },
  });
});

test("the model's low confidence is a warning", async () => {
  expect((await translate(['It is late.'], answering(['Es tarde.'], 0.2))).warning.code).toBe('low-confidence');
});
