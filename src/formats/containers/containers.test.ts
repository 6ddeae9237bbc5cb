import { strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { dictionary, localize } from '../../../test/support/locale.ts';
import { docx, textsOf } from '../../../test/support/office.ts';
import { epub, notebook, partOf, zip } from '../../../test/support/packages.ts';
import { bytesInput } from '../kit/input.ts';
import { readArchive } from '../kit/zip/archive.ts';
import { chooseFormat } from '../registry.ts';

const CHAPTER = 'book/text/café.xhtml';

describe('a book', () => {
  it('has its chapters, contents, title and language translated, and its author left', async () => {
    const { bytes, segments } = await localize(
      'a.epub',
      epub('<p>It&rsquo;s <code>log.txt</code></p>', { version: 2 }),
    );
    expect(partOf(bytes, CHAPTER)).toMatch(/xml:lang="ru".*<p>IT&rsquo;S <code>log.txt<\/code><\/p>/);
    expect(partOf(bytes, 'book/toc.ncx')).toContain('THE CROSSING');
    expect(partOf(bytes, 'book/content.opf')).toMatch(/FERRY TALES.*The harbour office.*<dc:language>ru</);
    expect(segments[0].id).toBe(`${CHAPTER}, line 2`);
  });

  it('sends a word with a drop cap whole, and gives the translation one', async () => {
    const translate = dictionary({ 'Why not?': '¿Por qué no?' });
    const { bytes } = await localize('a.epub', epub('<p><span class="cap">W</span>hy not?</p>'), { translate });
    expect(partOf(bytes, CHAPTER)).toContain('<p><span class="cap">¿P</span>or qué no?</p>');
  });

  it('turns for a language that runs from right to left', async () => {
    const { bytes } = await localize('a.epub', epub('<p>Hello</p>'), { target: 'he' });
    expect(partOf(bytes, CHAPTER)).toContain('<html dir="rtl"');
    expect(partOf(bytes, 'book/content.opf')).toContain('<spine page-progression-direction="rtl"');
  });

  it('can keep each source before its translation, with no id or picture twice', async () => {
    const source = 'A <em id="e">big</em> <img src="a.png" alt=""/> boat';
    const { bytes } = await localize('a.epub', epub(`<p>${source}</p>`), { options: { bilingual: true } });
    expect(partOf(bytes, CHAPTER)).toMatch(
      new RegExp(`<p>${source} <span [^>]*lang="ru"[^>]*>A <em>BIG</em> +BOAT</span></p>`),
    );
    expect(partOf(bytes, 'book/content.opf')).toMatch(/Ferry tales \/ FERRY TALES.*>en<.*<dc:language>ru</);
  });

  it('is refused if its chapters are encrypted, but not for an obfuscated font', async () => {
    const encrypting = (uri) =>
      epub('<p>Hello</p>', { more: { 'META-INF/encryption.xml': `<e><CipherReference URI="${uri}"/></e>` } });
    await expect(localize('a.epub', encrypting(CHAPTER))).rejects.toMatchObject({ code: 'encrypted-file' });
    expect((await localize('a.epub', encrypting('book/font.otf'))).sent).toContain('Hello');
  });

  it('names a chapter that is not well-formed', async () => {
    await expect(localize('a.epub', epub('<p>Hello'))).rejects.toThrow(`a.epub/${CHAPTER}:2:`);
  });
});

describe('a notebook', () => {
  it('has only its Markdown translated, and keeps its layout and its links to headings', async () => {
    const cells = (heading, link) =>
      notebook(['markdown', [`${heading}\n`, '\n', '`x`']], ['code', ['# High tide']], ['markdown', link]);
    const { text } = await localize('a.ipynb', cells('## High tide', '[up](#High-tide)'));
    expect(text).toBe(cells('## HIGH TIDE <a id="High-tide"></a>', '[UP](#High-tide)'));
  });

  it.each([
    ['syntax-error', '{"cells": [}'],
    ['wrong-format', '{"worksheets": []}'],
    ['nested-too-deep', '['.repeat(100_000)],
  ])('is refused as %s', async (code, text) => {
    await expect(localize('a.ipynb', text)).rejects.toMatchObject({ code });
  });
});

describe('a zip archive', () => {
  it('has its documents translated, and names what is copied', async () => {
    const copied = {
      'run.sh': 'echo hello',
      'inner.zip': zip({ 'a.txt': 'hello' }),
      'package.json': '{"a":"b"}',
      '__MACOSX/._a.txt': 'x',
    };
    const source = zip({ 'a.txt': 'hello', 'A.txt': 'other', 'deep/b.docx': docx(['hello']), ...copied });
    const { bytes, warnings } = await localize('a.zip', source);
    const [before, after] = [unzipSync(source), unzipSync(bytes)];
    expect([partOf(bytes, 'a.txt'), partOf(bytes, 'A.txt'), textsOf(after['deep/b.docx'])]).toEqual([
      'HELLO',
      'OTHER',
      ['HELLO'],
    ]);
    for (const name of Object.keys(copied)) expect(after[name]).toEqual(before[name]);
    expect(warnings).toEqual(['2 files in it are copied without translation (.sh, .zip).']);
  });

  it('keeps the modes of its files, and does not translate a link', async () => {
    const unix = (text, mode) => [strToU8(text), { os: 3, attrs: mode * 2 ** 16 }];
    const { bytes } = await localize(
      'a.zip',
      zipSync({ 'a.txt': unix('hello', 0o100755), 'b.txt': unix('a.txt', 0o120777) }),
    );
    expect((await readArchive(bytes, '')).map(({ attributes }) => attributes >>> 16)).toEqual([0o100755, 0o120777]);
    expect(partOf(bytes, 'b.txt')).toBe('a.txt');
  });

  it('is written whole when its members fill several documents', async () => {
    const lines = (word) => Array.from({ length: 1500 }, (_, at) => `${word} ${at}.\n`).join('');
    const { bytes } = await localize(
      'a.zip',
      zip({ 'a.txt': lines('one'), 'b.txt': lines('two'), 'c.txt': lines('six') }),
    );
    expect(['a', 'b', 'c'].map((name) => partOf(bytes, `${name}.txt`))).toEqual(['ONE', 'TWO', 'SIX'].map(lines));
  });

  it('names a member that is damaged', async () => {
    await expect(localize('a.zip', zip({ 'en.json': '{' }))).rejects.toThrow('a.zip/en.json:1:');
  });

  it('is passed over in a folder unless it holds a document', async () => {
    const listed = async (parts) => (await chooseFormat(bytesInput('a.zip', zip(parts)), { listed: true }))?.name;
    expect([await listed({ 'a.png': 'x' }), await listed({ 'a.md': 'x' })]).toEqual([undefined, 'zip']);
  });
});
