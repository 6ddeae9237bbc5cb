import type { Output } from '../../../engine/types.ts';
import { languagesOf, passOptions } from '../pass.ts';
import { type JobFile, listFiles } from '../records/files.ts';
import { addToCounts } from '../records/outputs.ts';
import { fenced, raiseProgress, type Work } from '../records/tasks.ts';
import { segmentsOnly } from '../segments.ts';
import { chargedFormatOf } from './charges.ts';
import type { TaskContext } from './context.ts';
import { lastingReason } from './faults.ts';
import { withPulse } from './pulse.ts';

const NOWHERE: Output = { name: '', async write() {}, async commit() {}, async discard() {} };

/** Translates a part of a large file into the memory. What fails here is tried again, and reported, on delivery. */
export async function translateSlice(context: TaskContext, work: Extract<Work, { kind: 'slice' }>): Promise<void> {
  const { store, job, task, buckets, translator } = context;
  const file = (await listFiles(store.db, job.id, [work.file]))[0] as JobFile;
  const share = (file.characters ?? 0) / work.count;
  const end = work.index + 1 === work.count ? Number.POSITIVE_INFINITY : (work.index + 1) * share;
  const format = segmentsOnly(await chargedFormatOf(context, file), work.index * share, end);

  let done = 0;
  const report = (): Promise<void> =>
    fenced(store, task, async (db) => {
      const reached = Math.floor(Math.min(done / file.languages.length, share));
      const before = await raiseProgress(db, task, reached);
      if (reached > before) await addToCounts(db, job.id, file.position, reached - before);
    });

  await withPulse(report, async () => {
    for (const variant of ['plain', 'glossary'] as const) {
      const to = languagesOf(job, variant).filter((tag) => file.languages.includes(tag));
      if (to.length === 0) continue;
      try {
        const document = { input: await buckets.input(file.uri), format, to, output: () => NOWHERE };
        await translator.translateDocuments([document], {
          ...(await passOptions(context, variant)),
          onProgress({ totals }) {
            done = Math.max(done, totals.translatedCharacters);
          },
        });
      } catch (error) {
        lastingReason(error, context);
      }
    }
  });
  await report();
}
