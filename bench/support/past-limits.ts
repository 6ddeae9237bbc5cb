// For each limit that the docs state for a file, a file just past it.
import { strToU8, unzipSync, zipSync } from 'fflate';
import { docx, fieldStart, paragraph, withParts, xlsx } from '../../test/support/office.ts';
import { nestedForms, nestedPages, pdf, text } from '../../test/support/pdf/make.ts';

const MB = 2 ** 20;

export interface PastLimit {
  readonly file: string;
  /** The start of the command that reads it. Default: one that translates it. */
  readonly command?: string;
  /** Its content, or the size of a sparse file. */
  readonly content: number | (() => string | Uint8Array);
  readonly reason: RegExp;
  /** For a limit that only parsing meets: a file just within it, whose reading the refusal may take as long as. */
  readonly within?: () => string;
}

const GLOSSARY = 'glossary check';
const IMPORT = 'memory import';
const CONFIG = '--provider pseudo --to es Hello --config';

function tooLarge(megabytes: number, extensions: string, command?: string): PastLimit[] {
  const reason = new RegExp(`the limit for its format is ${megabytes.toLocaleString('en')} MB`);
  return extensions.split(' ').map((end) => ({ file: `large.${end}`, command, content: megabytes * MB + 1, reason }));
}

const past = (file: string, reason: RegExp, content: PastLimit['content'], command?: string): PastLimit => ({
  file,
  reason,
  content,
  command,
});
/** `make` gives a file of that many repeats. The limit allows `most` of them, and the file has `excess` more. */
const parsed = (
  file: string,
  reason: RegExp,
  most: number,
  excess: number,
  make: (count: number) => string,
): PastLimit => ({
  ...past(file, reason, () => make(most + excess)),
  within: () => make(most),
});
const lines = (count: number, line: (at: number) => string): string =>
  Array.from({ length: count }, (_, at) => line(at)).join('');
const nested = (depth: number, open: string, inner: string, close: string): string =>
  open.repeat(depth) + inner + close.repeat(depth);
const deepXml = (root: string) => (): string => `<${root}>${nested(256, '<g>', 'Deep', '</g>')}</${root}>`;
const cue = '00:00:01,000 --> 00:00:02,000\nHello.\n\n';

/** A Word file with more parts, which declare these sizes. Nothing is unpacked before all sizes are checked. */
function withPartsOf(sizes: readonly number[]): Uint8Array {
  const parts = sizes.map((_, at) => [`media/${at}`, strToU8('x')]);
  const zip = Buffer.from(zipSync({ ...unzipSync(docx(['Hello'])), ...Object.fromEntries(parts) }));
  let record = zip.length;
  for (const size of sizes) {
    record = zip.lastIndexOf('PK\x01\x02', record - 1, 'latin1');
    zip.writeUInt32LE(size, record + 24);
  }
  return zip;
}

