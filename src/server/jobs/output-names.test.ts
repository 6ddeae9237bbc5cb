import { posix } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { COLUMNS, nameOutputs, outputUri } from './output-names.ts';

const namesOf = (kind, uris) =>
  nameOutputs(
    kind,
    uris.map((uri) => ({ uri, extension: posix.extname(uri) })),
  ).map((names) => COLUMNS.map((column) => outputUri('', names[column], 'es')));

it("gives Google's documented names", () => {
  expect(namesOf('text', ['gs://a/b/c.html'])).toEqual([
    [
      'a_b_c_es_translations.html',
      'a_b_c_es_errors.html',
      'a_b_c_es_glossary_translations.html',
      'a_b_c_es_glossary_errors.html',
    ],
  ]);
  expect(namesOf('document', ['gs://a/b/c.docx'])).toEqual([
    [
      'a_b_c_es_translation.docx',
      'a_b_c_es_errors.txt',
      'a_b_c_es_glossary_translation.docx',
      'a_b_c_es_glossary_translation.txt',
    ],
  ]);
});

it("numbers a name that is taken, but never with another file's own", () => {
  const names = namesOf('text', ['gs://a/b/c.txt', 'gs://a/b_c.txt', 'gs://a/b_c_2.txt']).map(
    ([translations]) => translations,
  );
  expect(names).toEqual(['a_b_c_es_translations.txt', 'a_b_c_3_es_translations.txt', 'a_b_c_2_es_translations.txt']);
});

it('never gives one name twice, nor one too long for a disk', () => {
  const part = fc.constantFrom('a', 'A', 'a_a', 'a_2', 'é'.repeat(100));
  const uri = fc
    .tuple(fc.array(part, { minLength: 1, maxLength: 3 }), fc.constantFrom('txt', 'docx', 'pdf', 'tsv'))
    .map(([parts, extension]) => `gs://b/${parts.join('/')}.${extension}`);
  fc.assert(
    fc.property(
      fc.constantFrom('text', 'document'),
      fc.uniqueArray(uri, { maxLength: 30, size: 'max' }),
      (kind, uris) => {
        const names = namesOf(kind, uris).flat();
        expect(new Set(names.map((name) => name.toLowerCase())).size).toBe(names.length);
        for (const name of names) expect(Buffer.byteLength(name)).toBeLessThanOrEqual(255);
      },
    ),
  );
});
