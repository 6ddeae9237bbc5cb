import type { Output } from '../../../engine/types.ts';
import { withoutFormula } from '../../../formats/csv/cells.ts';
import type { PendingOutput } from '../tasks/pending-output.ts';
import { formatRow, type Row } from './rows.ts';
import type { Spool } from './spool.ts';
import { segmentIdOf, type TranslatedRow } from './table-format.ts';

type TableFile = 'translations' | 'errors';

const CHUNK_CHARACTERS = 256 * 1024;

/**
 * Writes a table's two files for one language. Each row is the id, the source, and a column for each pendingOutput: its
 * translation, or its error. Returns the parts that have something to say.
 */
export async function mergeTable(
  pendingOutputs: readonly PendingOutput[],
  drafts: Readonly<Record<TableFile, Output>>,
  sourceRows: AsyncIterable<Row>,
): Promise<TableFile[]> {
  const translations = new RowWriter(drafts.translations);
  const errors = new RowWriter(drafts.errors);
  const readers = pendingOutputs.map(({ result, draft }) => (result?.written ? (draft as Spool).lines() : undefined));
  if (readers.every((reader) => !reader)) {
    await listErrors(pendingOutputs, errors, sourceRows);
    await errors.end();
    return ['errors'];
  }

  for (;;) {
    const rows: (TranslatedRow | undefined)[] = [];
    for (const reader of readers) {
      const line = (await reader?.next())?.value;
      rows.push(line === undefined ? undefined : JSON.parse(line));
    }
    const first = rows.find((row) => row);
    if (!first) break;
    const [segmentId, id, source] = first;
    const reasons = pendingOutputs.map((pendingOutput) => pendingOutput.reasonFor(segmentId));
    const cells = rows.map((row, index) => (reasons[index] ? '' : withoutFormula(row?.[3] ?? '', source)));
    await translations.add([id, source, ...cells]);
    if (reasons.some((reason) => reason)) await errors.add([id, source, ...reasons]);
  }
  await translations.end();
  if (errors.isEmpty) return ['translations'];
  await errors.end();
  return ['translations', 'errors'];
}

/** For a table of which nothing was translated. A fault of the whole file is one row, with no id. */
async function listErrors(
  pendingOutputs: readonly PendingOutput[],
  errors: RowWriter,
  rows: AsyncIterable<Row>,
): Promise<void> {
  const firsts = pendingOutputs.map(({ failures }) => failures[0]);
  if (firsts.every((failure) => failure?.id === undefined)) {
    return errors.add(['', '', ...firsts.map((failure) => failure?.reason)]);
  }
  for await (const row of rows) {
    const reasons = pendingOutputs.map((pendingOutput) => pendingOutput.reasonFor(segmentIdOf(row)));
    if (reasons.some((reason) => reason)) await errors.add([row.id, row.text, ...reasons]);
  }
}

class RowWriter {
  readonly #output: Output;
  #pending = '';
  isEmpty = true;

  constructor(output: Output) {
    this.#output = output;
  }

  async add(cells: readonly (string | undefined)[]): Promise<void> {
    this.isEmpty = false;
    this.#pending += formatRow(cells, '\t');
    if (this.#pending.length >= CHUNK_CHARACTERS) await this.#flush();
  }

  async end(): Promise<void> {
    await this.#flush();
    await this.#output.end?.();
  }

  async #flush(): Promise<void> {
    const chunk = Buffer.from(this.#pending);
    this.#pending = '';
    await this.#output.write(chunk);
  }
}
