import { getHeapStatistics } from 'node:v8';
import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/numbers.ts';

/** Measured on locale files and HTML, and rounded up. */
const BYTES = { program: 100 * 2 ** 20, text: 2000, translation: 400, character: 3 };

/** Texts that are all held until their last translation is in. */
export interface Holding {
  readonly texts: number;
  readonly characters: number;
  readonly languages: number;
  /** How many translations of a text are held in one language. */
  readonly copies?: number;
}

/** A full heap ends the process, and every other file's work with it, so what would not fit is refused beforehand. */
export function checkHeapRoom(file: string, { texts, characters, languages, copies = 1 }: Holding): void {
  const perLanguage = copies * (texts * BYTES.translation + characters * BYTES.character);
  if (languages * perLanguage < BYTES.program / 10) return;
  const heap = getHeapStatistics().heap_size_limit;
  const most = Math.max(1, Math.floor((heap - BYTES.program - texts * BYTES.text) / perLanguage));
  if (languages <= most) return;
  const excess = `its ${formatCount(texts)} texts in ${languages} languages would not fit in ${formatCount(Math.round(heap / 2 ** 20))} MB of memory`;
  throw new InputError({ file }, `${excess}. Translate it into ${most} at a time, or split it into smaller files.`, {
    code: 'file-too-large',
  });
}
