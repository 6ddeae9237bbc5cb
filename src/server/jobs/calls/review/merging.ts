import { parse } from 'csv-parse/sync';
import { merge } from '../../../../engine/merge.ts';
import { withoutFormula } from '../../../../formats/csv/cells.ts';
import { findOutput } from '../../records/outputs.ts';
import { listSegments } from '../../records/segment-search.ts';
import type { SegmentRecord } from '../../records/segments.ts';
import { variantsOf } from '../../spec.ts';
import { type WorkerContext, workerCall } from '../../threads/worker-call.ts';
import { formatRow } from '../../tsv/rows.ts';
import type { TranslatedRow } from '../../tsv/table-format.ts';
import { type BatchOutput, extractOptionsOf, type RecordedOutput, recorded } from './recording.ts';

/** Writes the file again from its stored segments, corrections and all. */
export const mergeOutput = workerCall(import.meta.url, 'mergeOutput', async (wanted: BatchOutput, context) => {
  const output = await recorded(wanted, context);
  const { id, file, language, reading } = output;
  const records = (await listSegments(context.store.db, id)).map(({ record }) => record);
  const { outputs } = await merge(
    await context.buckets.input(file.uri),
    records.map(({ key, segment, translation }) => ({ key, language, source: segment.content, target: translation })),
    { ...(await extractOptionsOf(output, reading)), only: language, signal: context.signal },
  );
  const merged = outputs[language] as Uint8Array;
  return file.table ? tableOf(merged, records, output, context) : merged;
});

/** Google's table of results. Its last column is the reviewed one, and a column without the glossary stays as it was. */
async function tableOf(
  merged: Uint8Array,
  records: readonly SegmentRecord[],
  output: RecordedOutput,
  context: WorkerContext,
): Promise<Uint8Array> {
  const failed = new Set(records.filter(({ answer }) => !answer).map(({ segment }) => segment.id));
  const plain = await plainColumnOf(output, context);
  const lines = Buffer.from(merged).toString().split('\n').slice(0, -1);
  const rows = lines.map((line, at) => {
    const [segmentId, id, source, translation] = JSON.parse(line) as TranslatedRow;
    const reviewed = failed.has(segmentId) ? '' : withoutFormula(translation, source);
    return formatRow(plain ? [id, source, plain[at], reviewed] : [id, source, reviewed], '\t');
  });
  return Buffer.from(rows.join(''));
}

/** Undefined if the table has only one column of translations. */
async function plainColumnOf(
  { id, job: { spec }, language }: RecordedOutput,
  { store, buckets }: WorkerContext,
): Promise<(string | undefined)[] | undefined> {
  if (!spec.targets.some((target) => target.tag === language && variantsOf(spec, target).length > 1)) return undefined;
  const uri = (await findOutput(store.db, id))?.result?.files.translations;
  if (!uri) return [];
  const written = Buffer.from(await (await buckets.input(uri)).bytes());
  return parse(written, { delimiter: '\t' }).map(([, , plain]) => plain);
}
