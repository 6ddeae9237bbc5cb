import { Readable } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import { InputError } from '../../../core/errors.ts';
import type { Input } from '../../../formats/format.ts';
import { type DecodeOptions, streamText } from '../../../formats/kit/decode.ts';

export interface Row {
  /** Counted from zero. */
  readonly number: number;
  /** The first of two columns, else the number. */
  readonly id: string;
  readonly text: string;
}

const MAX_ROW_CHARACTERS = 10_000_000;

/** Google's table of texts: one column, or an id and a text. An empty row is left out, and keeps its number. */
export async function* readRows(input: Input, options: DecodeOptions): AsyncIterable<Row> {
  const stream = await streamText(input, options);
  const parser = parse({
    delimiter: '\t',
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    max_record_size: MAX_ROW_CHARACTERS,
  });
  const source = Readable.from(stream.chunks()).on('error', (error) => parser.destroy(error));
  const layout = new LayoutCheck();
  let number = -1;
  try {
    for await (const cells of source.pipe(parser) as AsyncIterable<string[]>) {
      number++;
      if (cells.every((cell) => cell.trim() === '')) continue;
      const [first = '', second, ...rest] = cells;
      if (rest.some((cell) => cell.trim() !== '')) {
        const reason = `row ${number + 1} has ${cells.length} columns. Give each row a text, or an id and a text, and put a text that holds a tab in double quotes.`;
        throw new InputError({ file: input.name }, reason);
      }
      layout.see(first, second);
      yield second === undefined
        ? { number, id: String(number), text: first }
        : { number, id: first || String(number), text: second };
    }
    if (layout.reason) throw new InputError({ file: input.name }, layout.reason);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const reason = `row ${Number(error.records) + 1} opens a double quote that never closes, or is too long. Write a quote inside a text as "", and put the text in quotes.`;
    throw new InputError({ file: input.name }, reason, { cause: error });
  } finally {
    source.destroy();
  }
}

/** Finds a table that is well formed, and still not what its author meant. */
class LayoutCheck {
  #rows = 0;
  #withoutText = 0;
  #withOtherSeparator = 0;

  see(first: string, second: string | undefined): void {
    this.#rows++;
    if (second?.trim() === '') this.#withoutText++;
    if (second === undefined && /^[\w.-]+[,;]["\p{L}]/u.test(first)) this.#withOtherSeparator++;
  }

  get reason(): string | undefined {
    if (this.#rows > 0 && this.#withoutText === this.#rows) {
      return "its second column is empty, so all of it would be read as ids. Remove the tab at each row's end.";
    }
    if (this.#rows < 2 || this.#withOtherSeparator < this.#rows) return undefined;
    return 'its columns seem to be separated by commas or semicolons. Save it with tabs, with an id in the first column.';
  }
}

/** A record of RFC 4180, but for its line end. */
export function formatRow(cells: readonly (string | undefined)[], delimiter: ',' | '\t'): string {
  const quoted = cells.map((cell = '') =>
    cell.includes(delimiter) || /["\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell,
  );
  return `${quoted.join(delimiter)}\n`;
}
