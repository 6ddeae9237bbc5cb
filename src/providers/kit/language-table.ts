import { closestLanguage, tryLanguage } from '../../core/language.ts';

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

  /** A tag that the table lacks is passed on as it is, for the service to judge. */
  code(tag: string): string {
    return this.#find(tag) ?? tag;
  }

  #find(tag: string): string | undefined {
    if (!this.#found.has(tag)) this.#found.set(tag, this.#codes.get(closestLanguage(tag, this.#codes.keys()) ?? ''));
    return this.#found.get(tag);
  }
}
