const BASE_TIMEOUT_MS = 60_000;
export const LONGEST_TIMEOUT_MS = 120_000;
const SHORT_TEXT = 5000;

/** A minute, and beyond a short text, a second more for each 500 characters. */
export function timeoutFor(characters: number): number {
  return Math.min(LONGEST_TIMEOUT_MS, BASE_TIMEOUT_MS + Math.ceil(Math.max(0, characters - SHORT_TEXT) / 500) * 1000);
}

/** For a method that reads a whole file. */
export const FILE_TIMEOUT_MS = 600_000;
