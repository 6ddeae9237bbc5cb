// To Google's clients a batch never changes once it has ended, so a retry is a batch of its own. The page shows a
// batch and its retries as one job: each is an attempt, and each translation is taken from the attempt that made it.

import type { Database } from '../../store/schema.ts';
import { type JobFile, listFiles } from '../jobs/records/files.ts';
import { type Batch, listRetries } from '../jobs/records/jobs.ts';
import { asReviewed, type ListedOutput, listOutputs } from '../jobs/records/outputs.ts';

/** One file in one language, with the attempt that it is taken from, and that attempt's record of the file. */
export interface AttemptedOutput extends Omit<ListedOutput, 'file'> {
  readonly job: Batch;
  readonly file: JobFile;
}

export interface AttemptedFile {
  /** As the first attempt has it, with its position in the job. */
  readonly original: JobFile;
  /** Its replacement, if it was replaced. */
  readonly latest: JobFile;
  readonly outputs: readonly AttemptedOutput[];
}

export interface Attempts {
  readonly first: Batch;
  readonly last: Batch;
  readonly all: readonly Batch[];
  readonly files: readonly AttemptedFile[];
}

export async function attemptsOf(db: Database, first: Batch): Promise<Attempts> {
  const all = [first, ...(await listRetries(db, first.id))];
  const files: { original: JobFile; latest: JobFile; outputs: Map<string, AttemptedOutput> }[] = [];
  for (const job of all) {
    const [listed, outputs] = await Promise.all([listFiles(db, job.id), listOutputs(db, job.id)]);
    const byPlace = new Map(outputs.map((output) => [`${output.file} ${output.language}`, asReviewed(output)]));
    for (const file of listed) {
      const position = job === first ? file.position : (job.spec.retriedFiles?.[file.position] ?? file.position);
      const merged = files[position] ?? { original: file, latest: file, outputs: new Map<string, AttemptedOutput>() };
      files[position] = { ...merged, latest: file };
      for (const language of file.languages) {
        const output = { ...(byPlace.get(`${file.position} ${language}`) as ListedOutput), job, file };
        if (supersedes(output, merged.outputs.get(language))) merged.outputs.set(language, output);
      }
    }
  }
  const last = all.at(-1) ?? first;
  return { first, last, all, files: files.map((file) => ({ ...file, outputs: [...file.outputs.values()] })) };
}

/** A file that was delivered with some failures can be downloaded until a retry delivers it anew, or it is replaced. */
function supersedes(later: AttemptedOutput, earlier: AttemptedOutput | undefined): boolean {
  return later.delivered || !earlier?.delivered || later.file.uri !== earlier.file.uri;
}

export function isUnfinished({ delivered, result }: AttemptedOutput): boolean {
  return !delivered || (result?.failures.length ?? 0) > 0;
}

/** The outputs that keep the job from being done. */
export function outstandingOutputs({ original, outputs }: AttemptedFile): AttemptedOutput[] {
  return original.dropped ? [] : outputs.filter(isUnfinished);
}
