import { hasWords, plainText, type Segment } from '../../core/segment.ts';
import type { Document, Format } from '../format.ts';
import { decodeOptions, encodeText, streamText } from '../kit/decode.ts';
import { STRING_SYNTAXES } from '../kit/placeholders.ts';
import { splice } from '../kit/splice.ts';
import { isFormula, writeCell } from './cells.ts';
import { type Layout, layoutOf } from './columns.ts';
import { detectDelimiter, parseDelimiter } from './delimiter.ts';
import { type Cell, type RowChunk, RowReader } from './records.ts';

/** About how many characters one document holds. */
const PART_LENGTH = 256 * 1024;

function format(usualDelimiter: string): Format {
  return {
    async *read(input, context) {
      const chosen = context.options.delimiter;
      let delimiter = chosen === undefined ? undefined : parseDelimiter(chosen);
      const stream = await streamText(input, decodeOptions(context));
      let { bom } = stream;
      let reader: RowReader | undefined;
      let layout: Layout | undefined;
      for await (const { text, isLast } of partsOf(stream.chunks())) {
        delimiter ??= detectDelimiter(text, isLast, usualDelimiter);
        reader ??= new RowReader(input.name, delimiter);
        const chunk = reader.read(text, isLast);
        if (chunk.rows.length === 0 && !isLast) continue;
        layout ??= layoutOf(input.name, chunk.rows, chunk.text, context);
        yield documentOf(chunk, layout, delimiter, bom);
        bom = false;
      }
    },
  };
}

export const csvFormat = format(',');
export const tsvFormat = format('\t');

async function* partsOf(chunks: AsyncIterable<string>): AsyncIterable<{ text: string; isLast: boolean }> {
  let rest = '';
  for await (const chunk of chunks) {
    for (rest += chunk; rest.length > PART_LENGTH; rest = rest.slice(PART_LENGTH)) {
      yield { text: rest.slice(0, PART_LENGTH), isLast: false };
    }
  }
  yield { text: rest, isLast: true };
}

function documentOf({ text, rows }: RowChunk, layout: Layout, delimiter: string, bom: boolean): Document {
  const cells = new Map<Segment, Cell>();
  for (const row of rows) {
    if (row.line <= layout.headerLine) continue;
    for (const [column, cell] of row.cells.entries()) {
      const content = [cell.value];
      if (!hasWords(content) || isFormula(cell.value) || !layout.translates(column, cell.value)) continue;
      cells.set(
        {
          id: `line ${row.line}, ${layout.names[column] || `column ${column + 1}`}`,
          content,
          syntaxes: STRING_SYNTAXES,
        },
        cell,
      );
    }
  }
  return {
    segments: [...cells.keys()],
    write(translation) {
      const edits = [...cells].flatMap(([segment, cell]) => {
        const answer = translation.of(segment);
        const words = answer && plainText(answer);
        if (words === undefined || words === cell.value) return [];
        return [{ ...cell, text: writeCell(words, cell, text.slice(cell.start, cell.end), delimiter) }];
      });
      return encodeText(splice(text, edits), { bom });
    },
  };
}
