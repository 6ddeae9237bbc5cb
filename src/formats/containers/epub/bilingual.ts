import { isRightToLeft } from '../../../core/language.ts';
import type { CodePiece } from '../../kit/markup/pieces.ts';
import type { Copy, Writer } from '../../kit/markup/skeleton.ts';
import { type DomNode, isElement } from '../../xml/its/dom.ts';
import { XHTML_NAMESPACE } from '../../xml/vocabularies/xhtml.ts';

/** These take text and no markup. */
const PLAIN = /^(?:option|title)$/;
const SHOWN_ONCE = /^<(?:audio|img|object|svg|video)\b/;

/**
 * Writes the source and then its translation. The translation stays inside its source's element, as a block of its
 * own, so lists keep their numbers and tables their cells.
 */
export function afterSource(write: Writer, holder: DomNode): Writer {
  const takesMarkup = isElement(holder) && holder.namespaceURI === XHTML_NAMESPACE && !PLAIN.test(holder.localName);
  return (parts, passage, copy, target) => {
    const once = parts.filter((part) => typeof part === 'string' || part.kind !== 'mark');
    const translation = write(once, passage, (span) => repeated(span as CodePiece, copy), target);
    if (!takesMarkup) return `${copy(passage)} / ${translation}`;
    const labels = `xml:lang="${target}" lang="${target}" dir="${isRightToLeft(target) ? 'rtl' : 'ltr'}"`;
    return `${copy(passage)} <span class="translation" ${labels} style="display: block; margin-top: 0.3em">${translation}</span>`;
  };
}

/** Markup as the translation repeats it. An id must be unique, and a picture is shown once. */
function repeated(piece: CodePiece, copy: Copy): string {
  const markup = copy(piece);
  if (SHOWN_ONCE.test(markup)) return '';
  return markup.replace(/<[^<>]*>/g, (tag) => tag.replace(/\s(?:id|name)\s*=\s*("[^"]*"|'[^']*')/g, ''));
}
