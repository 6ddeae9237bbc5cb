import { InputError, type Place } from '../../core/errors.ts';
import { formatCount } from '../../core/numbers.ts';
import { pastCount, tooMany } from '../kit/input.ts';
import type { Entry } from './types.ts';

/** A keyed file is held whole, at some kilobytes for each entry however short it is. */
export const MAX_ENTRIES = 500_000;
const MAX_ENTRY_LENGTH = 1_000_000;
const MAX_CODES = 2_000_000;
/** What most placeholders, tags and line breaks begin with. */
const CODE_START = /\{+|[%<&\n]/g;

/** A reader throws this as soon as it has passed the limit, before it makes any more. */
export function tooManyEntries(place: Place): InputError {
  return tooMany(place, MAX_ENTRIES, 'entries');
}

export function checkEntries(entries: readonly Entry<unknown>[], file: string): void {
  if (entries.length > MAX_ENTRIES) throw tooManyEntries({ file });
  const long = entries.find(({ source }) => source.length > MAX_ENTRY_LENGTH);
  if (long) {
    const reason = `the text of "${long.key.slice(0, 80)}" is longer than ${formatCount(MAX_ENTRY_LENGTH)} characters.`;
    throw new InputError({ file }, `${reason} Divide it, or move it to a file of its own format.`, {
      code: 'file-too-large',
    });
  }
  if (pastCount(entries.map(({ source }) => source).join(' '), CODE_START, MAX_CODES)) {
    const excess = `more than ${formatCount(MAX_CODES)} placeholders, tags and line breaks`;
    throw new InputError({ file }, `its texts hold ${excess}. Split it into smaller files.`, {
      code: 'file-too-large',
    });
  }
}
