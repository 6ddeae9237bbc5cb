import type { Writer } from '../../kit/markup/skeleton.ts';
import { keepEmphasis, type Written, withSpacesOutside } from './emphasis.ts';
import { escapeParts, type Place, type Syntax } from './escape.ts';
import { joinLines } from './lines.ts';

/** `enclosure` holds the characters that would end a title. */
export function markdownWriter(syntax: Syntax, place: Place, enclosure = ''): Writer {
  const always = place === 'cell' ? `|${enclosure}` : enclosure;
  return (parts, passage, copy) => {
    const items = escapeParts(withSpacesOutside(parts), passage, syntax, always).map((part): Written => {
      if (typeof part === 'string') return { text: part };
      return { text: (part.kind !== 'wrap' && part.rewritten) || copy(part), piece: part };
    });
    for (const [index, item] of items.entries()) keepApart(item, items.slice(index + 1, index + 4), syntax.source);
    keepEmphasis(items);
    const source = syntax.source.slice(passage.start, passage.end);
    const opensRow =
      place === 'cell' &&
      /(?:^|[\r\n])[ \t>]*$/.test(syntax.source.slice(Math.max(0, passage.start - 80), passage.start));
    if (place === 'paragraph' || opensRow) return joinLines(items, source);
    const text = items.map((item) => item.text).join('');
    return place === 'heading' ? text.replace(/(?<=^|\s)#(?=#*\s*$)/, '\\#') : text;
  };
}

/** Keeps new neighbours from reading as one piece of syntax. */
function keepApart(item: Written, following: readonly Written[], source: string): void {
  const [next] = following;
  if (!next) return;
  const { piece, text } = item;
  if (!piece) {
    if (next.text.startsWith('[') && /(?<!\\)(?:\\\\)*!$/.test(text.slice(-40))) item.text = `${text.slice(0, -1)}\\!`;
    else if (isAddress(next) && /[^\s(*_~]$/.test(text) && text.at(-1) !== source[(next.piece?.start ?? 0) - 1])
      item.text += ' ';
    return;
  }
  if (piece.end === next.piece?.start) return;
  if (isAddress(item)) {
    const after = following.map((written) => written.text).join('');
    const endsAddress = /^[.,:;!?)*_~"']*(?:\s|<|$)/.test(after) || after[0] === source[piece.end];
    if (!endsAddress) item.text += ' ';
  } else if (text.endsWith(']') && !next.piece && next.text.startsWith('(')) next.text = `\\${next.text}`;
  else if (next.piece && /^(?:``|\]\[|\$\$)$/.test(text.slice(-1) + next.text.charAt(0))) item.text += ' ';
}

/** A bare address runs on until white space. */
function isAddress({ piece }: Written): boolean {
  return piece?.kind === 'word' && piece.name === 'literalAutolink';
}
