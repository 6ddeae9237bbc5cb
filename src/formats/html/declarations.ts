import { isRightToLeft, sameLanguage, tryLanguage } from '../../core/language.ts';
import type { Translation } from '../format.ts';
import type { Span } from '../kit/markup/pieces.ts';
import type { Skeleton } from '../kit/markup/skeleton.ts';
import { declaredXmlEncoding } from '../kit/xml.ts';
import type { Tag } from './tag.ts';

/** The encoding that a page declares in its first bytes. */
export function declaredHtmlEncoding(head: string): string | undefined {
  const withoutComments = head.replace(/<!--.*?-->/gs, '');
  return /<meta\s[^<>]*?\bcharset\s*=\s*["']?\s*([\w.:-]+)/i.exec(withoutComments)?.[1] ?? declaredXmlEncoding(head);
}

const UTF8 = /^utf-?8$/i;

/** Keeps what a page says of its language, direction and encoding true of its translation. */
export class Declarations {
  readonly #skeleton: Skeleton;
  /** The job's source language and the page's own. */
  readonly #languages: string[];
  #root: Tag | undefined;
  #head: Tag | undefined;
  #hasCharset = false;

  constructor(skeleton: Skeleton, source: string | undefined) {
    this.#skeleton = skeleton;
    this.#languages = source ? [source] : [];
  }

  isForeign(tag: Tag): boolean {
    const language = languageOf(tag);
    const known = this.#languages;
    return language !== undefined && known.length > 0 && !known.some((own) => sameLanguage(own, language));
  }

  see(tag: Tag, translated: boolean): void {
    if (tag.kind === 'end') return;
    if (tag.name === 'meta') this.#seeMeta(tag);
    if (tag.name === 'head') this.#head ??= tag;
    if (tag.name === 'html' && !this.#root) {
      this.#root = tag;
      const language = languageOf(tag);
      if (language) this.#languages.push(language);
    }
    if (translated) this.#relabel(tag);
  }

  /** Call it after the last tag. */
  finish(): void {
    const declaration = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/d.exec(this.#skeleton.source)?.indices?.[1];
    if (declaration) this.#setCharset({ start: declaration[0], end: declaration[1] });
    const parent = this.#head ?? this.#root;
    if (this.#hasCharset || parent?.kind !== 'start') return;
    const slash = this.#root?.attributes.has('xmlns') ? '/' : '';
    this.#set({ start: parent.end - 1, end: parent.end }, () => `><meta charset="utf-8"${slash}>`);
  }

  #relabel(tag: Tag): void {
    const { attributes } = tag;
    const isRoot = tag === this.#root;
    for (const name of ['lang', 'xml:lang']) {
      const attribute = attributes.get(name);
      // Anything else is a template's, or another meaning of the name.
      if (attribute && tryLanguage(attribute.value)) this.#set(attribute, ({ target }) => target);
      else if (attribute?.value === '' && attribute.quote && isRoot) {
        this.#set({ start: attribute.end, end: attribute.end + 1 }, ({ target }) => target + attribute.quote);
      }
    }
    const direction = attributes.get('dir');
    const setsDirection = isRoot || tag.name === 'body' || languageOf(tag) !== undefined;
    if (direction && setsDirection && /^(?:ltr|rtl)$/i.test(direction.value)) {
      this.#set(direction, ({ target }) => (isRightToLeft(target) ? 'rtl' : 'ltr'));
    }
    if (!isRoot) return;
    const name = { start: tag.start, end: tag.start + '<html'.length };
    this.#set(name, ({ target }) => {
      const language = attributes.has('lang') ? '' : ` lang="${target}"`;
      return this.#skeleton.slice(name) + language + (!direction && isRightToLeft(target) ? ' dir="rtl"' : '');
    });
  }

  #seeMeta({ attributes }: Tag): void {
    const [charset, content] = [attributes.get('charset'), attributes.get('content')];
    const meaning = (attributes.get('http-equiv') ?? attributes.get('property'))?.value.toLowerCase();
    if (charset) this.#setCharset(charset);
    if (!content) return;
    if (meaning === 'content-language') this.#set(content, ({ target }) => target);
    if (meaning === 'og:locale') this.#set(content, ({ target }) => openGraphLocale(target));
    const label = meaning === 'content-type' && /charset\s*=\s*([\w.:-]+)/di.exec(this.#skeleton.slice(content));
    const [start, end] = (label ? label.indices?.[1] : undefined) ?? [];
    if (start && end) this.#setCharset({ start: content.start + start, end: content.start + end });
  }

  #setCharset(span: Span): void {
    this.#hasCharset = true;
    if (!UTF8.test(this.#skeleton.slice(span))) this.#set(span, () => 'utf-8');
  }

  #set({ start, end }: Span, text: (translation: Translation) => string): void {
    if (end > start) this.#skeleton.addRewrite({ start, end, text });
  }
}

function languageOf({ attributes }: Tag): string | undefined {
  const written = attributes.get('lang') ?? attributes.get('xml:lang');
  return written && tryLanguage(written.value);
}

function openGraphLocale(tag: string): string {
  const { language, region } = new Intl.Locale(tag).maximize();
  return region ? `${language}_${region}` : language;
}
