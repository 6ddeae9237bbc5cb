import { plainText, type Segment } from '../../../core/segment.ts';
import type { Document, Format, ReadContext, Translation } from '../../../formats/format.ts';
import { decodeOptions } from '../../../formats/kit/decode.ts';
import { bytesInput } from '../../../formats/kit/input.ts';
import { type Row, readRows } from './rows.ts';

/** A row and its translation, as one line of JSON. The id names its segments. */
export type TranslatedRow = readonly [segmentId: string, id: string, source: string, translation: string];

interface Cell {
  readonly row: Row;
  /** For each of the cell's own segments, the one that stands for it in the table. */
  readonly segments: ReadonlyMap<Segment, Segment>;
  write(translation: Translation): Promise<string>;
}

const PART_CHARACTERS = 256 * 1024;

export const segmentIdOf = ({ number }: Row): string => `row ${number + 1}`;

/** Reads Google's table of texts, each as a document of `cellFormat` or else as plain text, and writes `TranslatedRow`s. */
export function tableFormat(cellFormat: Format | undefined): Format {
  return {
    async *read(input, context) {
      const inner: ReadContext = { ...context, options: { encoding: 'utf-8' } };
      let cells: Cell[] = [];
      let characters = 0;
      for await (const row of readRows(input, decodeOptions(context))) {
        cells.push(cellFormat ? await markedCell(row, cellFormat, input.name, inner) : plainCell(row));
        characters += row.text.length + 16;
        if (characters < PART_CHARACTERS) continue;
        yield partOf(cells);
        [cells, characters] = [[], 0];
      }
      yield partOf(cells);
    },
  };
}

function plainCell(row: Row): Cell {
  const segment: Segment = { id: segmentIdOf(row), content: [row.text] };
  return {
    row,
    segments: new Map([[segment, segment]]),
    write: async (translation) => plainText(translation.of(segment) ?? segment.content),
  };
}

async function markedCell(row: Row, format: Format, file: string, context: ReadContext): Promise<Cell> {
  const id = segmentIdOf(row);
  const document = await (format.read(bytesInput(`${file}, ${id}`, row.text), context) as Promise<Document>);
  const segments = new Map(document.segments.map((segment) => [segment, { ...segment, id }]));
  return {
    row,
    segments,
    async write(translation) {
      const { source, target } = translation;
      const of: Translation['of'] = (segment) => translation.of(segments.get(segment) ?? segment);
      const warn = (message: string): void => translation.warn(message, id);
      return Buffer.from(await document.write({ source, target, of, warn })).toString();
    },
  };
}

function partOf(cells: readonly Cell[]): Document {
  return {
    segments: cells.flatMap(({ segments }) => [...segments.values()]),
    async write(translation) {
      let lines = '';
      for (const { row, write } of cells) {
        const translated: TranslatedRow = [segmentIdOf(row), row.id, row.text, await write(translation)];
        lines += `${JSON.stringify(translated)}\n`;
      }
      return Buffer.from(lines);
    },
  };
}
