/** A table's lines, each as its columns. */
export type Grid = readonly (readonly string[])[];

/** The inside of a cell. `bottom` and `right` are just past it. */
export interface Cell {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
  /** The text of a simple table's last column may run past its border. */
  readonly isOpen?: boolean;
}

export const GRID_BORDER = /^\+[-=][-=+]+[-=]\+$/;
export const SIMPLE_BORDER = /^=+(?: +=+)+$/;
const SIMPLE_RULE = /^(?:=[= ]*|-[- ]*)$/;

/** The cells of a table that is drawn with `+`, `-` and `|`. Undefined if its borders do not close. */
export function gridCells(grid: Grid): Cell[] | undefined {
  const width = grid[0]?.length ?? 0;
  if (grid.some((line) => line.length !== width)) return undefined;
  const at = (y: number, x: number): string | undefined => grid[y]?.[x];
  const isAcross = (y: number, x: number): boolean => /^[-=+]$/.test(at(y, x) ?? '');
  const isDown = (y: number, x: number): boolean => at(y, x) === '|' || at(y, x) === '+';

  /** The smallest closed rectangle with this top left corner. */
  function cellFrom(y: number, x: number): Cell | undefined {
    for (let right = x + 1; isAcross(y, right); right++) {
      if (at(y, right) !== '+') continue;
      for (let bottom = y + 1; isDown(bottom, right) && isDown(bottom, x); bottom++) {
        if (at(bottom, right) !== '+' || at(bottom, x) !== '+') continue;
        let across = x;
        while (across < right && isAcross(bottom, across)) across++;
        if (across === right) return { top: y + 1, bottom, left: x + 1, right };
      }
    }
    return undefined;
  }

  const cells: Cell[] = [];
  /** For each column, the line down to which cells cover it. */
  const covered = new Array<number>(width - 1).fill(0);
  for (let y = 0; y < grid.length - 1; y++) {
    for (let x = 0; x < width - 1; x++) {
      if (covered[x] !== y) continue;
      const cell = cellFrom(y, x);
      if (!cell) return undefined;
      cells.push(cell);
      covered.fill(cell.bottom, x, cell.right);
    }
  }
  return cells;
}

/** The cells of a table whose columns are marked by runs of `=`. Undefined if a text lies between two columns. */
export function simpleCells(grid: Grid): Cell[] | undefined {
  const texts = grid.map((line) => line.join(''));
  const columnsAt = (y: number): [left: number, right: number][] =>
    Array.from(texts[y]?.matchAll(/[=-]+/g) ?? [], ({ index, 0: run }) => [index, index + run.length]);
  const isRule = (y: number): boolean => SIMPLE_RULE.test(texts[y] ?? '=');
  const columns = columnsAt(0);
  const startsRow = (y: number): boolean => grid[y]?.slice(0, columns[0]?.[1]).join('').trim() !== '';

  const cells: Cell[] = [];
  for (let top = 1, bottom = 2; top < grid.length; top = bottom++) {
    if (isRule(top)) continue;
    while (!isRule(bottom) && !startsRow(bottom)) bottom++;
    // A rule under a row tells which columns its cells span.
    const spans = isRule(bottom) && bottom < grid.length ? columnsAt(bottom) : columns;
    for (const [at, [left, right]] of spans.entries()) {
      const next = spans[at + 1]?.[0];
      if (next && grid.slice(top, bottom).some((line) => line.slice(right, next).join('').trim())) return undefined;
      cells.push({ top, bottom, left, right, isOpen: next === undefined });
    }
  }
  return cells;
}
