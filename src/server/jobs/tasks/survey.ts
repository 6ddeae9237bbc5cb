import { sum } from '../../../core/collections.ts';
import type { Input, ReadContext } from '../../../formats/format.ts';
import { decodeOptions, streamText } from '../../../formats/kit/decode.ts';
import { documentsOf } from '../../../formats/kit/documents.ts';
import { BUILT_IN_FORMATS } from '../../../formats/registry.ts';
import { codePointsOf, countCodePoints } from '../../../providers/kit/measure.ts';
import type { Database } from '../../../store/schema.ts';
import { formatOf } from '../pass.ts';
import { type JobFile, listFiles, updateFile } from '../records/files.ts';
import { markFailing } from '../records/jobs.ts';
import { fenced, raiseProgress, type TaskDraft } from '../records/tasks.ts';
import { readRows } from '../tsv/rows.ts';
import { chargeBatch } from './charges.ts';
import type { TaskContext } from './context.ts';
import { soleTask, translationTasks } from './divide.ts';
import { lastingReason } from './faults.ts';

type Measures = Pick<JobFile, 'characters' | 'pages' | 'problem'>;

const PAGED_FORMATS = new Set(['pdf', 'docx', 'pptx']);

/** Counts what the files hold, before anything is bought. Given a `problem`, it records that and reads nothing. */
export async function survey(context: TaskContext, positions: readonly number[], problem?: string): Promise<void> {
  const { store, job, task } = context;
  for (const [index, file] of (await listFiles(store.db, job.id, positions)).entries()) {
    if (file.characters !== undefined) continue;
    const measures = (file.problem ?? problem) ? { problem: file.problem ?? problem } : await measure(context, file);
    await fenced(store, task, async (db) => {
      await updateFile(db, job.id, { ...file, characters: 0, ...measures });
      await raiseProgress(db, task, index + 1);
    });
  }
}

async function measure(context: TaskContext, file: JobFile): Promise<Measures> {
  const { job, buckets, signal } = context;
  const { source, formatOptions, kind } = job.spec;
  // Recognising scanned pages is too slow to do twice. Their characters are charged when they are translated.
  const options = { ...formatOptions, ocr: false };
  const reading: ReadContext = {
    source,
    targets: file.languages,
    options,
    formats: BUILT_IN_FORMATS,
    signal,
    warn() {},
    progress() {},
  };
  try {
    const input = await buckets.input(file.uri);
    let characters = 0;
    if (file.table) {
      for await (const { text } of readRows(input, decodeOptions(reading))) characters += countCodePoints(text);
    } else if (kind === 'text' && (file.format === 'text' || file.format === 'html')) {
      characters = await measureWhole(input, reading, file);
    } else {
      return await measureSegments(file, input, reading);
    }
    return { characters };
  } catch (error) {
    const problem = lastingReason(error, context);
    return file.format === 'pdf' && formatOptions?.ocr !== false ? {} : { problem };
  }
}

/** Google counts the whole of a text or a page, markup and all. */
async function measureWhole(input: Input, reading: ReadContext, file: JobFile): Promise<number> {
  try {
    let characters = 0;
    const stream = await streamText(input, decodeOptions(reading));
    for await (const chunk of stream.chunks()) characters += countCodePoints(chunk);
    return characters;
  } catch {
    // The format itself may know better, as from a page's declared encoding, or else explains the fault.
    return (await measureSegments(file, input, reading)).characters ?? 0;
  }
}

async function measureSegments(file: JobFile, input: Input, reading: ReadContext): Promise<Measures> {
  let characters = 0;
  let pages = 0;
  for await (const document of documentsOf(await formatOf(file), input, reading)) {
    characters += sum(document.segments, codePointsOf);
    pages += document.pages ?? 0;
    await document.close?.();
    reading.signal?.throwIfAborted();
  }
  return { characters, pages: PAGED_FORMATS.has(file.format) ? Math.max(1, pages) : undefined };
}

/** Once every file is counted: holds the batch to its limits, and divides it. */
export async function afterSurvey(context: TaskContext, db: Database): Promise<TaskDraft[]> {
  const { job, limits } = context;
  const others = await db.selectFrom('tasks').select('id').where('job_id', '=', job.id).limit(1).execute();
  if (others.length > 0) return [];
  const files = await listFiles(db, job.id);
  const refusal = await chargeBatch(context, db, {
    total: sum(files, ({ characters = 0 }) => characters),
    spend: sum(files, ({ characters = 0, languages }) => characters * languages.length),
  });
  if (!refusal)
    return job.spec.maxCost === undefined ? translationTasks(files, limits.taskCharacters) : soleTask(files);
  await markFailing(db, job.id, refusal);
  return [];
}
