import { formatCount } from '../../core/numbers.ts';
import { Refusal } from './refusal.ts';

export const MAX_FILE_BYTES = 2 ** 30;
export const MAX_PAGES = 1000;

/** Of one page's drawing instructions, unpacked, with those of each form that it draws. */
export const MAX_PAGE_BYTES = 64 * 2 ** 20;
export const MAX_PAGE_GLYPHS = 200_000;

/** A thread that runs out of memory is only stopped, unless a single list is that large: then the process ends. */
const MAX_LIST_LENGTH = 5_000_000;

/** Of arrays and dictionaries, of forms, and of the tree of pages. */
const MAX_NESTING = 64;

export function checkNesting(depth: number, what: string): void {
  if (depth <= MAX_NESTING) return;
  throw new Refusal(`${what} nest more than ${MAX_NESTING} deep, which is the limit. Print it to a new PDF.`, {
    code: 'nested-too-deep',
  });
}

export function checkListLength(length: number): void {
  if (length <= MAX_LIST_LENGTH) return;
  throw new Refusal(
    `it has a list of more than ${formatCount(MAX_LIST_LENGTH)} values, which is the limit. Print it to a new PDF.`,
    { code: 'file-too-large' },
  );
}
