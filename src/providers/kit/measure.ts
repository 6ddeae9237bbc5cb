import { type GlossedContent, plainText } from '../../core/segment.ts';
import type { Measure } from '../provider.ts';

const SURROGATE_PAIR = /[\ud800-\udbff][\udc00-\udfff]/g;

export function countCodePoints(text: string): number {
  return text.length - (text.match(SURROGATE_PAIR)?.length ?? 0);
}

export function codePointsOf({ content }: { readonly content: GlossedContent }): number {
  return countCodePoints(plainText(content));
}

/** What a value adds to a JSON array, with its comma. */
export function countJsonBytes(value: unknown): number {
  return Buffer.byteLength(JSON.stringify(value)) + 1;
}

export function measureCodePointsAndBytes(text: string): Measure {
  return { size: countCodePoints(text), bytes: countJsonBytes(text) };
}

/** The start of a text, at most `length` UTF-16 units, without half a character at its end. */
export function clip(text: string | undefined, length: number): string | undefined {
  return text?.slice(0, length).replace(/[\ud800-\udbff]$/, '');
}
