import { isUtf8 } from 'node:buffer';
import type { Input, ReadContext } from '../format.ts';
import { decodeChunks, type Source } from './decode/decoder.ts';
import { type DecodeOptions, detectEncoding } from './decode/detect.ts';
import { checkSize } from './input.ts';

export type { DecodeOptions };

/** The limit for text formats that are read whole. */
export const MAX_TEXT_BYTES = 100 * 2 ** 20;

const SMALL_FILE_BYTES = 2 * 2 ** 20;
const ESCAPE = 0x1b;

export interface DecodedText {
  /** Without a byte-order mark. */
  readonly text: string;
  readonly encoding: string;
  /** The file began with UTF-8's byte-order mark, so its translation does too. */
  readonly bom: boolean;
}

export interface TextStream extends Omit<DecodedText, 'text'> {
  /** The text in order. No chunk ends inside a character. */
  chunks(): AsyncIterable<string>;
}

export async function readText(input: Input, options: DecodeOptions = {}): Promise<DecodedText> {
  checkSize(input, MAX_TEXT_BYTES);
  return decodeText(await input.bytes(), input.name, options);
}

export async function decodeText(bytes: Uint8Array, file: string, options: DecodeOptions = {}): Promise<DecodedText> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  // UTF-16 and ISO-2022 can pass for UTF-8, but not without these two bytes.
  if (!options.encoding && isUtf8(buffer) && !buffer.includes(0) && !buffer.includes(ESCAPE)) {
    const bom = buffer[0] === 0xef && buffer[1] === 0xbb && buffer[2] === 0xbf;
    return { text: buffer.toString('utf8', bom ? 3 : 0), encoding: 'utf-8', bom };
  }
  const source: Source = { name: file, size: bytes.length, chunks: () => [buffer] };
  const { encoding, bom } = await detectEncoding(source, options);
  let text = '';
  for await (const chunk of decodeChunks(source, encoding)) text += chunk;
  return { text, encoding, bom };
}

/** Decodes a file of any size in bounded memory. A fault anywhere in it is thrown before any text is given. */
export async function streamText(input: Input, options: DecodeOptions = {}): Promise<TextStream> {
  if (input.size <= SMALL_FILE_BYTES) {
    const { text, ...details } = await readText(input, options);
    return {
      ...details,
      async *chunks() {
        yield text;
      },
    };
  }
  const { encoding, bom } = await detectEncoding(input, options);
  const chunks = (): AsyncIterable<string> => decodeChunks(input, encoding);
  for await (const _ of chunks());
  return { encoding, bom, chunks };
}

/** Text comes out as UTF-8. */
export function encodeText(text: string, { bom }: Pick<DecodedText, 'bom'>): Uint8Array {
  return Buffer.from(bom ? `\uFEFF${text}` : text);
}

/** What a format passes on from its job. */
export function decodeOptions(context: ReadContext): DecodeOptions {
  return {
    encoding: context.options.encoding,
    language: context.source,
    warn: (message, details) => context.warn(message, undefined, details),
  };
}
