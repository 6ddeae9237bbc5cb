import { tryLanguage } from '../../../core/language.ts';
import { keyedDocuments, segmentsOf } from '../../../engine/extract.ts';
import type { JobOptions, KeyedSegment } from '../../../engine/types.ts';
import { codePointsOf } from '../../../providers/kit/measure.ts';
import { languagesOf, passOptions } from '../pass.ts';
import { delayIn } from '../records/delays.ts';
import { type JobFile, listFiles } from '../records/files.ts';
import { addToCounts } from '../records/outputs.ts';
import { fenced, raiseProgress, type Work } from '../records/tasks.ts';
import { chargedFormatOf } from './charges.ts';
import type { TaskContext } from './context.ts';
import { lastingReason } from './faults.ts';
import { withPulse } from './pulse.ts';

/**
 * Translates a share of a large file's segments into the translation memory. What fails here is tried again, and
 * reported, when the file is delivered.
 */
export async function translateSlice(context: TaskContext, work: Extract<Work, { kind: 'slice' }>): Promise<void> {
  const { store, job, task, translator } = context;
  const file = (await listFiles(store.db, job.id, [work.file]))[0] as JobFile;
  const share = (file.characters ?? 0) / work.count;
  const end = work.index + 1 === work.count ? Number.POSITIVE_INFINITY : (work.index + 1) * share;

  let done = 0;
  const onProgress: JobOptions['onProgress'] = ({ totals, ...progress }) => {
    context.reportDelay(delayIn(progress));
    done = Math.max(done, totals.translatedCharacters);
  };
  const report = (): Promise<void> =>
    fenced(store, task, async (db) => {
      const reached = Math.floor(Math.min(done / file.languages.length, share));
      const before = await raiseProgress(db, task, reached);
      if (reached > before) await addToCounts(db, job.id, file.position, reached - before);
    });

  await withPulse(report, async () => {
    try {
      const { segments, language } = await segmentsBetween(context, file, work.index * share, end);
      for (const variant of ['plain', 'glossary'] as const) {
        const to = languagesOf(job, variant).filter((tag) => file.languages.includes(tag));
        if (to.length === 0) continue;
        const options = await passOptions(context, variant);
        await translator.translateSegments(segments, { ...options, from: options.from ?? language, to, onProgress });
      }
    } catch (error) {
      lastingReason(error, context);
    }
  });
  await report();
}

/** The file's segments that start between two counts of code points, and the language that the file declares. */
async function segmentsBetween(
  context: TaskContext,
  file: JobFile,
  start: number,
  end: number,
): Promise<{ segments: KeyedSegment[]; language?: string }> {
  const { job, buckets, signal } = context;
  const { source: from, formatOptions } = job.spec;
  const format = await chargedFormatOf(context, file);
  const segments: KeyedSegment[] = [];
  let language: string | undefined;
  let at = 0;
  const options = { from, to: file.languages, format, formatOptions, signal };
  for await (const read of keyedDocuments(await buckets.input(file.uri), options)) {
    language ??= read.document.language && tryLanguage(read.document.language);
    for (const segment of segmentsOf(read)) {
      if (at >= start && at < end) segments.push(segment);
      at += codePointsOf(segment);
    }
    if (at >= end) break;
  }
  return { segments, language };
}