export const PAST_LIMITS: readonly PastLimit[] = [
  ...tooLarge(4, 'md mdx'),
  ...tooLarge(10, 'yaml'),
  ...tooLarge(5, 'ftl toml ini php js'),
  ...tooLarge(20, 'html srt vtt ass rst adoc xml'),
  ...tooLarge(100, 'json po xlf strings xcstrings properties docx pptx xlsx'),
  ...tooLarge(1024, 'pdf'),
  ...tooLarge(100, 'csv xlsx tmx tbx', GLOSSARY),
  ...tooLarge(16, 'yaml', GLOSSARY),
  ...tooLarge(1, 'yaml', CONFIG),

  past(
    'android.xml',
    /format is 100 MB/,
    () => `<resources><string name="a">${'a'.repeat(100 * MB)}</string></resources>`,
  ),
  past('long-row.csv', /longer than 4 million/, () => `name\n${'a'.repeat(4_000_001)}\n`),
  past('long-row.tsv', /longer than 4 million/, () => `name\n${'a'.repeat(4_000_001)}\n`),
  past('deep.html', /deeper than 1000/, () => nested(1001, '<div>', 'Deep', '</div>')),
  past('texts.html', /more than 200,000 texts/, () => '<p>Hello</p>\n'.repeat(200_001)),
  past('paragraph.html', /more than 1,000,000 tags/, () => `<p>${'<b></b>'.repeat(500_001)}`),
  past('deep.md', /deeper than 100/, () => `${'> '.repeat(101)}Deep`),
  past('delimiters.md', /more than 4,000 of/, () => 'a_b '.repeat(4001)),
  past('marks.md', /more than 200,000 words and marks/, () => '&amp;'.repeat(66_668)),
  past('table.md', /more than 20,000 lines/, () => `|a|b|\n|-|-|\n${'|cat|dog|\n'.repeat(20_001)}`),
  parsed('lines.md', /more than 200,000 texts/, 200_000, 1, (count) => 'Hello\n\n'.repeat(count)),
  parsed('texts.md', /more than 200,000 texts/, 100_000, 1, (count) => '<p>a</p><p>b</p>\n\n'.repeat(count)),
  past('texts.srt', /more than 200,000 texts/, () => cue.repeat(200_001)),
  past('texts.vtt', /more than 200,000 texts/, () => `WEBVTT\n\n${cue.replaceAll(',', '.').repeat(200_001)}`),
  past('long-cue.srt', /cue is longer than 100,000/, () => cue.replace('Hello.', 'a'.repeat(100_001))),
  past('lines.srt', /more than 1,500,000 lines and tags/, () => cue.replace('Hello.', 'a\n'.repeat(997)).repeat(1501)),
  past('lines.rst', /more than 1,000,000 lines and cells/, () => 'a\n'.repeat(1_000_001)),
  past('long-paragraph.adoc', /longer than 100,000/, () => 'Hello '.repeat(20_000)),
  past('deep.toml', /deeper than 256/, () => `a = ${nested(257, '[', '"Deep"', ']')}`),
  past('deep.js', /deeper than 256/, () => `export default ${nested(257, '[', '"Deep"', ']')}`),
  past('wide.csv', /more than 100,000 cells/, () => 'a,'.repeat(100_000)),
  // Far past a count, in as many bytes as may be.
  parsed('dense.md', /more than 200,000 texts/, 200_000, 1_190_000, (count) => 'a\n\n'.repeat(count)),
  past('dense-table.md', /200,000 words and marks/, () =>
    lines(19_000, (at) => `${(at === 1 ? '|-' : '|a').repeat(100)}\n`),
  ),
  parsed('dense-tables.md', /more than 200,000 texts/, 200, 1600, (count) =>
    `${lines(11, (at) => `${(at === 1 ? '|-' : '|a').repeat(100)}\n`)}\n`.repeat(count),
  ),

  past('entries.json', /more than 500,000 entries/, () => JSON.stringify(Array(500_001).fill('Hello'))),
  past('entries.po', /more than 500,000 entries/, () => lines(500_002, (at) => `msgid "${at || ''}"\nmsgstr ""\n\n`)),
  past('entries.properties', /more than 500,000 entries/, () => 'a=Hello\n'.repeat(500_001)),
  past('entries.strings', /more than 500,000 entries/, () => '"a"="Hello";\n'.repeat(500_001)),
  past('long-entry.json', /longer than 1,000,000/, () => JSON.stringify({ a: 'a'.repeat(1_000_001) })),
  past('codes.json', /more than 2,000,000 placeholders/, () => JSON.stringify(Array(2001).fill('{a}'.repeat(1000)))),
  past('values.json', /more than 3,000,000 values/, () => JSON.stringify(Array(3_000_000).fill(1))),
  past('elements.xlf', /more than 3,000,000 elements/, () => `<xliff>${'<a/>'.repeat(3_000_001)}</xliff>`),
  past('separators.yaml', /more than 1,200,000 line ends/, () => `[${'a,'.repeat(1_200_000)}]`),
  past('deep.json', /deeper than 256/, () => nested(257, '{"a":', '"Deep"', '}')),
  past('deep.yaml', /deeper than 256/, () => `${lines(257, (at) => `\n${' '.repeat(at)}a:`)} Deep`),
  past('deep.xlf', /deeper than 256/, deepXml('xliff')),
  past('deep.xml', /deeper than 256/, deepXml('resources')),

  past('large-part.docx', /unpacks to more than 400 MB/, () => withPartsOf([400 * MB + 1])),
  past('large-parts.docx', /unpacks to more than 1024 MB/, () => withPartsOf([400 * MB, 400 * MB, 224 * MB])),
  past('parts.docx', /more than 20,000 parts/, () => withPartsOf(Array(19_998).fill(1))),
  past('elements.docx', /more than 1,000,000 elements/, () => docx([paragraph('<w:r/>'.repeat(1_000_001))])),
  past('deep.docx', /elements nest deeper than 256/, () => docx([nested(255, '<w:sdt>', '', '</w:sdt>')])),
  past('fields.docx', /fields nest deeper than 256/, () => docx([paragraph(fieldStart('IF').repeat(257))])),
  past('formula.xlsx', /Data!A1 nests deeper than 256/, () => xlsx({ Data: [[`=${nested(257, '(', '1', ')')}`]] })),

  past('pages.pdf', /1,001 pages/, () => pdf(Array(1001).fill(text(72, 100, 'Hello')))),
  past('instructions.pdf', /page 1's .* limit of 64 MB/, () => pdf(' '.repeat(64 * MB + 1))),
  past('characters.pdf', /page 1 .* 200,000 characters/, () => pdf(text(72, 100, 'a'.repeat(200_001)))),
  past('operands.pdf', /5,000,000 values/, () => pdf(`${'1 '.repeat(30 * MB)}cm`)),
  past('deep.pdf', /more than 64 deep/, () => pdf(`${nested(65, '[', '1', ']')} TJ`)),
  past('deep-forms.pdf', /more than 64 deep/, () => nestedForms(65)),
  past('deep-pages.pdf', /more than 64 deep/, () => nestedPages(65)),

  past(
    'terms.csv',
    /10,485,760 bytes/,
    () => `en,es\n${lines(655_361, (at) => `t${1e6 + at},p${1e6 + at}\n`)}`,
    GLOSSARY,
  ),
  past('blank.csv', /more than 2,100,000 lines/, () => `en,es\n${',\n'.repeat(49 * MB)}`, GLOSSARY),
  past(
    'skipped.tmx',
    /more than 1,024 of its units/,
    () => `<tmx><body>${'<tu/>'.repeat(1025)}</body></tmx>`,
    GLOSSARY,
  ),
  past(
    'wide.xlsx',
    /more than 10,000,000 cells/,
    () => withParts(xlsx({ Terms: Array(611).fill([1]) }), (xml) => xml.replaceAll('r="A', 'r="XFD')),
    GLOSSARY,
  ),
  past('unit.tmx', /more than 1,000,000 elements/, () => `<tmx><tu>${'<x/>'.repeat(1_000_001)}</tu></tmx>`, IMPORT),
  past('long-unit.tmx', /one unit here is too long/, () => `<tmx><tu>${'a'.repeat(201 * MB)}</tu></tmx>`, IMPORT),
  past('deep.tbx', /deeper than 256/, deepXml('tbx'), GLOSSARY),
  past('deep.tmx', /deeper than 256/, deepXml('tmx'), IMPORT),
];
