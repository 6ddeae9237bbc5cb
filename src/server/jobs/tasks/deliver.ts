import { sum } from '../../../core/collections.ts';
import { diagnosticOf } from '../../../core/errors.ts';
import type { DocumentJob } from '../../../engine/types.ts';
import { passOptions } from '../pass.ts';
import { delayIn } from '../records/delays.ts';
import { countFiles, listFiles } from '../records/files.ts';
import { listOutputs } from '../records/outputs.ts';
import type { Variant } from '../spec.ts';
import { chargedFormatOf } from './charges.ts';
import type { TaskContext } from './context.ts';
import { Delivery } from './delivery.ts';
import { lastingReason, stopsTask } from './faults.ts';
import { IndexFile } from './index-file.ts';
import { LiveCounts } from './live-counts.ts';
import type { PendingOutput } from './pending-output.ts';
import { withPulse } from './pulse.ts';

/** Translates the files that are not settled yet, and publishes each as it is finished. A `problem` fails them all. */
export async function deliver(context: TaskContext, positions: readonly number[], problem?: string): Promise<void> {
  const { store, job } = context;
  const outputs = await listOutputs(store.db, job.id, positions);
  const settled = new Set(outputs.filter(({ result }) => result).map(({ file }) => file));
  const files = (await listFiles(store.db, job.id, positions)).filter(({ position }) => !settled.has(position));
  const deliveries = files.map((file) => new Delivery(context, file));
  for (const { file, pendingOutputs } of deliveries) {
    const reason = file.problem ?? problem;
    if (reason) for (const pendingOutput of pendingOutputs) pendingOutput.fail(reason);
  }

  const index = new IndexFile(context);
  const counts = new LiveCounts(
    context,
    sum(outputs, ({ result, translated }) => (result ? translated : 0)),
  );
  const pulse = (): Promise<unknown> => counts.save().then(() => index.refresh());
  try {
    await withPulse(pulse, async () => {
      await runPass(context, deliveries, 'plain', counts);
      await runPass(context, deliveries, 'glossary', counts);
    });
  } finally {
    for (const delivery of deliveries) await delivery.close();
  }
  await index.refresh();
}

async function runPass(
  context: TaskContext,
  deliveries: readonly Delivery[],
  variant: Variant,
  counts: LiveCounts,
): Promise<void> {
  const byUri = new Map(deliveries.map((delivery) => [delivery.file.uri, delivery]));
  const waiting = (delivery: Delivery): PendingOutput[] =>
    delivery.pendingOutputs.filter((pendingOutput) => pendingOutput.variant === variant && !pendingOutput.result);
  const fail = (delivery: Delivery, error: unknown): void => {
    const reason = lastingReason(error, context);
    for (const pendingOutput of waiting(delivery)) pendingOutput.fail(reason, diagnosticOf(error).code);
  };

  // The batch's pages may link to each other's headings, whichever tasks they are in.
  const headingAnchors = (await countFiles(context.store.db, context.job.id)) > 1 ? 'all' : undefined;

  const documents: DocumentJob[] = [];
  for (const delivery of deliveries) {
    const to = waiting(delivery).map(({ target }) => target.tag);
    for (const pendingOutput of waiting(delivery))
      pendingOutput.reading = { ...pendingOutput.reading, to, headingAnchors };
    try {
      if (to.length > 0) documents.push(await documentOf(context, delivery, variant, to));
    } catch (error) {
      fail(delivery, error);
    }
  }

  try {
    if (documents.length > 0) {
      const options = await passOptions(context, variant);
      await context.translator.translateDocuments(documents, {
        ...options,
        formatOptions: { headingAnchors, ...options.formatOptions },
        onSegment: (result) => byUri.get(result.file)?.pendingOutput(variant, result.language).addSegment(result),
        onProgress({ document, ...progress }) {
          context.reportDelay(delayIn(progress));
          const delivery = document && byUri.get(document.file);
          if (delivery) counts.raise(delivery.file, document.language, document.done);
        },
      });
    }
  } catch (error) {
    for (const delivery of deliveries) fail(delivery, error);
  }
  context.signal.throwIfAborted();
  for (const delivery of deliveries) await delivery.publishIfReady();
}

async function documentOf(
  context: TaskContext,
  delivery: Delivery,
  variant: Variant,
  to: string[],
): Promise<DocumentJob> {
  return {
    input: await context.buckets.input(delivery.file.uri),
    format: await chargedFormatOf(context, delivery.file),
    to,
    output: (language) => delivery.pendingOutput(variant, language).output,
    async onEnd(results) {
      // A failing store or bucket is no fault of one file's: the pass stops, and the task is tried again.
      for (const { error } of results) if (stopsTask(error)) throw error;
      for (const result of results) delivery.pendingOutput(variant, result.language).end(result);
      await delivery.publishIfReady();
    },
  };
}
