import type { OptionValues } from 'commander';
import { openRuntime } from '../server/jobs/runtime.ts';
import { runtimeOptions } from '../server/options.ts';
import { say } from './terminal.ts';
import { stopRequested, workOptions } from './work-options.ts';

export async function work(flags: OptionValues): Promise<void> {
  const options = runtimeOptions(await workOptions(flags));
  const stopped = stopRequested();
  const runtime = await openRuntime({ ...options, hasOperatorKey: Boolean(process.env.WORDFERRY_API_KEY?.trim()) });
  try {
    await runtime.warmUp();
    await runtime.work();
    const { location, dialect } = runtime.store;
    const reach = dialect === 'sqlite' ? " Set WORDFERRY_DATABASE_URL to work on other machines' too." : '';
    say(`Working on the batches in ${location}.${reach}`);
    await stopped;
  } finally {
    await runtime.close();
  }
  options.log.info('stopped');
}
