import { cached } from '../../../core/collections.ts';
import type { Pass } from '../pass.ts';
import { fold } from './formulas/book.ts';
import type { Demands } from './formulas/demands.ts';

const MAX_CELL_LENGTH = 32_767;
/** Of a column's name, a field's, a validation list, and a literal in a formula. */
export const MAX_NAME_LENGTH = 255;

/** A translation must not bring these in where it is compared: Excel would take them as a number, a sign or a wildcard. */
const MEANINGFUL = [/^\P{L}*$/u, /^[<>=]/, /\*/, /\?/, /~/, /^(true|false)$/i];

/** The one translation of each of a workbook's texts, wherever it stands, within what the workbook demands. */
export class Wording {
  readonly #demands: Demands;
  readonly #pass: Pass;
  /** The texts whose translation would have changed a result, by their folded form. */
  readonly #withdrawn = new Map<string, string>();
  #settled = new Map<string, string>();

  constructor(demands: Demands, pass: Pass) {
    this.#demands = demands;
    this.#pass = pass;
    if (pass.isReading) return;
    do this.#settle();
    while (this.#withdrawUnfit());
    if (this.#withdrawn.size > 0) {
      pass.warn(
        `${listed([...this.#withdrawn.values()])} not translated: the translation would change a result, or not fit a list or a name.`,
        undefined,
        { code: 'left-untranslated' },
      );
    }
  }

  of(id: string, text: string): string {
    if (this.keeps(text)) return text;
    const translation = this.#settled.get(text) ?? this.#pass.text(id, text);
    if (translation.length <= Math.max(MAX_CELL_LENGTH, text.length)) return translation;
    this.#pass.warn('Its translation is too long for a cell, so it is not translated.', id, {
      code: 'left-untranslated',
    });
    return text;
  }

  keeps(text: string): boolean {
    const { spelled } = this.#demands;
    return spelled.size + this.#withdrawn.size > 0 && (spelled.has(fold(text)) || this.#withdrawn.has(fold(text)));
  }

  /** Whether `of` is the only translation that this text may have. */
  binds(text: string): boolean {
    return (
      this.#demands.compared.has(text) || [...this.#demands.searches.values()].some(({ texts }) => texts.has(text))
    );
  }

  /** Gives texts that differ only in case one translation, and different texts different ones. */
  #settle(): void {
    const families = new Map<string, string[]>();
    for (const text of this.#demands.compared) cached(families, fold(text), () => []).push(text);
    const proposed = (text: string): string => (this.keeps(text) ? text : this.#pass.text('', text));
    // A text that stays has the first claim to its own spelling.
    const stays = (key: string, [text = '']: string[]): boolean => fold(proposed(text)) === key;
    const taken = new Set([...families].filter(([key, texts]) => stays(key, texts)).map(([key]) => key));
    this.#settled = new Map();
    for (const [key, texts] of families) {
      const [source = ''] = texts;
      let shared = proposed(source);
      while (!stays(key, texts) && (taken.has(fold(shared)) || this.keeps(shared))) shared += ` (${source})`;
      taken.add(fold(shared));
      for (const text of texts)
        this.#settled.set(text, fold(proposed(text)) === fold(shared) ? proposed(text) : shared);
    }
  }

  /** Whether any was withdrawn, after which the rest must be settled again. */
  #withdrawUnfit(): boolean {
    const { compared, names, lists, searches } = this.#demands;
    const unfit: string[] = [];
    const of = (text: string): string => this.of('', text);
    for (const text of compared) {
      const translation = of(text);
      const isTooLong = translation.length > MAX_NAME_LENGTH && (text.length <= MAX_NAME_LENGTH || names.has(text));
      if (isTooLong || MEANINGFUL.some((sign) => sign.test(translation) && !sign.test(text))) unfit.push(text);
    }
    for (const choices of lists.values()) {
      const isTooLong = choices.map(of).join().length > MAX_NAME_LENGTH;
      for (const choice of choices) if (isTooLong || of(choice).includes(',')) unfit.push(choice);
    }
    for (const { needle, texts, finds } of searches.values()) {
      const changed = [...texts].filter((text) => finds(of(text), of(needle)) !== finds(text, needle));
      for (const text of changed.length > 0 && of(needle) !== needle ? [needle] : changed) unfit.push(text);
    }
    const translated = unfit.filter((text) => of(text) !== text);
    for (const text of translated) this.#withdrawn.set(fold(text), text);
    return translated.length > 0;
  }
}

/** The start of a sentence about some texts: `"a", "b" and 3 more are`. */
export function listed(texts: readonly string[]): string {
  const shown = texts.slice(0, 3).map((text) => JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text));
  const more = texts.length > shown.length ? ` and ${texts.length - shown.length} more` : '';
  return `${shown.join(', ')}${more} ${texts.length > 1 ? 'are' : 'is'}`;
}
