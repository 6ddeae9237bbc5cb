import type { Claim } from '../../dispatch/dispatcher.ts';
import type { Claims } from '../../store/claims.ts';
import type { Job } from '../job/job.ts';
import type { Attempt } from '../repair/attempts.ts';
import type { Unit } from '../unit.ts';
import { reuseArrivals } from './reuse.ts';

const IN_FLIGHT = { code: 'in-flight-elsewhere', message: 'Another job is translating the same texts.' };

/**
 * A step of `translate`, just before a request leaves. It waits for any job, in any process, that has one of the
 * request's texts in flight, and passes what such jobs have stored to `onReused`.
 */
export async function claim(
  attempts: readonly Attempt[],
  job: Job,
  onReused: (units: readonly Unit[]) => Promise<void>,
): Promise<Claim<Attempt>> {
  const keys = attempts.map(
    ({ unit, source, target, channel }) =>
      `${unit.text.hash} ${source} ${target} ${job.variants.of(unit, channel.provider)}`,
  );
  const release = await (job.memory.claims as Claims)
    .take(keys, job.signal, () => job.delays.set(IN_FLIGHT.code, IN_FLIGHT))
    .finally(() => job.delays.set(IN_FLIGHT.code, undefined));
  try {
    // A unit that is translated piece by piece is finished by its last piece, and a review by its reviewer.
    const whole = attempts.filter(({ piece, unit }) => !piece && !unit.reviewOf);
    const units = whole.map(({ unit }) => unit);
    const arrived = new Set(await reuseArrivals(units, job));
    if (arrived.size > 0) await onReused([...arrived]);
    return { obsolete: new Set(whole.filter(({ unit }) => arrived.has(unit))), release };
  } catch (error) {
    await release();
    throw error;
  }
}
