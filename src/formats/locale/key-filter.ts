import type { FormatOptions } from '../format.ts';

/** Whether the options ask for a key to be translated. */
export function keyFilter({ includeKeys = [], excludeKeys = [] }: FormatOptions): (key: string) => boolean {
  if (includeKeys.length + excludeKeys.length === 0) return () => true;
  const anyMatches = (patterns: readonly string[], key: string): boolean =>
    patterns.some((pattern) => matches(pattern, key) || matches(`${pattern}.*`, key));
  return (key) => (includeKeys.length === 0 || anyMatches(includeKeys, key)) && !anyMatches(excludeKeys, key);
}

/** `*` stands for any characters. A regular expression would take exponential time over many of them. */
function matches(pattern: string, key: string): boolean {
  const [first = '', ...rest] = pattern.split('*');
  const last = rest.pop();
  if (last === undefined) return key === first;
  if (!key.startsWith(first)) return false;
  let at = first.length;
  for (const part of rest) {
    const found = key.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return key.length - last.length >= at && key.endsWith(last);
}
