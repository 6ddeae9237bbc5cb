import { strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { fakeProvider, translatorOn } from '../../../test/support/fake-provider.ts';
import { docx, fieldStart, paragraph, pptx, textsOf, withParts, xlsx } from '../../../test/support/office.ts';
import { translateOffice } from '../../../test/support/office-translation.ts';

import { formatOfFile } from '../registry.ts';
import { officeFormat } from './office.ts';

const FILES = [
  { name: 'docx', bytes: docx(['Café open']), part: 'word/document.xml' },
  { name: 'pptx', bytes: pptx(['Café open']), part: 'ppt/slides/slide1.xml' },
  { name: 'xlsx', bytes: xlsx({ Data: [['Café open']] }), part: 'xl/sharedStrings.xml' },
];

const SAVED = {
  'as strict OOXML': (bytes) =>
    withParts(bytes, (xml) =>
      xml.replace(/schemas\.openxmlformats\.org\/(\w+ml|officeDocument)\/2006/g, 'purl.oclc.org/ooxml/$1'),
    ),
  'with other prefixes': (bytes) => withParts(bytes, (xml) => xml.replace(/(<\/?|xmlns:)([wap])(?=[:=])/g, '$1ns$2')),
  'in UTF-16': (bytes) => withParts(bytes, (xml) => Buffer.from(`\uFEFF${xml.replace('UTF-8', 'UTF-16')}`, 'utf16le')),
  'with a byte-order mark': (bytes) => withParts(bytes, (xml) => `\uFEFF${xml}`),
  'with indentation': (bytes) => withParts(bytes, (xml) => xml.replaceAll('><', '>\r\n  <')),
  'with links in another case': (bytes) =>
    withParts(bytes, (xml) => xml.replace(/(?<=Target=")[^"]+/g, (name) => name.toUpperCase())),
  'with bytes after the archive': (bytes) => Buffer.concat([bytes, Buffer.from('\r\n')]),
};

describe.each(FILES)('a $name', ({ bytes, part }) => {
  it.each(Object.keys(SAVED))('is read when saved %s', async (way) => {
    expect(textsOf((await translateOffice(SAVED[way](bytes))).bytes, part)).toEqual(['CAFÉ OPEN']);
  });
});

it.each(['docm', 'dotx', 'dotm', 'pptm', 'potx', 'ppsx', 'xlsm', 'xltx', 'XLTM'])('knows .%s', async (extension) => {
  expect(await formatOfFile(`file.${extension}`).load()).toBe(officeFormat);
});

it('copies every other part, macros too, and says that it does', async () => {
  const macros = {
    name: 'word/vbaProject.bin',
    role: 'vbaProject',
    owner: 'word/document.xml',
    content: Uint8Array.of(0, 255, 7),
  };
  const source = docx(['Hello'], [macros]);
  const { bytes, warnings } = await translateOffice(source);
  expect(Object.entries(unzipSync(bytes))).toEqual(
    Object.entries({ ...unzipSync(source), 'word/document.xml': expect.anything() }),
  );
  expect(warnings).toEqual([expect.stringContaining('macros are copied unchanged')]);
});

it('hands the engine a large file in stretches, and writes it whole', async () => {
  const texts = Array.from({ length: 5001 }, (_, number) => `Line ${number}`);
  const { bytes } = await translateOffice(docx(texts));
  expect(textsOf(bytes)).toEqual(texts.map((text) => text.toUpperCase()));
});

it('reports a file with nothing to translate', async () => {
  const { report } = await translatorOn(fakeProvider()).translateDocument(
    { name: 'sums.xlsx', bytes: xlsx({ Data: [[1, '=A1']] }) },
    { from: 'en', to: ['es'] },
  );
  expect(report.warnings).toMatchObject([{ file: 'sums.xlsx', message: 'Nothing in it was found to translate.' }]);
});

describe('refusals', () => {
  const [{ bytes: sound }] = FILES;
  const compound = (stream) =>
    Buffer.concat([Buffer.from('d0cf11e0a1b11ae1', 'hex'), Buffer.alloc(504), Buffer.from(`${stream}\0`, 'utf16le')]);
  /** Sets a field of every entry in the archive's directory. */
  const declaring = (offset, value, archive = sound) => {
    const bytes = Buffer.from(archive);
    for (let at = bytes.indexOf('PK\x01\x02'); at >= 0; at = bytes.indexOf('PK\x01\x02', at + 1))
      bytes.writeUInt32LE(value, at + offset);
    return bytes;
  };
  const [CHECKSUM, SIZE] = [16, 24];

  it.each([
    ['it is encrypted', compound('EncryptedPackage')],
    ['old .doc format', compound('WordDocument')],
    ['old .xls format', compound('Workbook')],
    ['old .ppt format', compound('PowerPoint Document')],
    ['it is empty', Buffer.alloc(0)],
    ['does not begin as a zip archive', Buffer.from('{\\rtf1}')],
    ['damaged: its end is missing', sound.subarray(0, -40)],
    ['fails its checksum', declaring(CHECKSUM, 1)],
    ['cannot be unpacked', declaring(SIZE, 9)],
    ['unpacks to more than 400 MB', declaring(SIZE, 2 ** 29)],
    ['unpacks to more than 1024 MB', declaring(SIZE, 399 * 2 ** 20)],
    ['fields nest deeper than 256', docx([paragraph(fieldStart('IF').repeat(257))])],
    ['an OpenDocument file', zipSync({ mimetype: strToU8('text') })],
    ['word/document.xml:2:', withParts(sound, (xml) => xml.replace('</w:p>', ''))],
  ])('says: %s', async (message, bytes) => {
    await expect(translateOffice(bytes)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining(message),
    });
  });

  it('refuses a file over 100 MB without reading it', async () => {
    const reading = officeFormat.read({ name: 'big.docx', size: 101 * 2 ** 20 }, {});
    await expect(reading.next()).rejects.toThrow('big.docx: it is 101 MB, and the limit for its format is 100 MB');
  });
});
