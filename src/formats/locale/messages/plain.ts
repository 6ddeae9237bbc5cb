import type { Translation } from '../../format.ts';
import {
  COUNT,
  canBeNumbered,
  isPrintf,
  isReordered,
  markCount,
  markPositions,
  numberArguments,
  restoreOrder,
} from './arguments.ts';
import type { Message, MessageOptions } from './dialect.ts';
import { delimitLinks, markLinks } from './links.ts';
import { isToken, type Label, type Piece, Sentence, spell } from './sentence.ts';
import { outsidePlaceholders, variablesIn } from './tokens.ts';

export interface PlainOptions extends MessageOptions {
  /** It stands between pipes. */
  readonly piped?: boolean;
  /** It is a branch of Java's ChoiceFormat. */
  readonly choice?: boolean;
}

const LONE_APOSTROPHE = /(?<!')'(?!')/;
const MAY_BE_SYNTAX = /['|@{}%#<≤]/;
const FEW_VARIABLES = 8;
const REORDERED =
  'the translation needs its arguments in another order, which unnamed ones cannot have. Check it, or name them in the source.';

/** A message of one sentence. It sees that the translation brings in nothing that its reader would take for syntax. */
export class PlainMessage implements Message {
  readonly #sentence: Sentence;
  readonly #label: Label;
  readonly #options: PlainOptions;
  readonly #source: string;
  /** The source as a translation would spell it. */
  readonly #unchanged: string;
  readonly #doubled: boolean;
  #variables: readonly string[] | undefined;
  #standIns: Readonly<Record<string, string>> | undefined;

  constructor(pieces: readonly Piece[], label: Label, options: PlainOptions) {
    this.#source = spell(pieces);
    this.#label = label;
    this.#options = options;
    this.#doubled = doublesApostrophes(this.#source, options);
    let marked = this.#doubled ? mapText(pieces, (text) => text.replaceAll("''", "'")) : pieces;
    if (/[%{]/.test(this.#source)) marked = markPositions(marked, label.syntaxes);
    if (this.#source.includes('@')) marked = markLinks(marked, label.syntaxes);
    this.#sentence = new Sentence(options.plural ? markCount(marked, label.syntaxes, options.count) : marked, label);
    this.#unchanged = spell(this.#sentence.pieces);
  }

  get showsCount(): boolean {
    return this.#sentence.pieces.some((piece) => isToken(piece) && piece.counts === COUNT);
  }

  translate(translation: Translation, samples?: readonly number[]): string {
    let answer = this.#sentence.translate(translation, samples && new Map([[COUNT, samples]]));
    if (answer === this.#sentence.pieces) return this.#source;
    if (answer.length > 1 && isReordered(answer)) {
      const fixedOrder = this.#options.dialect.fixedOrder || !canBeNumbered(answer);
      if (fixedOrder) translation.warn(REORDERED, this.#label.id, { code: 'argument-order' });
      answer = fixedOrder ? restoreOrder(answer) : numberArguments(answer);
    }
    if (answer.length > 1) answer = delimitLinks(answer, this.#sentence.pieces);
    const plain = spell(answer);
    if (plain === this.#unchanged) return this.#source;
    if (!MAY_BE_SYNTAX.test(plain)) return plain;
    const written = spell(mapText(answer, (text) => (MAY_BE_SYNTAX.test(text) ? this.#disarm(text) : text)));
    // In ICU, the apostrophe of "l'{name}" would quote the argument. The curly one is right for every reader.
    return this.#doubled || this.#source.includes("'{") ? written : written.replace(/'(?=\{(?!\{))/g, '’');
  }

  #disarm(text: string): string {
    const { pieces } = this.#sentence;
    const { syntaxes } = this.#label;
    this.#variables ??= variablesIn(
      pieces.filter((piece) => !isToken(piece)),
      syntaxes,
    ).slice(0, FEW_VARIABLES);
    // Most often the only syntax is that of the variables, which come back as they were.
    if (!MAY_BE_SYNTAX.test(this.#variables.reduce((rest, variable) => rest.replace(variable, ' '), text))) return text;
    this.#standIns ??= standInsFor(pieces, syntaxes, this.#options, this.#doubled);
    const standIns = this.#standIns;
    if (!Object.keys(standIns).some((character) => text.includes(character))) return text;
    return outsidePlaceholders(
      text,
      (words) => words.replace(/['|@{}%#<≤]/g, (found) => standIns[found] ?? found),
      syntaxes,
    );
  }
}

/** A message that stays as it is. */
export function verbatim(text: string, onUse?: (translation: Translation) => void): Message {
  return {
    showsCount: false,
    translate(translation) {
      onUse?.(translation);
      return text;
    },
  };
}

/** What to write in a translation for each character that would be read as syntax. */
function standInsFor(
  pieces: readonly Piece[],
  syntaxes: Label['syntaxes'],
  options: PlainOptions,
  doubled: boolean,
): Record<string, string> {
  const { dialect, piped, choice } = options;
  const standIns: Record<string, string> = {
    ...(doubled && { "'": "''" }),
    ...((piped || dialect.vue) && { '|': dialect.vue ? "{'|'}" : '¦' }),
    ...(dialect.vue && { '@': "{'@'}" }),
    ...((dialect.braces || dialect.vue || spell(pieces).includes('{')) && { '{': '(', '}': ')' }),
    ...(choice && { "'": '’', '#': '＃', '<': '‹', '≤': '⩽' }),
    ...(isPrintf(pieces, syntaxes) && { '%': '%%' }),
  };
  // What stands bare in the source's own words is evidently no syntax.
  for (const piece of pieces) {
    if (isToken(piece)) continue;
    outsidePlaceholders(
      piece,
      (words) => {
        for (const character of '@{}%') if (words.includes(character)) delete standIns[character];
        return words;
      },
      syntaxes,
    );
  }
  return standIns;
}

function doublesApostrophes(source: string, { dialect }: PlainOptions): boolean {
  if (!source.includes('{') || LONE_APOSTROPHE.test(source)) return false;
  return source.includes("''") || (dialect.messageFormat === true && /\{\d/.test(source));
}

function mapText(pieces: readonly Piece[], change: (text: string) => string): Piece[] {
  return pieces.map((piece) => (isToken(piece) ? piece : change(piece)));
}
