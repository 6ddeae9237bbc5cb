// Google's servers take more than JSON, and the samples in its guides rely on that: names without quotes, single
// quotes, trailing commas, and a name that is repeated to make a list.

import { cached, sum } from '../core/collections.ts';

const TOKEN = /\s*("[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*'|[\w.+-]+|\S|$)/gsy;
const MOST_DEPTH = 32;
const LONGEST_LENIENT = 1_000_000;

/** Throws a `SyntaxError`. `checkValues` is given the count of values before any is built, and may throw. */
export function parseLenientJson(text: string, checkValues?: (count: number) => void): unknown {
  const { names, values } = survey(text);
  checkValues?.(values);
  let strict: unknown;
  try {
    strict = JSON.parse(text);
  } catch (error) {
    if (text.length > LONGEST_LENIENT) throw error;
    return parseSlowly(text);
  }
  // `JSON.parse` keeps only the last of a repeated name, which would drop a caller's texts in silence.
  return names > countNames(strict) ? parseSlowly(text) : strict;
}

function checkDepth(depth: number): void {
  if (depth > MOST_DEPTH) throw new SyntaxError(`It is nested more than ${MOST_DEPTH} deep`);
}

/** Refuses deep nesting before anything is built, and counts the names and the values as they are written. */
function survey(text: string): { names: number; values: number } {
  let [names, values, depth] = [0, 1, 0];
  for (let at = 0; at < text.length; at++) {
    const mark = text[at];
    if (mark === '"' || mark === "'") {
      for (at++; at < text.length && text[at] !== mark; at++) if (text[at] === '\\') at++;
    } else if (mark === '[' || mark === '{') {
      checkDepth(++depth);
      values++;
    } else if (mark === ']' || mark === '}') depth--;
    else if (mark === ',') values++;
    else if (mark === ':') names++;
  }
  return { names, values };
}

function countNames(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  const members = Object.values(value);
  return sum(members, countNames) + (Array.isArray(value) ? 0 : members.length);
}

function parseSlowly(text: string): unknown {
  const tokens = text.matchAll(TOKEN);
  let token = '';
  let position = 0;
  const next = (): string => {
    const taken = token;
    const { value } = tokens.next();
    [token, position] = [value?.[1] ?? '', value?.index ?? text.length];
    return taken;
  };
  const refuse = (expected: string): never => {
    throw new SyntaxError(`Expected ${expected} at position ${position}`);
  };

  function scalar(): unknown {
    try {
      const value = JSON.parse(token.length > 1 && token.startsWith("'") ? doubleQuoted(token) : token);
      next();
      return value;
    } catch {
      return refuse('a value');
    }
  }

  function members(end: string, read: () => void): void {
    for (next(); token !== end; ) {
      read();
      if (token === ',') next();
      else if (token !== end) refuse(`"," or "${end}"`);
    }
    next();
  }

  function value(depth: number): unknown {
    checkDepth(depth);
    if (token === '[') {
      const items: unknown[] = [];
      members(']', () => items.push(value(depth + 1)));
      return items;
    }
    if (token !== '{') return scalar();
    const fields = new Map<string, unknown[]>();
    members('}', () => {
      const name = /^\w+$/.test(token) ? next() : String(scalar());
      if (token !== ':') refuse('":"');
      next();
      cached(fields, name, () => []).push(value(depth + 1));
    });
    return Object.fromEntries(
      Array.from(fields, ([name, values]) => [name, values.length > 1 ? values.flat() : values[0]]),
    );
  }

  next();
  const result = value(0);
  return token === '' ? result : refuse('the end');
}

function doubleQuoted(singleQuoted: string): string {
  return `"${singleQuoted.slice(1, -1).replace(/\\.|"/gs, (part) => ({ '"': '\\"', "\\'": "'" })[part] ?? part)}"`;
}
