import type { Span } from '../../kit/markup/pieces.ts';
import { wrapLike } from '../../text/wrap.ts';
import { siblingSpace } from '../layout.ts';
import { EMBEDDED, embed, expand } from '../messages/embedded.ts';
import { embedTags, releaseTags } from '../messages/inner-tags.ts';
import type { Member, Node, Scalar, Syntax } from '../tree/tree.ts';

/** How a programming language writes strings. */
export interface StringGrammar {
  /** What joins two strings. */
  readonly operator: string;
  /** What a variable inside a string begins with. */
  readonly interpolation: string;
  /** A message as a literal, in the quotes of `model` if they can hold it. */
  quote(message: string, model: string): string;
  /** A key in the style of `model`. */
  key(key: string, model: string): string;
}

/** One term of a concatenation. Only a string has a text, in which its variables are embedded. */
export interface Operand extends Span {
  readonly text?: string;
}

interface CodeString extends Scalar {
  readonly operands: readonly Operand[];
}

const WORDS_IN_CODE = /['"`]\p{L}{1,40} \p{L}|\?\s{0,80}['"`]\p{L}|<<</u;

/** Turns the strings of a program into the values of a tree, and writes translations in their place. */
export class CodeStrings {
  /** Where code that stays as it is has words in it. */
  readonly wordedCode: number[] = [];
  readonly #source: string;
  readonly #grammar: StringGrammar;

  constructor(source: string, grammar: StringGrammar) {
    this.#source = source;
    this.#grammar = grammar;
  }

  /** A string or a concatenation is one message. Any other expression stays as it is. */
  valueOf(operands: readonly Operand[]): Scalar {
    const span = { start: operands[0]?.start ?? 0, end: operands.at(-1)?.end ?? 0 };
    // In `a + b + ' files'` the first two may be numbers.
    const isString = operands.slice(0, 2).some(({ text }) => text !== undefined);
    if (!isString || this.#joints(operands).some((joint) => joint.trim() !== this.#grammar.operator)) {
      return this.code(span);
    }
    const text = embedTags(operands.map((operand) => operand.text ?? this.variable(operand)).join(''));
    const string: CodeString = { kind: 'string', text, ...span, operands };
    return string;
  }

  code(span: Span): Scalar {
    const written = this.#kept(span);
    return {
      kind: 'literal',
      text: /^(?:[\d.]+|true|false)$/.test(written) ? written : '',
      start: span.start,
      end: span.end,
    };
  }

  /** An expression inside a message. */
  variable(span: Span): string {
    return embed('word', this.#kept(span));
  }

  syntax(): Syntax {
    const grammar = this.#grammar;
    const keyLike = (key: string, { start, keyEnd }: Member): string =>
      grammar.key(key, this.#slice({ start, end: keyEnd }));
    return {
      string: (text, model) => ({ start: model.start, end: model.end, text: this.#write(text, model) }),
      key: keyLike,
      member: (key, text, next) => {
        const separator = /^\s*(?::|=>)[ \t]*/.exec(this.#slice({ start: next.keyEnd, end: next.value.start }))?.[0];
        const value = this.#write(text, next.value);
        return `${keyLike(key, next)}${separator}${value},${siblingSpace(this.#source, next.start)}`;
      },
    };
  }

  #write(message: string, model: Node): string {
    const { operands = [] } = model as Partial<CodeString>;
    const strings = operands.filter(({ text }) => text !== undefined);
    const { operator, interpolation } = this.#grammar;
    const quote = (text: string, at = 0): string =>
      this.#grammar.quote(text, strings[at] ? this.#slice(strings[at]) : "''");

    const terms = termsOf(releaseTags(message), interpolation);
    const [whole = ''] = terms;
    if (terms.length === 1 && strings.length < operands.length) return quote(whole);
    if (terms.length === 1) {
      const joints = this.#joints(operands);
      return cutLike(whole, strings).reduce((all, line, at) => all + (joints[at - 1] ?? '') + quote(line, at), '');
    }
    // Two operands at the start would be added, if they are numbers.
    const isNeeded = (at: number): boolean => at === 2 && !whole && terms.length > 3;
    return terms.flatMap((term, at) => (at % 2 ? term : term || isNeeded(at) ? quote(term) : [])).join(` ${operator} `);
  }

  #joints(operands: readonly Operand[]): string[] {
    return operands.slice(1).map(({ start }, at) => this.#slice({ start: operands[at]?.end ?? 0, end: start }));
  }

  #kept(span: Span): string {
    const written = this.#slice(span);
    if (WORDS_IN_CODE.test(written)) this.wordedCode.push(span.start);
    return written;
  }

  #slice({ start, end }: Span): string {
    return this.#source.slice(start, end);
  }
}

/** A message as strings and the operands between them, in turn. The first and the last are strings. */
function termsOf(message: string, interpolation: string): string[] {
  const terms: string[] = [];
  let at = 0;
  for (const { 0: embedded, index } of message.matchAll(new RegExp(EMBEDDED, 'gu'))) {
    const code = expand(embedded, String);
    if (code.startsWith(interpolation)) continue;
    terms.push(message.slice(at, index), code);
    at = index + embedded.length;
  }
  return [...terms, message.slice(at)];
}

/** Cuts a text into as many strings as its source was written in, or fewer. Nothing is lost between them. */
function cutLike(text: string, models: readonly Operand[]): string[] {
  const lengths = models.map((model) => model.text?.length ?? 0);
  let start = 0;
  return wrapLike([text], lengths, { betweenUnspacedWords: false }).map((line, at, lines) => {
    let end = start + line.join('').length;
    while (text[end] === ' ') end++;
    const cut = text.slice(start, at === lines.length - 1 ? undefined : end);
    start = end;
    return cut;
  });
}
