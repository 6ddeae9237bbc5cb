import type { Estimate } from '../../../engine/report.ts';
import { passOptions } from '../pass.ts';
import type { BatchSpec } from '../spec.ts';
import { errand } from '../threads/errand.ts';

interface EstimateOrder {
  readonly project: string;
  readonly spec: BatchSpec;
  readonly uris: readonly string[];
}

/** What a batch would spend, if each language is translated once, with its glossary. */
export const estimateBatch = errand(
  import.meta.url,
  'estimateBatch',
  async ({ uris, ...job }: EstimateOrder, context): Promise<Estimate> => {
    const documents = await Promise.all(uris.map(async (uri) => ({ input: await context.buckets.input(uri) })));
    const options = await passOptions({ ...context, job }, 'glossary');
    return context.translator.planDocuments(documents, { ...options, to: job.spec.targets.map(({ tag }) => tag) });
  },
);
