// XML and container formats through the command and Apertium, then through the programs that they are meant for.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { unzipSync } from 'fflate';
import { describe, expect, it, onTestFinished } from 'vitest';
import { folder, wordferry } from './support/command.ts';
import { convert } from './support/libreoffice.ts';
import { textsOf } from './support/office.ts';
import { epub, notebook, odf, ods, partOf, slide } from './support/packages.ts';

const INTO_SPANISH = ['--provider', 'apertium', '--from', 'en', '--to', 'es'];
const run = async (cwd, command, ...args) => (await promisify(execFile)(command, args, { cwd })).stdout;
const read = (...path) => readFileSync(join(...path));

async function translated(files, ...flags) {
  const cwd = folder(Object.fromEntries(Object.entries(files).map(([name, data]) => [`in/${name}`, data])));
  const { code, stderr } = await wordferry([...INTO_SPANISH, '-f', 'in', '-o', '{path}', ...flags], { cwd });
  expect(code, stderr).toBe(0);
  return cwd;
}

const LETTER = odf(
  'text',
  '<text:p>The <text:span text:style-name="Bold">red</text:span> house<text:note text:note-class="footnote"><text:note-citation>1</text:note-citation><text:note-body><text:p>The dog</text:p></text:note-body></text:note></text:p>',
  { header: 'The city' },
);
const TALK = odf('presentation', slide('Opening', 'The children eat bread'));
// The stored results are wrong, so right ones show that LibreOffice calculated them.
const FRUIT = ods([
  ['Water', 3, 'Water', ['VLOOKUP([.C1];[.A1:.B2];2;0)', 0]],
  ['Bread', 5, 'Milk', ['COUNTIF([.C1:.C2];"Milk")', 0]],
]);

it('writes OpenDocument files that LibreOffice shows and calculates', async () => {
  const cwd = await translated({ 'letter.odt': LETTER, 'talk.odp': TALK, 'fruit.ods': FRUIT });
  for (const name of ['letter.odt', 'talk.odp', 'fruit.ods']) await convert(cwd, 'pdf', [name]);
  const shown = async (name) =>
    (await run(cwd, 'pdftotext', '-layout', `converted/${name}.pdf`, '-')).replace(/\s+/g, ' ');
  expect(await shown('letter')).toMatch(/La ciudad La casa.*roja.* El perro/);
  expect(await shown('talk')).toContain('Los niños comen pan');
  expect(await shown('fruit')).toMatch(/Agua 3 ?Agua 3 Pan 5 ?Milk 1/);
});

it('writes books that EPUBCheck accepts, also bilingual ones', async () => {
  const body = '<h1>The red house</h1><ul><li>The <em id="dog">big</em> dog &amp; the cat</li></ul>';
  const [plain, bilingual] = await Promise.all([
    translated({ 'two.epub': epub(body, { version: 2 }) }),
    translated({ 'three.epub': epub(body) }, '--bilingual'),
  ]);
  expect(partOf(read(plain, 'two.epub'), 'book/text/café.xhtml')).toContain('<h1>La casa roja</h1>');
  for (const book of [join(plain, 'two.epub'), join(bilingual, 'three.epub')]) {
    const report = await run(plain, 'java', '-XX:TieredStopAtLevel=1', '-jar', '/usr/share/java/epubcheck.jar', book);
    expect(report).toContain('No errors or warnings detected');
  }
}, 240_000);

it('writes a notebook that nbformat accepts', async () => {
  const cwd = await translated({
    'a.ipynb': notebook(['markdown', ['# The red house\n', 'The dog.']], ['code', ['1']]),
  });
  const program = 'import nbformat; n = nbformat.read("a.ipynb", 4); nbformat.validate(n); print(n.cells[0].source)';
  expect(await run(cwd, '/usr/bin/python3', '-c', program)).toBe('# La casa roja\nEl perro.\n');
});

