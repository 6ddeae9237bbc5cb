import type { GlossedContent } from '../../../core/segment.ts';
import type { Dialect } from './dialect.ts';

const SPECIAL = /[&<>]/g;
const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

export function escapeMarkup(text: string): string {
  return text.replace(SPECIAL, (character) => ENTITIES[character] ?? character);
}

/** The text that a service is sent. In plain text the only code is a break, which is a newline. */
export function writeText(content: GlossedContent, markup: boolean, dialect: Dialect): string {
  const writeWords = markup ? escapeMarkup : String;
  let text = '';
  for (const inline of content) {
    if (typeof inline === 'string') text += writeWords(inline);
    else if (inline.kind === 'term') text += dialect.term?.(inline, markup) ?? writeWords(inline.source);
    else text += markup ? dialect.tag(inline) : '\n';
  }
  return text;
}
