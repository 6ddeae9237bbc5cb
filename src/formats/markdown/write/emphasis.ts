import { micromark } from 'micromark';
import { gfm, gfmHtml } from 'micromark-extension-gfm';
import { splitEdges } from '../../../core/text.ts';
import { characterReference } from '../../html/text.ts';
import type { OutputPiece } from '../../kit/markup/passage.ts';
import type { CodePiece, WrapPiece } from '../../kit/markup/pieces.ts';

/** Output, with the markup that it stands for if it is not text. */
export interface Written {
  text: string;
  readonly piece?: CodePiece | WrapPiece;
}

type Delimiter = CodePiece & { readonly kind: 'open' | 'close' };

function isDelimiter(part: OutputPiece | undefined): part is Delimiter {
  return typeof part === 'object' && (part.kind === 'open' || part.kind === 'close') && part.emphasis !== undefined;
}

/** Emphasis cannot begin or end with white space, so that moves outside it. An empty span goes. */
export function withSpacesOutside(parts: readonly OutputPiece[]): OutputPiece[] {
  const isSpace = (part: OutputPiece | undefined): boolean =>
    typeof part === 'string' ? part.trim() === '' : part?.kind === 'wrap' || part?.kind === 'break';
  const result: OutputPiece[] = [];
  for (const part of parts.flatMap((part): OutputPiece[] => (typeof part === 'string' ? splitEdges(part) : [part]))) {
    let at = result.length;
    const before = (): OutputPiece | undefined => result[at - 1];
    const followsOpener = (): boolean => {
      const last = before();
      return isDelimiter(last) && last.kind === 'open';
    };
    if (isSpace(part)) while (followsOpener()) at--;
    else if (isDelimiter(part) && part.kind === 'close') {
      while (isSpace(before())) at--;
      if (followsOpener()) {
        result.splice(at - 1, 1);
        continue;
      }
    }
    result.splice(at, 0, part);
  }
  return result.reduce<OutputPiece[]>((joined, part) => {
    joined.push(typeof part === 'string' && typeof joined.at(-1) === 'string' ? `${joined.pop()}${part}` : part);
    return joined;
  }, []);
}

const LETS_PUNCTUATION_FLANK = /^(?:|\s|[!-/:-@[-`{-~]|(?=\p{P})[\0-\uffff])$/u;
const PUNCTUATION = /[\p{P}\p{S}]/u;
const firstOf = (item: Written | undefined): string => /^./su.exec(item?.text ?? '')?.[0] ?? '';
const lastOf = (item: Written | undefined): string => /.$/su.exec(item?.text.slice(-2) ?? '')?.[0] ?? '';

/**
 * Keeps every span of emphasis in force among its new neighbours. `**注意：**这` is not bold, since its closer stands
 * between punctuation and a letter; with that letter as a character reference it is, and reads the same.
 */
export function keepEmphasis(items: readonly Written[]): void {
  const open: number[] = [];
  let spans = 0;
  for (const [end, closer] of items.entries()) {
    if (!isDelimiter(closer.piece)) continue;
    if (closer.piece.kind === 'open') {
      open.push(end);
      continue;
    }
    spans++;
    const start = open.pop() as number;
    const [before, after] = [items[start - 1], items[end + 1]];
    const [left, right] = [lastOf(before), firstOf(after)];
    const [tightLeft, tightRight] = [left, right].map((outer) => !LETS_PUNCTUATION_FLANK.test(outer));
    if (tightLeft || tightRight) {
      for (const delimiter of [items[start] as Written, closer]) delimiter.text = delimiter.text.replaceAll('_', '*');
    }
    if (before && tightLeft && PUNCTUATION.test(firstOf(items[start + 1]))) {
      before.text = before.piece ? `${before.text} ` : before.text.slice(0, -left.length) + characterReference(left);
    }
    if (after && tightRight && PUNCTUATION.test(lastOf(items[end - 1]))) {
      after.text = after.piece ? ` ${after.text}` : characterReference(right) + after.text.slice(right.length);
    }
  }
  const hasRivals = spans > 1 || (spans > 0 && items.some(({ text, piece }) => !piece && /[*_~]/.test(text)));
  if (hasRivals && !parsesAsMeant(items)) {
    for (const item of items) if (isDelimiter(item.piece)) item.text = tagOf(item.piece);
  }
}

function tagOf({ kind, emphasis }: Delimiter): string {
  return kind === 'open' ? `<${emphasis}>` : `</${emphasis}>`;
}

/** Delimiters that touch, or that could each open or close, may pair up in another way. Only a parser can tell. */
function parsesAsMeant(items: readonly Written[]): boolean {
  const isDoubtful = ({ piece }: Written, at: number): boolean => {
    if (!isDelimiter(piece)) return false;
    const [left, right] = [lastOf(items[at - 1]), firstOf(items[at + 1])];
    const [outer, inner] = piece.kind === 'open' ? [left, right] : [right, left];
    return outer.trim() !== '' && (PUNCTUATION.test(inner) || !/[.,:;!?()]/.test(outer));
  };
  if (!items.some(isDoubtful)) return true;
  const model = items.map(({ text, piece }) => {
    if (!piece || isDelimiter(piece)) return text;
    if (piece.kind === 'wrap') return ' ';
    if (piece.name === '[' && piece.kind !== 'mark') return piece.kind === 'open' ? '[' : '](x)';
    return (text.charAt(0) + text.slice(-1)).replace(/[!-/:-@[-`{-~]/g, '.');
  });
  const found = micromark(`x ${model.join('')}`, { extensions: [gfm()], htmlExtensions: [gfmHtml()] });
  const meant = items.flatMap(({ piece }) => (isDelimiter(piece) ? [tagOf(piece)] : []));
  return (found.match(/<\/?(?:em|strong|del)>/g) ?? []).join() === meant.join();
}
