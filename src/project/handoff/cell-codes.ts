// In a spreadsheet a code can only be text: a placeholder as itself, a line break as one, and others by number.
import { cached } from '../../core/collections.ts';
import { type Code, type Content, compact, type Inline, isCode, sameContent } from '../../core/segment.ts';
import type { HandoffUnit } from './unit.ts';

/** The text that stands for each of a unit's codes, in the source's order. */
export type CodeMarks = readonly (readonly [kind: Code['kind'], id: number, text: string])[];

export function marksOf({ source, target = [], labels }: HandoffUnit): CodeMarks {
  const codes = source.filter(isCode);
  const readable = codes.map(({ kind, id }) => {
    const label = kind === 'word' ? labels[id]?.trim() : undefined;
    return [kind, id, kind === 'break' ? '\n' : label || numbered(kind, id, '<>')] as const;
  });
  const readsBack = (content: Content): boolean =>
    sameContent(parseCell(writeCell(content, readable), readable), content);
  return readsBack(source) && readsBack(target)
    ? readable
    : codes.map(({ kind, id }) => [kind, id, numbered(kind, id, '⟦⟧')]);
}

function numbered(kind: Code['kind'], id: number, [start, end]: string): string {
  return `${start}${kind === 'close' ? '/' : ''}${id}${kind === 'open' || kind === 'close' ? '' : '/'}${end}`;
}

export function writeCell(content: Content, marks: CodeMarks): string {
  const texts = new Map(marks.map(([kind, id, text]) => [`${kind} ${id}`, text]));
  return content.map((inline) => (isCode(inline) ? texts.get(`${inline.kind} ${inline.id}`) : inline)).join('');
}

/** Codes with the same text are taken in order. One too many repeats the last, for the checks to refuse. */
export function parseCell(cell: string, marks: CodeMarks): Content {
  const unused = new Map<string, Code[]>();
  for (const [kind, id, text] of marks) cached(unused, text, () => []).push({ kind, id });
  const text = cell.replace(/\r\n?/g, '\n').trim();
  if (unused.size === 0) return compact([text]);
  const longestFirst = [...unused.keys()].sort((a, b) => b.length - a.length);
  const pattern = new RegExp(`(${longestFirst.map((mark) => mark.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|')})`);
  return compact(
    text.split(pattern).map((piece, at): Inline => {
      const codes = at % 2 === 1 ? unused.get(piece) : undefined;
      return (codes && (codes.length > 1 ? codes.shift() : codes[0])) ?? piece;
    }),
  );
}
