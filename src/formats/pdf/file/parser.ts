import { checkListLength, checkNesting } from '../limits.ts';
import type { Dict, Value } from './values.ts';

/** A bare word: an operator, or a keyword such as `stream`. */
export class Keyword {
  readonly word: string;

  constructor(word: string) {
    this.word = word;
  }
}

const BLANKS = /[\0\t\n\f\r ]*/y;
const COMMENT = /%[^\r\n]*/y;
const WORD = /[^\0\t\n\f\r ()<>[\]{}/%]*/y;
const HEX_STRING = /[^>]*>?/y;
const REST_OF_REF = /\s+\d+\s+R(?![a-z])/iy;
const NUMBER = /^[-+.\d]+$/;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };
const LITERALS = new Map<string, Value>([
  ['true', true],
  ['false', false],
  ['null', null],
]);

/** Reads PDF's syntax, in objects and in content streams alike. Like a viewer, it passes over what makes no sense. */
export class Parser {
  readonly source: string;
  readonly #hasRefs: boolean;
  position = 0;

  constructor(source: string, { hasRefs }: { hasRefs: boolean }) {
    this.source = source;
    this.#hasRefs = hasRefs;
  }

  /** Undefined at the end. */
  next(depth = 0): Value | Keyword | undefined {
    checkNesting(depth, 'its objects');
    do this.#take(BLANKS);
    while (this.source[this.position] === '%' && this.#take(COMMENT));
    const word = this.#take(WORD);
    if (word)
      return NUMBER.test(word) ? this.#number(word) : LITERALS.has(word) ? LITERALS.get(word) : new Keyword(word);
    const delimiter = this.source[this.position];
    if (delimiter === undefined) return undefined;
    this.position++;
    if (delimiter === '/') return this.#take(WORD).replace(/#([\da-f]{2})/gi, (_, code) => fromHex(code));
    if (delimiter === '(') return { bytes: this.#literalString() };
    if (delimiter === '[') return this.#list(']', depth);
    const doubled = '<>'.includes(delimiter) && this.source[this.position] === delimiter;
    if (doubled) this.position++;
    if (delimiter !== '<') return new Keyword(delimiter);
    return doubled ? pairUp(this.#list('>', depth)) : { bytes: fromHex(this.#take(HEX_STRING)) };
  }

  #take(pattern: RegExp): string {
    const start = this.position;
    pattern.lastIndex = start;
    if (pattern.test(this.source)) this.position = pattern.lastIndex;
    return this.source.slice(start, this.position);
  }

  #number(word: string): Value {
    const value = Number.parseFloat(word.replace(/^--/, '-')) || 0;
    return this.#hasRefs && this.#take(REST_OF_REF) ? { ref: value } : value;
  }

  #list(end: string, depth: number): Value[] {
    const values: Value[] = [];
    for (let token = this.next(depth + 1); token !== undefined; token = this.next(depth + 1)) {
      if (!(token instanceof Keyword)) checkListLength(values.push(token));
      else if (token.word === end) break;
    }
    return values;
  }

  #literalString(): string {
    const start = this.position;
    for (let open = 1; open > 0 && this.position < this.source.length; this.position++) {
      const character = this.source[this.position];
      if (character === '\\') this.position++;
      else if (character === '(') open++;
      else if (character === ')') open--;
    }
    this.position = Math.min(this.position, this.source.length);
    return this.source
      .slice(start, this.position - 1)
      .replace(/\\(?:([0-7]{1,3})|\r\n?|\n|(.))/gs, (_, octal, other) => {
        return octal ? String.fromCharCode(Number.parseInt(octal, 8) & 0xff) : (ESCAPES[other] ?? other ?? '');
      });
  }
}

export function fromHex(text: string): string {
  const digits = text.replace(/[^\da-f]/gi, '');
  return Buffer.from(digits.length % 2 ? `${digits}0` : digits, 'hex').toString('latin1');
}

export function pairUp(values: readonly Value[]): Dict {
  const pairs: Dict = new Map();
  for (let at = 0; at + 1 < values.length; at += 2) pairs.set(String(values[at]), values[at + 1] ?? null);
  return pairs;
}
