import { UsageError } from '../../../core/errors.ts';
import type { Content, Term } from '../../../core/segment.ts';
import { memoryOutput } from '../../../engine/sources/file.ts';
import type { JobOptions, SegmentResult } from '../../../engine/types.ts';
import type { Format } from '../../../formats/format.ts';
import { formatOf, passOptions } from '../pass.ts';
import type { JobFile } from '../records/files.ts';
import type { Batch } from '../records/jobs.ts';
import { segmentsOnly } from '../segments.ts';
import { type ErrandContext, errand } from '../threads/errand.ts';

/** One file of a batch in one of its languages. */
export interface Edition {
  readonly job: Batch;
  readonly file: JobFile;
  readonly language: string;
}

export interface ReviewedSegment {
  readonly id: string;
  readonly source: Content;
  /** Absent if it failed. */
  readonly target?: Content;
  /** What the codes that were placeholders stand for, by id. */
  readonly labels: Readonly<Record<number, string>>;
  readonly terms: readonly Term[];
  readonly corrected: boolean;
  /** Why it failed, or what looks wrong in it. */
  readonly doubts: readonly string[];
}

export interface Review {
  readonly source?: string;
  readonly total: number;
  readonly doubtful: number;
  /** One page. Failed ones come first, then doubtful ones, then the rest in reading order. */
  readonly segments: readonly ReviewedSegment[];
}

const SEGMENTS_A_PAGE = 2000;

/** The file's segments beside their translations, from the memory alone. */
export const reviewEdition = errand(
  import.meta.url,
  'reviewEdition',
  async ({ offset, ...edition }: Edition & { offset: number }, context): Promise<Review> => {
    const results: SegmentResult[] = [];
    await replay(edition, segmentsOnly(await formatOf(edition.file)), context, (result) => results.push(result));
    const urgency = ({ failure, warnings }: SegmentResult): number => (failure ? 2 : Math.min(warnings.length, 1));
    const page = results.toSorted((a, b) => urgency(b) - urgency(a)).slice(offset, offset + SEGMENTS_A_PAGE);
    return {
      source: results[0]?.source,
      total: results.length,
      doubtful: results.filter(urgency).length,
      segments: page.map(({ segment, phrase, answer, labels, terms, origin, failure, warnings }) => ({
        id: segment.id,
        source: phrase,
        target: answer,
        labels,
        terms,
        corrected: origin === 'approved',
        doubts: failure ? [failure] : warnings,
      })),
    };
  },
);

/** Writes the file again with the corrections that were made since, from the memory alone. */
export const rewriteEdition = errand(import.meta.url, 'rewriteEdition', async (edition: Edition, context) => {
  const bytes = await replay(edition, await formatOf(edition.file), context);
  if (bytes) return bytes;
  throw new UsageError(`${edition.file.uri}: none of it is translated. Retry the job, or correct a segment.`);
});

async function replay(
  { job, file, language }: Edition,
  format: Format,
  context: ErrandContext,
  onSegment?: JobOptions['onSegment'],
): Promise<Uint8Array | undefined> {
  let written: Uint8Array | undefined;
  const keep = (bytes: Uint8Array): void => {
    written = bytes;
  };
  const document = {
    input: await context.buckets.input(file.uri),
    format,
    to: [language],
    output: () => memoryOutput('', keep),
  };
  // A glossary that has been deleted since only leaves its terms unmarked.
  const options = await passOptions({ ...context, job }, 'glossary').catch(() =>
    passOptions({ ...context, job }, 'plain'),
  );
  const { failures } = await context.repeatTranslator.translateDocuments([document], {
    ...options,
    buy: false,
    onSegment,
  });
  const unreadable = failures.find(({ id }) => id === undefined);
  if (unreadable) throw new UsageError(`${file.uri}: ${unreadable.reason}`);
  return written;
}
