// A batch stores its segments as it delivers. Those of an older release's batch, or of a failed file, are stored here.
import type { Diagnostic } from '../../../../core/diagnostics.ts';
import { tryLanguage } from '../../../../core/language.ts';
import { type ExtractOptions, extract, keyedDocuments } from '../../../../engine/extract.ts';
import { phraseOf } from '../../../../engine/unit.ts';
import { phraseKey } from '../../../../store/memory.ts';
import { formatOf, passOptions } from '../../pass.ts';
import type { JobFile } from '../../records/files.ts';
import type { Batch } from '../../records/jobs.ts';
import { findOutput, type OutputFailure, type Reading, updateResult } from '../../records/outputs.ts';
import { listSegments } from '../../records/segment-search.ts';
import { type OutputId, type SegmentRow, saveSegments, segmentRowOf } from '../../records/segments.ts';
import { StatusError, statusOf } from '../../status.ts';
import { isTransient } from '../../tasks/faults.ts';
import { memoryOf } from '../../thread-services.ts';
import type { WorkerContext } from '../../threads/worker-call.ts';

/** One file of a batch in one of its languages. */
export interface BatchOutput {
  readonly job: Batch;
  readonly file: JobFile;
  readonly language: string;
}

/** An output whose segments are all stored. */
export interface RecordedOutput extends BatchOutput {
  readonly id: OutputId;
  readonly reading: Reading;
}

export function outputIdOf({ job, file, language }: BatchOutput): OutputId {
  return { job: job.id, file: file.position, language };
}

/** The options that read the file into the segments that are stored. */
export async function extractOptionsOf({ job, file }: BatchOutput, reading: Reading): Promise<ExtractOptions> {
  const { from, to, headingAnchors } = reading;
  return { from, to, format: await formatOf(file), formatOptions: { headingAnchors, ...job.spec.formatOptions } };
}

/** Stores the output's segments, unless they are stored. */
export async function recorded(output: BatchOutput, context: WorkerContext): Promise<RecordedOutput> {
  const { job, file, language } = output;
  const { db } = context.store;
  const id = outputIdOf(output);
  const { result, delivered } = (await findOutput(db, id)) ?? {};
  if (!result) return { job, file, language, id, reading: { from: job.spec.source, to: [language] } };
  if (result.reading && (delivered || result.hasAllSegments))
    return { job, file, language, id, reading: result.reading };

  const { rows, reading } = result.reading
    ? await unreachedSegments(output, result.reading, result.failures.at(-1), context)
    : await segmentsFromMemory(output, context);
  await saveSegments(db, id, rows);
  await updateResult(db, id, { reading, hasAllSegments: true });
  return { job, file, language, id, reading };
}

/** Leaves out the files that cannot be read, which have no segments to work on. */
export async function allRecorded(outputs: readonly BatchOutput[], context: WorkerContext): Promise<RecordedOutput[]> {
  const all: RecordedOutput[] = [];
  for (const output of outputs) {
    try {
      if (!output.file.problem) all.push(await recorded(output, context));
    } catch (error) {
      if (isTransient(error) || statusOf(error).code === 'INTERNAL') throw error;
    }
  }
  return all;
}

export async function segmentAt({ id }: RecordedOutput, position: number, context: WorkerContext): Promise<SegmentRow> {
  const [row] = await listSegments(context.store.db, id, { positions: [position] });
  if (row) return row;
  throw new StatusError('NOT_FOUND', 'The file has no such segment. Pick one from its list.');
}

/** The segments that a failed file never came to. Each has the file's failure as its own. */
async function unreachedSegments(
  output: BatchOutput,
  reading: Reading,
  failure: OutputFailure | undefined,
  { store, buckets, signal }: WorkerContext,
): Promise<{ rows: SegmentRow[]; reading: Reading }> {
  const { job, file, language } = output;
  const diagnostics: Diagnostic[] = [
    { code: failure?.code ?? 'not-in-memory', message: failure?.reason ?? 'It has not been translated.' },
  ];
  const options = { ...(await extractOptionsOf(output, reading)), signal };
  const rows: SegmentRow[] = [];
  for await (const { keys } of keyedDocuments(await buckets.input(file.uri), options)) {
    for (const [segment, key] of keys) {
      const source = segment.languages?.includes(language) === false ? undefined : phraseOf(segment)?.content;
      if (!source) continue;
      const phrase = phraseKey(memoryOf(job.project) ?? '', source);
      rows.push({ position: rows.length, phrase, record: { key, segment, terms: [], diagnostics } });
    }
  }
  const reached = new Set((await listSegments(store.db, outputIdOf(output))).map(({ position }) => position));
  return { rows: rows.filter(({ position }) => !reached.has(position)), reading };
}

async function segmentsFromMemory(
  { job, file, language: to }: BatchOutput,
  context: WorkerContext,
): Promise<{ rows: SegmentRow[]; reading: Reading }> {
  // A glossary that has been deleted since only leaves its terms unmarked.
  const options = await passOptions({ ...context, job }, 'glossary').catch(() =>
    passOptions({ ...context, job }, 'plain'),
  );
  const input = await context.buckets.input(file.uri);
  const { segments, language } = await extract(input, { ...options, to, format: await formatOf(file) });
  const rows: SegmentRow[] = [];
  let from = options.from ?? (language && tryLanguage(language));
  await context.translator.translateSegments(segments, {
    ...options,
    from,
    to,
    buy: false,
    onSegment(result) {
      from = result.source;
      rows.push(segmentRowOf(result, rows.length, memoryOf(job.project)));
    },
  });
  return { rows, reading: { from, to: [to] } };
}
