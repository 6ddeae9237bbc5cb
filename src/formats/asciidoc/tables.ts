import type { Span } from '../kit/markup/pieces.ts';

/** A cell's content, and the letter of its style: `a` for blocks, `l` and `m` for code. */
export interface Cell extends Span {
  readonly style: string;
}

/** `2*`, `2.3+`, an alignment and a style, before a cell's bar. */
const CELL_SPEC = /(?<=\s)(?:(?<columns>\d{1,3})?(?:\.(?<rows>\d{1,3}))?[*+])?[<^>]?(?:\.[<^>])?(?<style>[adehlms])?$/;
const LONGEST_SPEC = 16;
const MAX_COLUMNS = 1000;

/** The cells of a table whose cells each begin with `bar`. `attributes` are those above the table. */
export function cellsOf(source: string, body: Span, bar: string, attributes: string): Cell[] {
  const text = source.slice(body.start, body.end);
  const bars: number[] = [];
  for (let at = text.indexOf(bar); at >= 0; at = text.indexOf(bar, at + 1)) if (text[at - 1] !== '\\') bars.push(at);
  const specs = bars.map((at, index) => {
    const from = Math.max(at - LONGEST_SPEC, bars[index - 1] ?? 0);
    return CELL_SPEC.exec((from === 0 ? ' ' : '') + text.slice(from, at));
  });
  const spanOf = (index: number, of: 'columns' | 'rows'): number => Number(specs[index]?.groups?.[of] ?? 1);

  const firstLineEnd = text.indexOf('\n', bars[0]);
  const firstRow = bars.flatMap((at, index) =>
    firstLineEnd < 0 || at < firstLineEnd ? Array(spanOf(index, 'columns')).fill('') : [],
  );
  const styles: string[] = columnStyles(attributes) ?? firstRow;
  const hasHeader =
    /(?<!no)header/.test(attributes) ||
    (!attributes.includes('noheader') && /^[^\n]+\n\s*\n/.test(text.replace(/^[ \t]*\r?\n/, '')));

  /** For each column, the row at which it is free again. */
  const freeAt: number[] = styles.map(() => 0);
  let position = 0;
  const rowOf = (): number => Math.floor(position / styles.length);
  return bars.map((at, index) => {
    while ((freeAt[position % styles.length] ?? 0) > rowOf()) position++;
    const [column, row] = [position % styles.length, rowOf()];
    freeAt.fill(row + spanOf(index, 'rows'), column, column + spanOf(index, 'columns'));
    position += spanOf(index, 'columns');
    const end = (bars[index + 1] ?? text.length) - (specs[index + 1]?.[0].length ?? 0);
    const style = hasHeader && row === 0 ? '' : (specs[index]?.groups?.style ?? styles[column] ?? '');
    return { start: body.start + at + 1, end: body.start + end, style };
  });
}

/** From `cols="1,2a,3*m"`. */
function columnStyles(attributes: string): string[] | undefined {
  const [, quoted, bare] = /\bcols\s*=\s*(?:["']([^"']+)["']|([^,\]\s]+))/.exec(attributes) ?? [];
  const list = quoted ?? bare;
  if (!list) return undefined;
  const specs = /^\d+$/.test(list) ? [`${list}*`] : list.split(/[,;]/, MAX_COLUMNS);
  const styles = specs.flatMap((spec) => {
    const count = Math.min(MAX_COLUMNS, Number(/^\s*(\d+)\*/.exec(spec)?.[1] ?? 1));
    return Array<string>(count).fill(/[a-z](?=\s*$)/.exec(spec)?.[0] ?? '');
  });
  return styles.length > 0 ? styles : undefined;
}

/** The cells of a table in CSV or DSV. */
export function separatedCellsOf(source: string, body: Span, separator: string): Cell[] {
  const cell = new RegExp(`"([^"]*)"(?!")|((?:\\\\.|[^${separator}\\r\\n])+)`, 'dg');
  return Array.from(source.slice(body.start, body.end).matchAll(cell), ({ indices }) => {
    const [from = 0, to = 0] = indices?.[1] ?? indices?.[2] ?? [];
    return { start: body.start + from, end: body.start + to, style: '' };
  });
}
