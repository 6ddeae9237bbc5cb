import { sum } from '../../../core/collections.ts';
import type { DocumentJob } from '../../../engine/types.ts';
import { passOptions } from '../pass.ts';
import { listFiles } from '../records/files.ts';
import { listOutputs } from '../records/outputs.ts';
import type { Variant } from '../spec.ts';
import { chargedFormatOf } from './charges.ts';
import type { TaskContext } from './context.ts';
import { Delivery } from './delivery.ts';
import { isSliced } from './divide.ts';
import { lastingReason, watchingReads } from './faults.ts';
import { IndexFile } from './index-file.ts';
import { LiveCounts } from './live-counts.ts';
import { withPulse } from './pulse.ts';
import type { Rendition } from './rendition.ts';

/** Translates the files that are not settled yet, and publishes each as it is finished. A `problem` fails them all. */
export async function deliver(context: TaskContext, positions: readonly number[], problem?: string): Promise<void> {
  const { store, job } = context;
  const outputs = await listOutputs(store.db, job.id, positions);
  const settled = new Set(outputs.filter(({ result }) => result).map(({ file }) => file));
  const files = (await listFiles(store.db, job.id, positions)).filter(({ position }) => !settled.has(position));
  const deliveries = files.map((file) => new Delivery(context, file));
  for (const { file, renditions } of deliveries) {
    const reason = file.problem ?? problem;
    if (reason) for (const rendition of renditions) rendition.fail(reason);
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
  const waiting = (delivery: Delivery | undefined): Rendition[] =>
    delivery?.renditions.filter((rendition) => rendition.variant === variant && !rendition.isOver) ?? [];
  const fail = (renditions: readonly Rendition[], reason: string): void => {
    for (const rendition of renditions) rendition.fail(reason);
  };
  // A failing store or bucket is no fault of one file's: the pass stops, and the task is tried again.
  const broken = new AbortController();
  const signal = AbortSignal.any([context.signal, broken.signal]);
  const stopPass = (error: unknown): void => broken.abort(error);

  // Slices, or the plain pass, have just put these texts into the memory.
  const isRepeat =
    (variant === 'glossary' && !context.job.spec.glossaryOnly) ||
    deliveries.some(({ file }) => isSliced(file, context.limits.taskCharacters));
  const translator = isRepeat ? context.repeatTranslator : context.translator;
  const documents: DocumentJob[] = [];
  for (const delivery of deliveries) {
    const to = waiting(delivery).map(({ target }) => target.tag);
    if (to.length === 0) continue;
    const output: DocumentJob['output'] = (language) =>
      (delivery.rendition(variant, language) as Rendition).output(() => delivery.publishIfReady(), stopPass);
    try {
      documents.push({
        input: await context.buckets.input(delivery.file.uri),
        format: watchingReads(await chargedFormatOf(context, delivery.file), stopPass),
        to,
        output,
      });
    } catch (error) {
      fail(waiting(delivery), lastingReason(error, context));
    }
  }

  try {
    const report =
      documents.length > 0 &&
      (await translator.translateDocuments(documents, {
        ...(await passOptions(context, variant)),
        signal,
        onSegment: (result) => byUri.get(result.file)?.rendition(variant, result.language)?.count(result),
        onProgress({ document }) {
          const delivery = document && byUri.get(document.file);
          if (delivery) counts.raise(delivery.file, document.language, document.done);
        },
      }));
    for (const { file, id, language, reason } of report ? report.failures : []) {
      if (id !== undefined) continue;
      fail(
        waiting(byUri.get(file)).filter(({ target }) => !language || target.tag === language),
        reason,
      );
    }
  } catch (error) {
    signal.throwIfAborted();
    fail(deliveries.flatMap(waiting), lastingReason(error, context));
  }
  signal.throwIfAborted();
  for (const rendition of deliveries.flatMap(waiting)) rendition.giveUp();
  for (const delivery of deliveries) await delivery.publishIfReady();
}
