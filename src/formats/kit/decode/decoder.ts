import { isUtf8 } from 'node:buffer';
import type { DiagnosticDetails } from '../../../core/diagnostics.ts';
import { InputError } from '../../../core/errors.ts';
import { wholeCharacters } from './utf8-survey.ts';

/** Bytes that can be read more than once. */
export interface Source {
  readonly name: string;
  readonly size: number;
  chunks(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** The name that browsers give to a label, so that `latin1` is Windows-1252 as its writer meant. */
export async function canonicalEncoding(label: string): Promise<string | undefined> {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    const { default: iconv } = await import('iconv-lite');
    const name: string = label.trim().toLowerCase();
    return iconv.encodingExists(name) && !/^(hex|base64|binary)$/.test(name) ? name : undefined;
  }
}

/** A stretch of text, and the offset in it of the first bytes that the encoding does not allow, or -1. */
type Decoded = readonly [text: string, fault: number];

/** Decodes without the byte-order mark. Binary data and damaged text are refused by their line. */
export async function* decodeChunks(source: Source, encoding: string): AsyncIterable<string> {
  let line = 1;
  let first = true;
  const refuse = (before: string, reason: string, details: DiagnosticDetails): never => {
    throw new InputError({ file: source.name, line: line + countLineEnds(before) }, reason, details);
  };
  for await (const [text, fault] of encoding === 'utf-8' ? decodeUtf8(source) : decodeOther(source, encoding)) {
    if (text.includes('\0')) {
      const reason = 'this is binary data, not text. Check the file and its format.';
      refuse(text.slice(0, text.indexOf('\0')), reason, {
        code: 'wrong-format',
        hint: {
          option: 'encoding',
          text: 'If it is text, name its encoding with {option}.',
          otherwise: 'If it is text, save the file as UTF-8.',
        },
      });
    }
    if (fault >= 0) {
      const reason = `this line is not valid ${encoding.toUpperCase()}.`;
      refuse(text.slice(0, fault), reason, {
        code: 'wrong-encoding',
        hint: {
          option: 'encoding',
          text: "Mend it, or name the file's encoding with {option}.",
          otherwise: 'Mend it, or save the file as UTF-8.',
        },
      });
    }
    yield first ? text.replace(/^\uFEFF/, '') : text;
    first &&= text === '';
    line += countLineEnds(text);
  }
}

async function* decodeUtf8(source: Source): AsyncIterable<Decoded> {
  for await (const bytes of wholeCharacters(source.chunks())) {
    const text = bytes.toString();
    if (isUtf8(bytes)) {
      yield [text, -1];
      continue;
    }
    // The text may hold replacement characters of its own, so the fault is where the bytes first differ.
    const rewritten = Buffer.from(text);
    const differs = rewritten.findIndex((byte, at) => byte !== bytes[at]);
    yield [text, bytes.toString('utf8', 0, differs).length];
  }
}

async function* decodeOther(source: Source, encoding: string): AsyncIterable<Decoded> {
  const decode = await decoderOf(encoding);
  const damage = encoding.startsWith('utf') ? /\p{Cs}/u : /\uFFFD/;
  let held = '';
  for await (const chunk of source.chunks()) {
    const text = held + decode(chunk);
    held = /[\uD800-\uDBFF]/.test(text.at(-1) ?? '') ? text.slice(-1) : '';
    const whole = text.slice(0, text.length - held.length);
    yield [whole, whole.search(damage)];
  }
  const rest = held + decode();
  const cutShort = encoding.startsWith('utf-16') && source.size % 2 === 1;
  yield [rest, cutShort ? 0 : rest.search(damage)];
}

/** Gives a function that decodes the next chunk, or, without one, what is left. */
async function decoderOf(encoding: string): Promise<(chunk?: Uint8Array) => string> {
  // Some releases of Node.js decode Windows-1252 as Latin-1, so its decoder serves only where iconv has none.
  const { default: iconv } = await import('iconv-lite');
  if (iconv.encodingExists(encoding)) {
    const decoder = iconv.getDecoder(encoding, { stripBOM: false });
    return (chunk) => (chunk ? decoder.write(Buffer.from(chunk)) : (decoder.end() ?? ''));
  }
  const decoder = new TextDecoder(encoding);
  return (chunk) => decoder.decode(chunk, { stream: chunk !== undefined });
}

function countLineEnds(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}