describe('old Office formats', () => {
  const rtf = (content) => String.raw`{\rtf1\ansi ${content}\par}`;

  it('are translated into the modern ones', async () => {
    const old = folder({ 'letter.odt': LETTER, 'talk.odp': TALK, 'fruit.ods': FRUIT });
    const files = { 'note.rtf': rtf('The dog') };
    for (const [source, name] of [
      ['letter.odt', 'letter.doc'],
      ['talk.odp', 'talk.ppt'],
      ['fruit.ods', 'fruit.xls'],
    ]) {
      await convert(old, name.slice(-3), [source]);
      files[name] = read(old, 'converted', name);
    }
    const cwd = await translated(files);
    expect(textsOf(read(cwd, 'note.docx'))).toEqual(['El perro']);
    expect(textsOf(read(cwd, 'letter.docx'))[0]).toMatch(/La casa.*roja/);
    expect(partOf(read(cwd, 'talk.pptx'), 'ppt/slides/slide1.xml')).toContain('Los niños comen pan');
    expect(partOf(read(cwd, 'fruit.xlsx'), 'xl/sharedStrings.xml')).toContain('Agua');
  }, 240_000);

  it('do not draw in the files and addresses that they link to', async () => {
    const requests = [];
    const server = createServer((request, response) => response.end(requests.push(request.url) && '')).listen(
      0,
      '127.0.0.1',
    );
    onTestFinished(() => server.close());
    await once(server, 'listening');
    const picture = join(folder(), 'private.png');
    writeFileSync(picture, readFileSync('docs/images/translate.png'));
    const link = (name, address) => String.raw`{\field{\*\fldinst ${name} "${address}"}{\fldrslt shown}}`;
    const spellings = ['INCLUDEPICTURE', 'includepicture', String.raw`\'49NCLUDE{\*\x y}PICTURE`];
    const links = [
      link('INCLUDEPICTURE', `http://127.0.0.1:${server.address().port}/a.png`),
      link('HYPERLINK', 'https://example.com/tides'),
      ...spellings.map((name) => link(name, pathToFileURL(picture))),
    ].join(' ');
    const cwd = await translated({ 'note.rtf': rtf(`The dog ${links}`) });
    expect([requests, Object.keys(unzipSync(read(cwd, 'note.docx'))).filter((name) => name.includes('media'))]).toEqual(
      [[], []],
    );
    expect(partOf(read(cwd, 'note.docx'), 'word/_rels/document.xml.rels')).toContain('https://example.com/tides');
  });

  it('are refused with the way out where LibreOffice is missing', async () => {
    const cwd = folder({ 'note.rtf': rtf('The dog') });
    const { code, stderr } = await wordferry([...INTO_SPANISH, '-f', 'note.rtf', '-o', 'note.docx'], {
      cwd,
      env: { WORDFERRY_SOFFICE: 'none' },
    });
    expect([code, stderr]).toEqual([2, expect.stringContaining('Install that, or save the file as .docx')]);
  });
});

it("keeps a project's files up to date, and a person's wording in a resx file", async () => {
  const resx = (...texts) =>
    `<root>${texts.map((text, at) => `<data name="k${at}"><value>${text}</value></data>`).join('')}</root>`;
  const cwd = folder({
    'app/wordferry.yaml':
      'from: en\nto: es\nprovider: apertium\nfiles:\n  - { input: en, output: "{lang}/{path}" }\n  - { input: data.xml, output: "data.{lang}.xml", xmlRules: rules.its }\n',
    'app/rules.its':
      '<rules xmlns="http://www.w3.org/2005/11/its" version="2.0"><translateRule selector="//b" translate="no"/></rules>',
    'app/data.xml': '<d><a>The dog</a><b>The cat</b></d>',
    'app/en/Strings.resx': resx('The dog'),
    'app/en/letter.odt': LETTER,
    'app/en/pom.xml': '<project><name>The red house</name></project>',
  });
  const sync = (...flags) => wordferry(['--config', 'app/wordferry.yaml', ...flags], { cwd });
  expect((await sync()).stderr).toMatch(/left out.*pom\.xml/);
  expect(read(cwd, 'app/data.es.xml').toString()).toBe('<d><a>El perro</a><b>The cat</b></d>');
  expect((await sync('--check')).code).toBe(0);

  writeFileSync(join(cwd, 'app/es/Strings.resx'), resx('El can'));
  writeFileSync(join(cwd, 'app/en/Strings.resx'), resx('The dog', 'The city'));
  expect((await sync('--check')).code).toBe(1);
  await sync();
  expect(read(cwd, 'app/es/Strings.resx').toString()).toBe(resx('El can', 'La ciudad'));
  expect((await sync('--check')).code).toBe(0);
});
