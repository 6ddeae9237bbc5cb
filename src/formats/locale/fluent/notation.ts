import { expand } from '../messages/embedded.ts';
import type { Selector } from '../messages/icu-syntax.ts';
import { releaseTags } from '../messages/inner-tags.ts';
import type { Notation } from '../messages/selection.ts';
import { isToken } from '../messages/sentence.ts';

export const INDENT = '    ';

export interface FluentSelector extends Selector {
  /** The key of its default variant. */
  readonly fallback: string;
}

const literal = (text: string): string => `{ "${text}" }`;

export const FLUENT_NOTATION: Notation = {
  // A translation keeps to its source's numbers, so the singular shows the count wherever it serves 21 too.
  addsExactOne: false,
  sentence(pieces) {
    const escapeText = (text: string): string =>
      text
        .replace(/\r\n?/g, '\n')
        .replace(/[{}]/g, literal)
        .replace(/(\n *)([[*.])/g, (_, indent: string, sign: string) => indent + literal(sign));
    const written = pieces.map((piece) =>
      isToken(piece) ? expand(releaseTags(piece.raw), String) : escapeText(piece),
    );
    return (
      written
        .join('')
        .trim()
        .replace(/^[[*.]/, literal) || literal('')
    );
  },
  selector(selector, variants) {
    const { head, fallback } = selector as FluentSelector;
    const lines = variants.map(([key, text]) => {
      const opening = `${key === fallback ? '*' : ''}[`.padStart(INDENT.length + 1);
      const body = text.includes('\n') ? `\n${text}`.replace(/\n(?!\n)/g, `\n${INDENT}${INDENT}`) : ` ${text}`;
      return `${opening}${key.replace(/^=/, '')}]${body}\n`;
    });
    return `{ ${head} ->\n${lines.join('')}}`;
  },
};
