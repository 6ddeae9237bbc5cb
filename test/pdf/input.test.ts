import { randomBytes } from 'node:crypto';
import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { InputError } from '../../src/core/errors.ts';
import { bytesInput } from '../../src/formats/kit/input.ts';
import { pdfFormat } from '../../src/formats/pdf/pdf.ts';
import { Pdfium } from '../../src/formats/pdf/pdfium/library.ts';
import { folder } from '../support/command.ts';
import { poppler, segmentsIn, textIn, translate } from '../support/pdf/inspect.ts';
import { nestedForms, nestedPages, pdf, report, stream, text } from '../support/pdf/make.ts';

const HELLO = pdf(text(72, 100, 'Hello there'));
const read = (input, context = {}) =>
  pdfFormat.read(input, { targets: ['es'], options: {}, warn() {}, progress() {}, ...context });

async function encrypted(password) {
  const pdfium = await Pdfium.load();
  const { api, runtime } = pdfium;
  const source = runtime.wasmExports.malloc(HELLO.length);
  pdfium.bytes(source, HELLO.length).set(HELLO);
  const document = api.FPDF_LoadMemDocument(source, HELLO.length, '');
  api.EPDF_SetEncryption(document, password, 'owner', 0);
  const writer = api.PDFiumExt_OpenFileWriter();
  api.PDFiumExt_SaveAsCopy(document, writer);
  const size = api.PDFiumExt_GetFileWriterSize(writer);
  const saved = runtime.wasmExports.malloc(size);
  api.PDFiumExt_GetFileWriterData(writer, saved, size);
  return pdfium.bytes(saved, size).slice();
}

afterEach(() => {
  vi.unstubAllEnvs();
});

describe('a PDF that cannot be used', () => {
  it.each([
    ['empty', () => '', /it is empty/],
    ['a web page', () => '<html>Please sign in</html>', /it is not a PDF/],
    ['cut short', () => HELLO.subarray(0, 120), /it is damaged .* Download or export it again/],
    ['locked', () => encrypted('secret'), /protected by a password\. Save a copy without one/],
    ['too long', () => pdf(Array(1001).fill('')), /it has 1,001 pages, and the limit is 1,000/],
    ['short of a page', () => HELLO.toString('latin1').replace('/Count 1', '/Count 2'), /only 1 of its 2 pages/],
    [
      'garbled on a page',
      () => pdf(['', { content: 'x\x9c\xff\xff\xff', filter: '/Filter /FlateDecode' }]),
      /page 2's content cannot be unpacked/,
    ],
    [
      'far larger unpacked',
      () => pdf(' '.repeat(65 * 2 ** 20)),
      /page 1's drawing instructions unpack to more than the limit/,
    ],
    ['nested without end', () => pdf('['.repeat(5000)), /nest more than 64 deep/],
    ['drawn in 65 forms', () => nestedForms(65), /drawings nest more than 64 deep/],
    ['grouped 65 times', () => nestedPages(65), /pages nest more than 64 deep/],
  ])('is refused by name when it is %s', async (_, make, reason) => {
    const data = await make();
    const error = await translate(typeof data === 'string' ? Buffer.from(data, 'latin1') : data).catch(
      (thrown) => thrown,
    );
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(/^input\.pdf: /);
    expect(error.message).toMatch(reason);
  });

  it('is refused unread past 1 GB', async () => {
    const input = { name: 'atlas.pdf', size: 2 ** 30 + 1, chunks: () => expect.unreachable() };
    await expect(read(input).next()).rejects.toThrow(/atlas\.pdf: it is 1,025 MB, and the limit/);
  });

  it('never crashes, whatever byte is wrong', async () => {
    const plain = pdf({ content: report(), filter: '/Filter []' });
    const changes = fc.array(fc.tuple(fc.nat(plain.length - 1), fc.constantFrom(...Buffer.from('09-.([</ qR\0'))), {
      minLength: 1,
      maxLength: 12,
    });
    const property = fc.asyncProperty(changes, async (edits) => {
      const broken = Buffer.from(plain);
      for (const [at, byte] of edits) broken[at] = byte;
      const outcome = await translate(broken).catch((error) => error);
      expect(outcome instanceof InputError || outcome.text?.startsWith('%PDF') || outcome).toBe(true);
    });
    await fc.assert(property, { seed: 3, numRuns: 40 });
  });
});

describe('a PDF as it is really saved', () => {
  it.each([
    ['with a mail header before it', Buffer.concat([Buffer.from('Content-Type: application/pdf\r\n\r\n'), HELLO])],
    ['with padding after it', Buffer.concat([HELLO, Buffer.alloc(5000)])],
    [
      'with a wrong table of objects',
      Buffer.from(HELLO.toString('latin1').replace(/startxref\n\d+/, 'startxref\n7'), 'latin1'),
    ],
  ])('is read %s', async (_, bytes) => {
    expect(await segmentsIn(bytes)).toEqual(['Hello there']);
  });

  it('is translated, with a warning, if only its use is restricted', async () => {
    const { bytes, warnings } = await translate(await encrypted(''));
    expect(textIn(bytes)).toBe('HELLO THERE');
    expect(warnings).toEqual([expect.stringContaining('encrypted')]);
  });

  it('comes out whole when it is handed over in slices', async () => {
    const objects = [stream(randomBytes(17 * 2 ** 20), '/Filter []')];
    const { bytes } = await translate(
      pdf({ content: text(72, 100, 'Hello there'), entries: '/PieceInfo 3 0 R' }, { objects }),
    );
    expect(bytes.length).toBeGreaterThan(17 * 2 ** 20);
    expect(textIn(bytes)).toBe('HELLO THERE');
    expect(poppler('pdfinfo', bytes).toString()).toMatch(/Pages: +1/);
  });
});

describe('work on a PDF', () => {
  it('tells its progress, and leaves no files behind', async () => {
    const temporary = folder();
    vi.stubEnv('TMPDIR', temporary);
    const progress = vi.fn();
    for await (const document of read(bytesInput('three.pdf', pdf([report(), report(), report()])), { progress })) {
      expect([document.pages, readdirSync(temporary).length]).toEqual([3, 1]);
      await document.close();
    }
    expect(
      progress.mock.calls
        .filter(([activity]) => activity === 'pages read')
        .map(([, done, total]) => `${done}/${total}`),
    ).toEqual(['1/3', '2/3', '3/3']);
    expect(readdirSync(temporary)).toEqual([]);
  });

  it('stops in the middle when it is aborted', async () => {
    const temporary = folder();
    vi.stubEnv('TMPDIR', temporary);
    const controller = new AbortController();
    const context = { signal: controller.signal, progress: () => controller.abort(new Error('Enough')) };
    await expect(read(bytesInput('long.pdf', pdf(Array(300).fill(report()))), context).next()).rejects.toThrow(
      'Enough',
    );
    expect(readdirSync(temporary)).toEqual([]);
  });
});
