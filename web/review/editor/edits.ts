// What an edit makes of a translation. Its codes can be moved, and are never lost, copied or made up.
import { compact } from '../../../src/core/segment.ts';
import type { Content, Inline } from '../../lib/api.ts';
import { type Code, isCode, keyOf } from '../codes.ts';

export interface EditorState {
  /** One for each code and each UTF-16 unit, so that an index is a place for the cursor. */
  readonly items: readonly Inline[];
  /** The selection. */
  readonly from: number;
  readonly to: number;
}

export function itemsOf(content: Content): Inline[] {
  return content.flatMap<Inline>((inline) => (isCode(inline) ? inline : inline.split('')));
}

export function contentOf({ items }: EditorState): Content {
  return compact(items);
}

export function stateOf(content: Content): EditorState {
  const items = itemsOf(content);
  return { items, from: items.length, to: items.length };
}

/** Puts content in the selection's place. Its codes move there, and the selection's other codes stay after the cursor. */
export function replaced(state: EditorState, content: Content): EditorState {
  const { items, to } = state;
  const inserted = withKnownCodes(itemsOf(content), items);
  const moved = new Set(inserted.filter(isCode).map(keyOf));
  const stays = (item: Inline): boolean => !isCode(item) || !moved.has(keyOf(item));
  const from = moved.size > 0 ? state.from : startInsideFormatting(state);
  const head = [...items.slice(0, from).filter(stays), ...inserted];
  const tail = [...items.slice(from, to).filter(isCode), ...items.slice(to)].filter(stays);
  return { items: [...head, ...tail], from: head.length, to: head.length };
}

/** Moves a pair of codes around the selection. */
export function formatted({ items, from, to }: EditorState, id: number): EditorState {
  const others = (start: number, end?: number): Inline[] =>
    items.slice(start, end).filter((item) => !isCode(item) || item.id !== id);
  const head: Inline[] = [...others(0, from), { kind: 'open', id }];
  const inner = others(from, to);
  return {
    items: [...head, ...inner, { kind: 'close', id }, ...others(to)],
    from: head.length,
    to: head.length + inner.length,
  };
}

/** Where a placeholder has been typed out, its code moves there. `placeholders` has the codes of each such text. */
export function withTypedPlaceholders(
  state: EditorState,
  placeholders: ReadonlyMap<string, readonly Code[]>,
): EditorState {
  let { items, to: cursor } = state;
  for (const [text, codes] of placeholders) {
    const unused = new Set(codes.map(keyOf));
    for (let at = indexOfText(items, text); at >= 0 && unused.size > 0; at = indexOfText(items, text)) {
      // Of equal placeholders, those before the cursor have most likely been put in their places already.
      const places = items.flatMap((item, place) => (isCode(item) && unused.has(keyOf(item)) ? place : []));
      const old = places.find((place) => place > at) ?? (places.at(-1) as number);
      const code = items[old] as Code;
      const after = items.toSpliced(at, text.length, code);
      unused.delete(keyOf(code));
      items = after.toSpliced(old < at ? old : old - text.length + 1, 1);
      cursor -= (cursor > at ? Math.min(cursor - at, text.length) - 1 : 0) + (old < cursor ? 1 : 0);
    }
  }
  return items === state.items ? state : { items, from: cursor, to: cursor };
}

function indexOfText(items: readonly Inline[], text: string): number {
  return items
    .map((item) => (isCode(item) ? '\0' : item))
    .join('')
    .indexOf(text);
}

/** Keeps each of the text's own codes once, and a pair only if both of its ends are there. */
function withKnownCodes(inserted: readonly Inline[], items: readonly Inline[]): Inline[] {
  const unused = new Set(items.filter(isCode).map(keyOf));
  const known = inserted.filter((item) => !isCode(item) || unused.delete(keyOf(item)));
  const isLoose = ({ kind, id }: Code): boolean =>
    (kind === 'open' && unused.has(`close ${id}`)) || (kind === 'close' && unused.has(`open ${id}`));
  return known.filter((item) => !isCode(item) || !isLoose(item));
}

/** Typing over words that all lie in one formatting keeps it, even if the selection takes in its start. */
function startInsideFormatting({ items, from, to }: EditorState): number {
  const first = items[from];
  if (from === to || !isCode(first) || first.kind !== 'open') return from;
  const close = items.findIndex((item) => isCode(item) && item.kind === 'close' && item.id === first.id);
  return items.slice(close, to).every(isCode) ? startInsideFormatting({ items, from: from + 1, to }) : from;
}
