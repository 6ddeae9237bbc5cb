// The package's entry `wordferry/formats/conformance`.
import assert from 'node:assert/strict';
import type { ConformanceCase } from '../../core/conformance-case.ts';
import { InputError } from '../../core/errors.ts';
import type { FormatEntry } from '../format.ts';
import { HOSTILE_TEXTS, replacing } from './hostile.ts';
import { type RoundTrip, type RoundTripSettings, roundTrip, type Translate } from './round-trip.ts';

export type { ConformanceCase, RoundTrip, RoundTripSettings, Translate };
export { roundTrip };

/** A small file that uses much of its format. */
export interface FormatSample<Data extends string | Uint8Array = string | Uint8Array> {
  /** Its file name. */
  readonly name: string;
  /** Text with LF line ends, or the bytes of a binary file. */
  readonly data: Data;
  /** What no translation may change, as a parser other than the format's own sees it. It throws on a broken file. */
  structure(file: Data): unknown;
  /** By default English goes into English, so that no declaration of language changes. */
  readonly settings?: RoundTripSettings;
  /** The rules that do not apply to this format, each with its reason. They are left out of the suite. */
  readonly skip?: { readonly identity?: string; readonly untranslated?: string; readonly resaved?: string };
}

/** The rules that every format must meet, tried on one sample. */
export function formatConformance<Data extends string | Uint8Array>(
  entry: Pick<FormatEntry, 'load'>,
  { name, data, structure, settings, skip = {} }: FormatSample<Data>,
): ConformanceCase[] {
  const isText = typeof data === 'string';
  const read = async (file: string | Uint8Array, translate?: Translate): Promise<RoundTrip> =>
    roundTrip(await entry.load(), file, translate, { name, target: 'en', ...settings });
  const output = async (translate?: Translate): Promise<Data> => {
    const { text, bytes } = await read(data, translate);
    return (isText ? text : bytes) as Data;
  };
  const unchanged = isText ? data : Buffer.from(data);
  const cases: ConformanceCase[] = [];
  const rule = (title: string, run: ConformanceCase['run']): number => cases.push({ name: title, run });

  rule('finds segments', async () => assert.notEqual((await read(data)).segments.length, 0));
  if (!skip.identity) {
    rule('comes back byte for byte from an identity translation', async () =>
      assert.deepEqual(await output(), unchanged),
    );
  }
  if (!skip.identity && !skip.untranslated) {
    rule('keeps its source where translation failed', async () =>
      assert.deepEqual(await output(() => undefined), unchanged),
    );
  }
  for (const text of HOSTILE_TEXTS) {
    rule(`keeps its structure when every text becomes ${JSON.stringify(text)}`, async () => {
      const hostile = await output(replacing(text));
      assert.notDeepEqual(hostile, unchanged);
      assert.deepEqual(await structure(hostile), await structure(await output()));
    });
  }
  rule('reads a file that is cut short, or refuses it with an InputError', async () => {
    for (const share of [0, 0.3, 0.6, 0.9]) {
      await read(Buffer.from(data).subarray(0, data.length * share)).catch((error) => {
        if (!(error instanceof InputError)) throw error;
      });
    }
  });
  if (!isText || skip.resaved) return cases;

  const translated = async (file: string | Uint8Array): Promise<string> => (await read(file, replacing('Ω word'))).text;
  const withCrlf = (text: string): string => text.replaceAll('\n', '\r\n');
  rule('keeps a byte-order mark', async () =>
    assert.equal(await translated(`\uFEFF${data}`), `\uFEFF${await translated(data)}`),
  );
  rule('keeps CRLF', async () => assert.equal(await translated(withCrlf(data)), withCrlf(await translated(data))));
  rule('reads UTF-16', async () =>
    assert.equal(await translated(Buffer.from(`\uFEFF${data}`, 'utf16le')), await translated(data)),
  );
  return cases;
}
