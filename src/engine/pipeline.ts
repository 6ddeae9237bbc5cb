import type { Job } from './job/job.ts';
import { joinPieces } from './repair/long-text.ts';
import { deduplicate, withDuplicates } from './stages/deduplicate.ts';
import { enrich } from './stages/enrich.ts';
import { extract } from './stages/extract.ts';
import { Merge } from './stages/merge.ts';
import { remember } from './stages/remember.ts';
import { findCorrections, reuse } from './stages/reuse.ts';
import { chooseReviews, flagOverlong, review } from './stages/review.ts';
import { Translate } from './stages/translate.ts';
import type { Unit } from './unit.ts';

/** Runs a job's sources through the stages. An error stops the job, and is then the reason of its signal. */
export async function runPipeline(job: Job): Promise<void> {
  const merge = new Merge(job);
  const translate = new Translate(job, {
    onAnswers: async (units) => conclude(await remember(review(units, job), job)),
    // The pieces of a text that is too long for a request are units like any other.
    onPieces: start,
    onReused: conclude,
  });

  async function start(units: readonly Unit[]): Promise<void> {
    const { found, missing } = await reuse(deduplicate(await findCorrections(units, job)), job);
    await conclude(found);
    await translate.add(await enrich(missing, job));
  }

  async function conclude(units: readonly Unit[]): Promise<void> {
    const { settled, reviews } = chooseReviews(units, job);
    await finish(settled);
    await translate.add(await enrich(reviews, job));
  }

  async function finish(units: readonly Unit[]): Promise<void> {
    if (job.isOver) return;
    const finished = withDuplicates(units);
    merge.add(flagOverlong(finished, job));
    const joined = joinPieces(finished);
    if (joined.length > 0) await finish(await remember(joined, job));
  }

  try {
    for await (const window of extract(job, merge)) {
      await start(window.units);
      if (window.isLast) await translate.sendAllUntil(merge.done());
      else if (merge.isBehind) await translate.sendAllUntil(merge.caughtUp());
      else await translate.sendFullRequests();
    }
  } catch (error) {
    job.stop(error);
  }
  await job.awaitRequests(translate.idle());
  await merge.end();
}
