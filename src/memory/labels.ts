import { posix } from 'node:path';
import { type Content, plainText } from '../core/segment.ts';
import { PLACE_PREFIX } from '../store/corrections.ts';

const MOST_WORDS = 3;
/** Counts where a script has no spaces. */
const MOST_CHARACTERS = 40;
const END_OF_SENTENCE = /[.!?。！？]\s*$/u;
const ELLIPSIS = /\.{3}\s*$/;

/**
 * The key of a short label, whose meaning depends on where it is used: "Open" is a verb in a menu, and an adjective as a
 * ticket's status. Undefined for a sentence, which means the same under any key.
 */
export function labelKeyOf(phrase: Content, key: string | undefined): string | undefined {
  if (!key) return undefined;
  const text = plainText(phrase).replace(ELLIPSIS, '').trim();
  const isLabel =
    text.length <= MOST_CHARACTERS && text.split(/\s+/).length <= MOST_WORDS && !END_OF_SENTENCE.test(text);
  return isLabel ? key : undefined;
}

/** The key under which a correction of one place is stored: a message's own `name`, else its file and its `key` there. */
export function placeKeyOf(file: string, key: string, name: string | undefined): string {
  return PLACE_PREFIX + (name ?? `${posix.normalize(file.replaceAll('\\', '/'))}, ${key}`);
}
