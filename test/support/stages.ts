import { onTestFinished } from 'vitest';
import { Job } from '../../src/engine/job/job.ts';
import { Resources } from '../../src/engine/job/resources.ts';
import { textSources } from '../../src/engine/sources/text.ts';
import { extract } from '../../src/engine/stages/extract.ts';
import { Merge } from '../../src/engine/stages/merge.ts';
import { folder } from './command.ts';
import { fakeProvider } from './fake-provider.ts';

/** A started job, for tests that call its stages themselves. */
export async function jobOn(sources, { provider = fakeProvider(), home = folder(), ...options } = {}) {
  const resources = new Resources({ provider, home, env: {}, retryDelayMs: 1 });
  const job = new Job(resources, sources, options);
  await job.start();
  onTestFinished(() => job.end().then(() => resources.close()));
  return job;
}

/** The units of some texts, from English into Spanish unless the options say otherwise. */
export async function unitsOf(texts, options = {}) {
  const { sources, results } = textSources(texts, { from: 'en', to: 'es', ...options }, []);
  const job = await jobOn(sources, options);
  const merge = new Merge(job);
  const units = [];
  for await (const window of extract(job, merge)) units.push(...window.units);
  return { job, merge, units, results };
}

/** As `translate` leaves a unit. */
export function answered(unit, ...target) {
  const [channel] = unit.route.channels;
  return Object.assign(unit, { target, origin: 'provider', provider: channel.provider.name, channel });
}
