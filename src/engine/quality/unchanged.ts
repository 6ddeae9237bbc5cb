import type { Diagnostic } from '../../core/diagnostics.ts';
import { WordferryError } from '../../core/errors.ts';
import { type LanguagePair, languageName, sameLanguage } from '../../core/language.ts';
import { type Content, plainText } from '../../core/segment.ts';
import { checkLanguage } from './language.ts';
import { UNTRANSLATED } from './warnings.ts';

/** In characters. One short sentence may well be a motto or a quotation. */
const LEAST_PROSE = 80;
const MOST_CHANGED_SHARE = 0.05;

interface Translated {
  readonly source: Content;
  readonly target: Content;
  readonly warnings: readonly Diagnostic[] | undefined;
  readonly characters: number;
}

/** Notices a file of prose that has come back as it was, in one language. */
export class UnchangedProse {
  #unchanged = 0;
  #changed = 0;

  add({ source, target, warnings, characters }: Translated, route: LanguagePair): void {
    if (route.source && sameLanguage(route.source, route.target)) return;
    const text = plainText(source);
    if (text !== plainText(target)) this.#changed += characters;
    else if (warnings?.some(({ code }) => code === UNTRANSLATED.code)) {
      // A provider rightly leaves a text that is not in the source language. Its own warning tells of it.
      if (!route.source || !checkLanguage('', text, route.source)) this.#unchanged += characters;
    }
  }

  /** Why the file is no translation, if it is none. */
  error(language: string): WordferryError | undefined {
    if (this.#unchanged < LEAST_PROSE || this.#changed > this.#unchanged * MOST_CHANGED_SHARE) return undefined;
    const message = `Its text came back unchanged. Check that it is not in ${languageName(language)} already, and that the provider works.`;
    return new WordferryError(message, {
      code: 'untranslated-file',
      hint: { option: 'force', text: 'Then ask again with {option}, or use another provider.' },
    });
  }
}
