import { findPlaceholders } from './placeholders.ts';

const ADDRESS = /:\/\/|www\.|[\w.+-]@[a-z\d-]+\./i;
/** In a tag, even an address without a host can hold a token. */
const LINK_ATTRIBUTE = /\b(href|src|action)\s*=\s*(?:"[^"]*"|'[^']*')/gi;

/** A hint with `…` in place of each URL and mail address. Those can hold secrets, and never go to a provider. */
export function withoutAddresses(hint: string): string {
  const text = hint.replace(LINK_ATTRIBUTE, '$1="…"');
  let result = '';
  let position = 0;
  for (const { start, end } of findPlaceholders(text)) {
    if (!ADDRESS.test(text.slice(start, end))) continue;
    result += `${text.slice(position, start)}…`;
    position = end;
  }
  return result + text.slice(position);
}
