import { explain } from '../../../core/diagnostics.ts';
import { tryLanguage } from '../../../core/language.ts';
import type { Content, Term } from '../../../core/segment.ts';
import { extract } from '../../../engine/extract.ts';
import { merge } from '../../../engine/merge.ts';
import { phraseOf } from '../../../engine/unit.ts';
import { labelKeyOf } from '../../../memory/labels.ts';
import { formatOf, passOptions } from '../pass.ts';
import type { JobFile } from '../records/files.ts';
import type { Batch } from '../records/jobs.ts';
import { listOutputs, type Reading, setReading } from '../records/outputs.ts';
import {
  countSegments,
  listSegments,
  type OutputId,
  type SegmentRecord,
  type SegmentRow,
  saveSegments,
  segmentRowOf,
} from '../records/segments.ts';
import { asField } from '../spelling.ts';
import { type ErrandContext, errand } from '../threads/errand.ts';
import { memoryOf } from '../workbench.ts';

/** One file of a batch in one of its languages. */
export interface BatchOutput {
  readonly job: Batch;
  readonly file: JobFile;
  readonly language: string;
}

export interface ReviewedSegment {
  /** Unique in its file. */
  readonly key: string;
  /** Set for a short label. A correction that gives it as its `key` holds only under it. */
  readonly labelKey?: string;
  readonly id: string;
  readonly source: Content;
  /** Absent if it failed. */
  readonly target?: Content;
  /** What the codes that were placeholders stand for, by id. */
  readonly labels: Readonly<Record<number, string>>;
  readonly terms: readonly Term[];
  readonly corrected: boolean;
  /** Why it failed, or its quality warnings. */
  readonly doubts: readonly string[];
}

export interface Review {
  readonly source?: string;
  readonly total: number;
  readonly doubtful: number;
  /** One page. Failed ones come first, then flagged ones, then the rest in reading order. */
  readonly segments: readonly ReviewedSegment[];
}

const SEGMENTS_A_PAGE = 2000;

export function outputIdOf({ job, file, language }: BatchOutput): OutputId {
  return { job: job.id, file: file.position, language };
}

/** The file's stored segments beside their translations. */
export const reviewOutput = errand(
  import.meta.url,
  'reviewOutput',
  async ({ offset, ...output }: BatchOutput & { offset: number }, context): Promise<Review> => {
    const { db } = context.store;
    const { from } = await readingOf(output, context);
    const { total, failedOrFlagged } = await countSegments(db, outputIdOf(output));
    const records = await listSegments(db, outputIdOf(output), { offset, limit: SEGMENTS_A_PAGE });
    return { source: from, total, doubtful: failedOrFlagged, segments: records.map(reviewed) };
  },
);

/** Writes the file again from its stored segments, corrections and all. */
export const mergeOutput = errand(import.meta.url, 'mergeOutput', async (output: BatchOutput, context) => {
  const { job, file, language } = output;
  const { from, to, headingAnchors } = await readingOf(output, context);
  const records = await listSegments(context.store.db, outputIdOf(output));
  const { outputs } = await merge(
    await context.buckets.input(file.uri),
    records.map(({ key, segment, translation }) => ({ key, language, source: segment.content, target: translation })),
    {
      from,
      to,
      only: language,
      format: await formatOf(file),
      formatOptions: { headingAnchors, ...job.spec.formatOptions },
      signal: context.signal,
    },
  );
  return outputs[language] as Uint8Array;
});

function reviewed({ key, segment, answer, terms, origin, diagnostics }: SegmentRecord): ReviewedSegment {
  const phrase = phraseOf(segment);
  return {
    key,
    labelKey: phrase && labelKeyOf(phrase.content, segment.key),
    id: segment.id,
    source: phrase?.content ?? segment.content,
    target: answer,
    labels: phrase?.labels() ?? {},
    terms,
    corrected: origin === 'approved',
    doubts: diagnostics.map((diagnostic) => explain(diagnostic, asField)),
  };
}

/** How the file was read for its stored segments. A batch that ran before segments were stored gets them now. */
async function readingOf(output: BatchOutput, context: ErrandContext): Promise<Reading> {
  const { job, file, language } = output;
  const { db } = context.store;
  const { result } = (await listOutputs(db, job.id, [file.position])).find((it) => it.language === language) ?? {};
  if (!result || result.reading) return result?.reading ?? { from: job.spec.source, to: [language] };

  const { rows, from } = await segmentsFromMemory(output, context);
  const reading = { from, to: [language] };
  await saveSegments(db, outputIdOf(output), rows);
  await setReading(db, outputIdOf(output), { ...result, reading });
  return reading;
}

async function segmentsFromMemory(
  { job, file, language: to }: BatchOutput,
  context: ErrandContext,
): Promise<{ rows: SegmentRow[]; from: string | undefined }> {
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
  return { rows, from };
}
