import type { Translation } from '../../format.ts';
import { type Dialect, type Message, parseMessage } from './message.ts';
import { CATEGORIES, type Category, neededForms, otherSingulars, type PluralType, singularWarning } from './plurals.ts';
import type { Label } from './sentence.ts';

export type Forms = ReadonlyMap<Category, string>;

export interface PluralOptions {
  readonly dialect: Dialect;
  readonly type: PluralType;
  /** Its reader never looks for a singular in a language that has none. */
  readonly dropsSingular: boolean;
  label(category: Category): Label;
}

/** A message whose plural forms are separate values of its file. It must have the form `other`. */
export class PluralMessage {
  readonly #messages = new Map<Category, Message>();
  readonly #options: PluralOptions;

  constructor(forms: Forms, options: PluralOptions) {
    this.#options = options;
    for (const [category, text] of forms) {
      const message = parseMessage(text, options.label(category), { dialect: options.dialect, plural: true });
      this.#messages.set(category, message);
    }
  }

  /** The forms of the target language. Those in `kept` are not translated again. */
  translate(translation: Translation, kept: Forms = new Map()): Forms {
    const { type, dropsSingular } = this.#options;
    const needed = neededForms((category) => this.#messages.has(category), translation, type);
    const forms = new Map<Category, string>();
    for (const category of CATEGORIES) {
      const form = needed.find((candidate) => candidate.category === category);
      const unused = !form && category === 'one' && dropsSingular && type === 'cardinal';
      // A form for millions or fractions alone reads as the general one does.
      const likeOther = form?.samples?.length === 0 ? kept.get('other') : undefined;
      const message = unused ? undefined : this.#messages.get(form?.from ?? category);
      const text = kept.get(category) ?? likeOther ?? message?.translate(translation, form?.samples);
      if (text !== undefined) forms.set(category, text);
    }
    if (type === 'cardinal' && !kept.has('one')) this.#checkSingular(translation);
    return forms;
  }

  #checkSingular(translation: Translation): void {
    const number = otherSingulars(translation.target).find((singular) => singular > 1);
    if (number && this.#messages.get('one')?.showsCount === false && this.#messages.get('other')?.showsCount) {
      translation.warn(singularWarning(number), this.#options.label('one').id, { code: 'plural-without-count' });
    }
  }
}
