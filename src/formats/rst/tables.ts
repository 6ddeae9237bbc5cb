import type { Segment } from '../../core/segment.ts';
import type { Translation } from '../format.ts';
import { type SourceLine, withoutTabs } from '../kit/markup/lines.ts';
import { Skeleton } from '../kit/markup/skeleton.ts';
import { type Cell, GRID_BORDER, type Grid, gridCells, simpleCells } from './table-shapes.ts';
import { columnsOf, widthOf } from './width.ts';

/**
 * Adds a table, and returns false if it is malformed. The lines of a cell are not next to each other in the file, so
 * each cell is read as a document of its own, by `readCell`. The table is then drawn again round their translations.
 */
export function addTable(
  skeleton: Skeleton,
  lines: readonly SourceLine[],
  readCell: (cell: Skeleton) => void,
): boolean {
  const [first, last] = [lines[0], lines.at(-1)] as [SourceLine, SourceLine];
  const grid = lines.map(({ text, indent }) =>
    columnsOf(
      withoutTabs(' '.repeat(indent) + text)
        .slice(first.indent)
        .trimEnd(),
    ),
  );
  const isGrid = GRID_BORDER.test(first.text);
  const cells = isGrid ? gridCells(grid) : simpleCells(grid);
  if (!cells) return false;

  const contents = cells.map((cell) => {
    const rows = grid
      .slice(cell.top, cell.bottom)
      .map((line) => line.slice(cell.left, cell.isOpen ? undefined : cell.right));
    const text = rows.map((row) => row.join('').trimEnd()).join('\n');
    const inner = new Skeleton(skeleton.file, { text, bom: false });
    readCell(inner);
    return {
      cell,
      text,
      translate: embedded(
        skeleton,
        inner,
        lines[cell.top]?.start ?? first.start,
        `column ${first.indent + cell.left + 1}`,
      ),
    };
  });
  const lineEnd = /\r\n?|\n/.exec(skeleton.source.slice(first.end, lines[1]?.start))?.[0] ?? '\n';
  skeleton.addRewrite({
    start: first.start,
    end: last.end,
    text(translation) {
      const texts = contents.map(({ translate }) => translate(translation));
      if (texts.every((text, at) => text === contents[at]?.text)) return undefined;
      const drawn = draw(grid, new Map(cells.map((cell, at) => [cell, texts[at]?.split('\n') ?? []])), isGrid ? 1 : 0);
      return drawn.map((line, at) => (at > 0 && line ? ' '.repeat(first.indent) + line : line)).join(lineEnd);
    },
  });
  return true;
}

/** Makes the segments of `inner` those of `outer` too, and gives the function that writes its text. */
function embedded(
  outer: Skeleton,
  inner: Skeleton,
  offset: number,
  label: string,
): (translation: Translation) => string {
  const { segments, write } = inner.document();
  const adopted = new Map(segments.map((segment) => [segment, outer.addSegment(offset, segment.content, label)]));
  return (translation) => {
    const of: Translation['of'] = (segment) => translation.of(adopted.get(segment) as Segment);
    return Buffer.from(write({ ...translation, of }) as Uint8Array).toString();
  };
}

/** Widens the columns that are too narrow for their new lines. No cell gains lines, so the rows stay as they are. */
function draw(grid: Grid, texts: ReadonlyMap<Cell, readonly string[]>, padding: number): string[] {
  /** By the place where a column ends, how much it grows. */
  const growth = new Map<number, number>();
  const widened = ({ left, right }: Cell): number => {
    let width = right - left;
    for (let end = left + 1; end <= right; end++) width += growth.get(end) ?? 0;
    return width;
  };
  const cellsByLine = grid.map(() => new Map<number, Cell>());
  for (const [cell, lines] of [...texts].sort(([a], [b]) => a.right - b.right)) {
    const lacking = lines.reduce((widest, line) => Math.max(widest, widthOf(line)), 0) + padding - widened(cell);
    if (lacking > 0) growth.set(cell.right, (growth.get(cell.right) ?? 0) + lacking);
    for (let y = cell.top; y < cell.bottom; y++) cellsByLine[y]?.set(cell.left, cell);
  }

  return grid.map((columns, y) => {
    let line = '';
    for (let x = 0; x < Math.max(columns.length, grid[0]?.length ?? 0); ) {
      const cell = cellsByLine[y]?.get(x);
      const text = cell && (texts.get(cell)?.[y - cell.top] ?? '');
      if (text === undefined || !cell) line += (columns[x++] ?? ' ').repeat(1 + (growth.get(x) ?? 0));
      else {
        line += text + ' '.repeat(widened(cell) - widthOf(text));
        x = cell.isOpen ? Number.POSITIVE_INFINITY : cell.right;
      }
    }
    return line.trimEnd();
  });
}
