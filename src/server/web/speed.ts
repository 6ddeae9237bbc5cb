// How long a plan will take, judged by the requests that the ledger has timed.

import { sql } from 'kysely';
import { sum } from '../../core/collections.ts';
import type { Estimate } from '../../engine/report.ts';
import { dayOf } from '../../store/ledger.ts';
import type { Database } from '../../store/schema.ts';

const RECENT_MS = 30 * 86_400_000;
const MOST_TIMINGS = 200;

export interface RequestCount {
  readonly requests: number;
  readonly characters: number;
}

/** One batch's requests on one day, or a day's other requests. */
export interface Timing extends RequestCount {
  /** The sum of the requests' own durations. */
  readonly milliseconds: number;
}

export type SecondsRange = readonly [least: number, most: number];

/** Null if one of its providers has not been timed. Providers work side by side, so the slowest decides. */
export async function measuredSeconds(
  db: Database,
  { providers, concurrency }: Estimate,
): Promise<SecondsRange | null> {
  let [least, most] = [0, 0];
  for (const planned of providers.filter(({ requests }) => requests > 0)) {
    const range = secondsFor(planned, await recentTimings(db, planned.provider), concurrency[planned.provider] ?? 1);
    if (!range) return null;
    [least, most] = [Math.max(least, range[0]), Math.max(most, range[1])];
  }
  return [least, most];
}

function recentTimings(db: Database, provider: string): Promise<Timing[]> {
  const measures = (['requests', 'characters', 'milliseconds'] as const).map((name) =>
    sql<number>`sum(${sql.ref(name)})`.as(name),
  );
  return db
    .selectFrom('ledger')
    .select(measures)
    .where('provider', '=', provider)
    .where('day', '>=', dayOf(Date.now() - RECENT_MS))
    .where('milliseconds', '>', 0)
    .where('characters', '>', 0)
    .groupBy(['day', 'job'])
    .orderBy('day', 'desc')
    .limit(MOST_TIMINGS)
    .execute();
}

/**
 * A request takes a fixed time and a time for each character, in unknown shares. Scaling a timing by requests alone and
 * by characters alone therefore brackets the truth, the more tightly the more alike the requests are in size.
 */
export function secondsFor(
  planned: RequestCount,
  timings: readonly Timing[],
  concurrency: number,
): SecondsRange | undefined {
  if (timings.length === 0) return undefined;
  const sizeOf = ({ characters, requests }: RequestCount): number => Math.log2(Math.max(1, characters) / requests);
  const distanceOf = (timing: Timing): number => Math.round(Math.abs(sizeOf(timing) - sizeOf(planned)));
  const least = Math.min(...timings.map(distanceOf));
  const closest = timings.filter((timing) => distanceOf(timing) === least);
  const seconds = sum(closest, ({ milliseconds }) => milliseconds) / 1000 / Math.min(concurrency, planned.requests);
  const scaled = (['requests', 'characters'] as const).map(
    (measure) => (seconds * planned[measure]) / sum(closest, (timing) => timing[measure]),
  );
  return [Math.min(...scaled), Math.max(...scaled)];
}
