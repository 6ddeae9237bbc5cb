import { type MessageFormatElement, parse, TYPE } from '@formatjs/icu-messageformat-parser';
import type { PluralType } from './plurals.ts';
import { joined, type Piece, type Token } from './sentence.ts';
import { tokenize } from './tokens.ts';

/** A `plural`, `selectordinal` or `select`, with the spacing that it was written in. */
export interface Selector {
  readonly kind: 'selector';
  /** Equal for selectors that always choose alike. */
  readonly variable: string;
  readonly type: PluralType | 'select';
  readonly offset: number;
  /** Such as `{count, plural,`. */
  readonly head: string;
  readonly tail: string;
  readonly branches: ReadonlyMap<string, Branch>;
}

export interface Branch {
  /** The white space before and after its key. */
  readonly before: string;
  readonly after: string;
  readonly parts: readonly MessagePart[];
}

/** A `#`. Its `raw` spells the same number where `#` would mean something else. */
export interface Pound extends Token {
  readonly pound: true;
}

export type MessagePart = Piece | Pound | Selector;

/** Each level multiplies a translation's branches by the target's forms. */
const MAX_NESTED_PLURALS = 4;
const MAX_NESTED_SELECTORS = 16;
const QUOTED = /(''|'[{}<>](?:[^']|'')*'?)/;
const QUOTED_IN_PLURAL = /(''|'[{}<>#](?:[^']|'')*'?)/;

export function isSelector(part: MessagePart): part is Selector {
  return typeof part !== 'string' && part.kind === 'selector';
}

/** Undefined if the message is not valid, or nests too deeply. */
export function parseIcu(message: string): MessagePart[] | undefined {
  try {
    const options = { captureLocation: true, ignoreTag: true, requiresOtherClause: false, shouldParseSkeletons: false };
    return partsOf(message, parse(message, options), []);
  } catch {
    return undefined;
  }
}

type Enclosing = readonly Pick<Selector, 'variable' | 'type' | 'head'>[];

function partsOf(message: string, elements: readonly MessageFormatElement[], enclosing: Enclosing): MessagePart[] {
  const plurals = enclosing.filter(({ type }) => type !== 'select');
  if (plurals.length > MAX_NESTED_PLURALS || enclosing.length > MAX_NESTED_SELECTORS) throw new RangeError('Too deep');
  const plural = plurals.at(-1);
  const pound: Pound = { kind: 'word', raw: `${plural?.head} other {#}}`, counts: plural?.variable, pound: true };
  const parts = elements.flatMap((element): MessagePart[] => {
    const raw = message.slice(element.location?.start.offset, element.location?.end.offset);
    if (element.type === TYPE.pound) return [pound];
    if (element.type === TYPE.literal) return literalParts(raw, plural !== undefined && plural === enclosing.at(-1));
    if (element.type === TYPE.plural || element.type === TYPE.select) return [selectorOf(message, element, enclosing)];
    return [{ kind: 'word', raw, counts: variableName('cardinal', element.value, 0) }];
  });
  return joined(parts);
}

function literalParts(raw: string, inPlural: boolean): Piece[] {
  return raw.split(inPlural ? QUOTED_IN_PLURAL : QUOTED).flatMap((stretch, at): Piece[] => {
    if (stretch === "''") return ["'"];
    if (at % 2 === 0) return tokenize(stretch);
    return [{ kind: 'word', raw: /^'(?:[^']|'')*'$/.test(stretch) ? stretch : `${stretch}'` }];
  });
}

function variableName(type: Selector['type'], name: string, offset: number): string {
  return `${type} ${name} ${offset}`;
}

function selectorOf(
  message: string,
  element: Extract<MessageFormatElement, { options: unknown }>,
  enclosing: Enclosing,
): Selector {
  const [type, offset] =
    element.type === TYPE.select ? (['select', 0] as const) : [element.pluralType ?? 'cardinal', element.offset];
  const options = Object.entries(element.options)
    .map(([key, { value, location }]) => ({
      key,
      value,
      start: location?.start.offset ?? 0,
      end: location?.end.offset,
    }))
    .sort((a, b) => a.start - b.start);

  let at = element.location?.start.offset ?? 0;
  const keyStart = ({ key, start }: { key: string; start: number }): number => message.lastIndexOf(key, start - 1);
  const head = message.slice(at, options[0] && keyStart(options[0])).trimEnd();
  const selector = { variable: variableName(type, element.value, offset), type, head };
  at += head.length;

  const branches = new Map<string, Branch>();
  for (const option of options) {
    branches.set(option.key, {
      before: message.slice(at, keyStart(option)),
      after: message.slice(keyStart(option) + option.key.length, option.start),
      parts: partsOf(message, option.value, [...enclosing, selector]),
    });
    at = option.end ?? at;
  }
  return { kind: 'selector', ...selector, offset, branches, tail: message.slice(at, element.location?.end.offset) };
}

/** Writes a sentence as the body of a branch of `within`, or outside any. */
export function spellIcu(pieces: readonly Piece[], within: Selector | undefined, apostrophe: string): string {
  const special = within && within.type !== 'select' ? /[{}#][{}#']*|'/g : /[{}][{}']*|'/g;
  const spelled = pieces.map((piece) => {
    if (typeof piece === 'string') return piece;
    return 'pound' in piece && piece.counts === within?.variable ? '#' : piece.raw;
  });
  const texts = spelled.map((text, at) => {
    if (typeof pieces[at] !== 'string') return text;
    return text.replace(special, (found, index: number) => {
      if (found !== "'") return `'${found.replaceAll("'", "''")}'`;
      // An apostrophe beside syntax would start or prolong a quotation.
      const previous = text[index - 1] ?? spelled[at - 1]?.at(-1);
      const next = text[index + 1] ?? spelled[at + 1]?.[0] ?? '}';
      return previous === "'" || /['{}<>#]/.test(next) ? apostrophe : found;
    });
  });
  return texts.join('');
}
