import type { Diagnostic } from '../../core/diagnostics.ts';
import { closestLanguage, languageName, tryLanguage } from '../../core/language.ts';
import { parentLocales } from './parent-locales.ts';

/** A service's own language codes, and the way to them from any BCP 47 tag. */
export class LanguageTable {
  readonly #codes = new Map<string, string>();
  readonly #found = new Map<string, string | undefined>();

  /** Entries are separated by white space: a code, or `tag=code` where the code does not mean what BCP 47 says. */
  constructor(entries: string, more: readonly string[] = []) {
    for (const entry of [...entries.trim().split(/\s+/), ...more]) {
      const [typed = '', code = typed] = entry.split('=');
      const tag = tryLanguage(typed);
      if (tag) this.#codes.set(tag, code);
    }
  }

  tags(): string[] {
    return [...this.#codes.keys()].sort();
  }

  /** No language at all counts as known: the service detects it. */
  has(tag: string | undefined): boolean {
    return tag === undefined || this.#find(tag) !== undefined;
  }

  /** A service gives a text back unchanged, or refuses it, if both sides have one code, as en-US and en-GB can. */
  translates(source: string | undefined, target: string): boolean {
    return this.has(source) && this.has(target) && (source === undefined || this.code(source) !== this.code(target));
  }

  /** Says so if a regional variant with its own usage, such as Latin American Spanish, gets the bare language. */
  caveats(target: string, serviceTitle: string): Diagnostic[] {
    const parents = parentLocales(target);
    if (parents.length === 0 || [target, ...parents].some((tag) => this.#codes.has(tag))) return [];
    const message = `${serviceTitle} has no ${languageName(target)}, and writes "${this.code(target)}" in its place. A language model can write the variant.`;
    return [{ code: 'variant-unsupported', message }];
  }

  /** A tag that the table lacks is passed on as it is, for the service to judge. */
  code(tag: string): string {
    return this.#find(tag) ?? tag;
  }

  #find(tag: string): string | undefined {
    if (!this.#found.has(tag)) {
      const own = [tag, ...parentLocales(tag)].find((candidate) => this.#codes.has(candidate));
      this.#found.set(tag, this.#codes.get(own ?? closestLanguage(tag, this.#codes.keys()) ?? ''));
    }
    return this.#found.get(tag);
  }
}
