import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compact, plainText } from '../../../core/segment.ts';
import { findDamage } from '../../../core/structure.ts';
import { balanced, cut } from '../../../engine/repair/cut.ts';
import { alignPhrases } from './align.ts';
import { Phrase } from './phrase.ts';

const [open, close, word, gap] = ['open', 'close', 'word', 'break'].map((kind) => (id) => ({ kind, id }));

const texts = fc.constantFrom('one', 'two words', ' ', '\n  ', '{x}', '<b>', '</b>', '<i>', '</i>', '. ', '😀', '字');
const { nodes } = fc.letrec((tie) => ({
  nodes: fc.array(
    fc.oneof(
      { maxDepth: 3 },
      texts,
      texts,
      fc.constantFrom({ kind: 'word' }, { kind: 'mark' }, { kind: 'break' }),
      tie('nodes'),
    ),
    { maxLength: 6 },
  ),
}));
const contents = nodes.map((tree) => {
  let id = 0;
  const flat = (node) => {
    if (typeof node === 'string') return [node];
    const own = ++id;
    return Array.isArray(node) ? [open(own), ...node.flatMap(flat), close(own)] : [{ ...node, id: own }];
  };
  return compact(tree.flatMap(flat));
});

test('texts that differ only in placeholders and edges are one phrase', () => {
  const phrases = ['Hello {first}', '  Hello %s\n', '<b>Hello {{second}}</b>'].map(
    (text) => new Phrase([text]).content,
  );
  expect(phrases).toEqual(Array(3).fill(['Hello ', word(1)]));
});

test('placeholders follow their codes to a new place', () => {
  const phrase = new Phrase([' {a} sent <b>files</b> to {b}\n']);
  const answer = [word(3), ' got ', open(2), 'stuff', close(2), ' from ', word(1)];
  expect(phrase.restore(answer)).toEqual([' {b} got <b>stuff</b> from {a}\n']);
  expect(phrase.labels()).toEqual({ 1: '{a}', 2: '<b>', 3: '{b}' });
});

test('any content comes back from its phrase as it was', () => {
  fc.assert(
    fc.property(contents, (content) => {
      const phrase = new Phrase(content);
      expect(phrase.restore(phrase.content)).toEqual(content);
      if (/\p{L}/u.test(plainText(phrase.content))) expect(findDamage(phrase.content, phrase.content)).toBeUndefined();
    }),
    { numRuns: 2000 },
  );
});

test("a person's translation is bound to the source's placeholders by name", () => {
  expect(alignPhrases(['{a} follows {b}'], ['{b} precede a {a}']).target).toEqual([word(2), ' precede a ', word(1)]);
  expect(alignPhrases(['{a} follows {b}'], ['{a} sigue'])).toContain('lost');
});

const upTo = (size) => ({ fits: (piece) => plainText(piece).length <= size, endsParagraph: (id) => id === 1 });

test('a cut falls at a paragraph, else a sentence, else a word', () => {
  expect(cut(['One. Two.', gap(1), 'Three. Four.'], upTo(20)).map(plainText)).toEqual(['One. Two. ', 'Three. Four.']);
  expect(cut(['One two. Three four five.'], upTo(20)).map(plainText)).toEqual(['One two. ', 'Three four five.']);
  expect(cut(['one two three four'], upTo(10)).map(plainText)).toEqual(['one two ', 'three four']);
});

test('a cut never falls inside a grapheme', () => {
  const family = '👨‍👩‍👧';
  expect(cut([family.repeat(3)], upTo(12)).map(plainText)).toEqual([family, family, family]);
});

test('the pieces of any content fit, and join to it', () => {
  fc.assert(
    fc.property(contents, fc.integer({ min: 4, max: 30 }), (content, size) => {
      const pieces = cut(content, upTo(size));
      expect(compact(pieces.flatMap(balanced).flat())).toEqual(content);
      for (const piece of pieces) expect(plainText(piece).length).toBeLessThanOrEqual(size);
    }),
    { numRuns: 500 },
  );
});
