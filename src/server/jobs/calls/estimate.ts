import type { Estimate } from '../../../engine/report.ts';
import { formatOf, onePassOptions } from '../pass.ts';
import type { FileDetails } from '../records/files.ts';
import type { BatchSpec } from '../spec.ts';
import { workerCall } from '../threads/worker-call.ts';

interface EstimateOrder {
  readonly project: string;
  readonly spec: BatchSpec;
  readonly files: readonly FileDetails[];
}

/** What a batch would spend, if each language is translated once, with its glossary. */
export const estimateBatch = workerCall(
  import.meta.url,
  'estimateBatch',
  async ({ files, ...job }: EstimateOrder, context): Promise<Estimate> => {
    const documents = await Promise.all(
      files.map(async (file) => ({
        input: await context.buckets.input(file.uri),
        format: await formatOf(file),
        to: file.languages,
      })),
    );
    return context.translator.planDocuments(documents, await onePassOptions({ ...context, job }));
  },
);
