import { extname } from 'node:path';
import { UsageError } from '../../core/errors.ts';
import type { FileSample, FormatEntry, Input } from '../format.ts';

const SAMPLE_BYTES = 2 ** 16;

/** What is known of a file's format before it is read. */
export interface FormatChoice {
  /** What the user called the format: its name, one of its extensions, or a MIME type. */
  readonly name?: string;
  /** The file was met in a folder or an archive, so it is passed over unless its content is meant for translation. */
  readonly listed?: boolean;
}

/** The formats that a name can mean. There are several if it is an extension that they share, such as `xml`. */
export function formatsNamed(name: string, formats: readonly FormatEntry[]): FormatEntry[] {
  const wanted = name.toLowerCase().replace(/^\./, '');
  const named = formats.find((format) => format.name === wanted);
  if (named && !named.extensions.includes(wanted) && !named.mimeTypes?.includes(wanted)) return [named];
  const matches = formats.filter((format) => format.extensions.includes(wanted) || format.mimeTypes?.includes(wanted));
  if (named) return [...matches.filter((format) => format.recognises && format !== named), named];
  if (matches.length > 0) return matches;
  const names = formats.map((format) => format.name).join(', ');
  throw new UsageError(`There is no format "${name}". Use one of: ${names}.`, { code: 'unknown-format' });
}

export function formatsOfFile(path: string, formats: readonly FormatEntry[]): FormatEntry[] {
  const extension = extname(path).slice(1).toLowerCase();
  return formats.filter((format) => format.extensions.includes(extension));
}

/** Of formats that share an extension, the one that takes the files which no other recognises. */
export function fallbackOf(candidates: readonly FormatEntry[]): FormatEntry | undefined {
  return candidates.find((format) => !format.recognises) ?? candidates[0];
}

/** Picks a file's format from a list. The file is looked at only if its name or extension leaves a doubt. */
export async function chooseAmong(
  formats: readonly FormatEntry[],
  input: Input,
  { name, listed }: FormatChoice = {},
): Promise<FormatEntry | undefined> {
  const candidates = name === undefined ? formatsOfFile(input.name, formats) : formatsNamed(name, formats);
  const fallback = fallbackOf(candidates);
  const mustHoldMessages = listed && name === undefined;
  const isShared = candidates.length > 1 && candidates[0]?.recognises;
  if (!isShared && !(mustHoldMessages && fallback?.holdsMessages)) return fallback;

  // An unreadable file is reported when its format reads it.
  const sample = await sampleOf(input, formats).catch(() => undefined);
  if (!sample) return fallback;
  const chosen = candidates.find((format) => format.recognises?.(sample) ?? true) ?? fallback;
  return mustHoldMessages && (await chosen?.holdsMessages?.(sample)) === false ? undefined : chosen;
}

export async function sampleOf(input: Input, formats: readonly FormatEntry[]): Promise<FileSample> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of input.chunks()) {
    chunks.push(chunk);
    size += chunk.length;
    if (size >= SAMPLE_BYTES) break;
  }
  const bytes = Buffer.concat(chunks, Math.min(size, SAMPLE_BYTES));
  return { input, formats, head: new TextDecoder(encodingOf(bytes)).decode(bytes) };
}

/** Syntax is ASCII, so every encoding but UTF-16 can be sampled as UTF-8. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

const XML_PROLOGUE = /\s+|<\?[\s\S]*?\?>|<!--[\s\S]*?-->|<![A-Z](?:[^>["']|"[^"]*"|'[^']*')*[>[]|%[^;\s]*;|\]\s*>/y;

/** The start tag of a sample's root element, or nothing if the sample is not XML. */
export function xmlRootOf({ head }: FileSample): { readonly name: string; readonly tag: string } | undefined {
  let at = 0;
  for (XML_PROLOGUE.lastIndex = 0; XML_PROLOGUE.test(head); ) at = XML_PROLOGUE.lastIndex;
  const [tag, name] = /^<([\p{L}_][^\s/>]*)[^>]*/u.exec(head.slice(at)) ?? [];
  return tag && name ? { name, tag } : undefined;
}
