import { cached } from '../../core/collections.ts';

const TITLE = /^[ \t]*(\S.*)\r?\n([!-/:-@[-`{-~])\2+[ \t]*$/gm;
const LABEL = /^[ \t]*\.\. _(`[^`\n]+`|[^:\n]+):/gm;
const PHRASE_REFERENCE = /(?<![\p{L}\p{N}])`([^`]{1,300})`_|:ref:`([^`]{1,300})`/gu;
const SIMPLE_REFERENCE = /(?<![\p{L}\p{N}_.+-])([\p{L}\p{N}][\p{L}\p{N}_.+-]{0,100})_(?![\p{L}\p{N}])/gu;
const INDIRECT_TARGET = /^[ \t]*\.\. (?:_[^:\n]+|__):[ \t]+`?([^`\n]+?)`?_[ \t]*$/gm;

/** A name as docutils compares it. */
export function nameOf(text: string): string {
  return text
    .replace(/\\(.)|[*`]/g, '$1')
    .replace(/\s+/g, ' ')
    .trim()
    .toLowerCase();
}

/** The id that docutils makes of a name, for a link such as `<#first-steps>`. */
function idOf(name: string): string {
  return name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^a-z\d]+/g, '-')
    .replace(/^[-\d]+|-$/g, '');
}

/** The names that a document defines and refers to. A title is a target by its words, which a translation changes. */
export class Names {
  readonly #titles = new Set<string>();
  readonly #labels = new Set<string>();
  readonly #referenced = new Set<string>();
  /** By language and name, the address of each link that a translation has named. */
  readonly #links = new Map<string, string>();

  constructor(source: string) {
    for (const [, title = ''] of source.matchAll(TITLE)) this.#titles.add(nameOf(title));
    for (const [, label = ''] of source.matchAll(LABEL)) this.#labels.add(nameOf(label));
    for (const [, phrase, role] of source.matchAll(PHRASE_REFERENCE)) {
      const text = phrase ?? role ?? '';
      this.#referenced.add(nameOf(/<([^<>]+?)_?>$/.exec(text)?.[1] ?? text));
    }
    for (const pattern of [SIMPLE_REFERENCE, INDIRECT_TARGET]) {
      for (const [, name = ''] of source.matchAll(pattern)) this.#referenced.add(nameOf(name));
    }
  }

  isTitle(text: string): boolean {
    return this.#titles.has(nameOf(text));
  }

  isReferenced(text: string): boolean {
    return this.#referenced.has(nameOf(text));
  }

  /** Whether links lead to a title by its words. It is true once for each name, since a label must be unique. */
  claimLabel(title: string): boolean {
    const name = nameOf(title);
    if (this.#labels.has(name) || !(this.#referenced.has(name) || this.#referenced.has(`#${idOf(name)}`))) return false;
    this.#labels.add(name);
    return true;
  }

  /** Whether a link may have these words as its name: no other target may have it. */
  claimLink(words: string, address: string, language: string): boolean {
    const name = nameOf(words);
    if (this.#labels.has(name) || this.#titles.has(name) || this.#referenced.has(name)) return false;
    return cached(this.#links, `${language} ${name}`, () => address) === address;
  }
}
