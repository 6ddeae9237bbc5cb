// A batch goes over its files in up to two passes: one without its glossaries, and one with them.
import type { JobOptions } from '../../engine/types.ts';
import type { Format } from '../../formats/format.ts';
import { formatNamed } from '../../formats/registry.ts';
import type { Glossary } from '../../glossary/glossary.ts';
import { spendingOf } from '../../store/ledger.ts';
import type { FileDetails } from './records/files.ts';
import type { Batch } from './records/jobs.ts';
import { routesOf, type Variant, variantsOf } from './spec.ts';
import { memoryOf } from './thread-services.ts';
import type { WorkerContext } from './threads/worker-call.ts';
import { tableFormat } from './tsv/table-format.ts';

export async function formatOf({ format, table }: FileDetails): Promise<Format> {
  if (!table) return formatNamed(format).load();
  return tableFormat(format === 'text' ? undefined : await formatNamed(format).load());
}

/** The languages of one pass over the files. */
export function languagesOf({ spec }: Pick<Batch, 'spec'>, variant: Variant): string[] {
  return spec.targets.filter((target) => variantsOf(spec, target).includes(variant)).map(({ tag }) => tag);
}

interface PassContext extends WorkerContext {
  readonly job: Pick<Batch, 'spec' | 'project'> & Partial<Pick<Batch, 'name'>>;
  /** Awaited before each request. */
  confirm?(): Promise<void>;
}

/** The engine's options for one pass. The glossary's pass finds each text without a term in the memory. */
export async function passOptions(
  { job, store, glossaries, signal, confirm }: PassContext,
  variant: Variant,
): Promise<JobOptions> {
  const { source, targets, formatOptions, context, formality, maxCost } = job.spec;
  const glossary: Record<string, Glossary> = {};
  for (const target of targets) {
    if (variant === 'glossary' && target.glossary) glossary[target.tag] = await glossaries.open(target.glossary);
  }
  // An earlier run of the task may have spent some of the cap.
  const spent = maxCost !== undefined && job.name ? (await spendingOf(store.db, job.name)).cost : 0;
  return {
    from: source,
    to: languagesOf(job, variant),
    glossary: variant === 'glossary' ? glossary : undefined,
    routes: routesOf(targets),
    formatOptions,
    context,
    formality,
    maxCost: maxCost && Math.max(0, maxCost - (spent ?? 0)),
    project: memoryOf(job.project),
    accounting: { batch: job.name },
    signal,
    beforeRequest: confirm,
  };
}

/** The options that translate into each language once, with its glossary if it has one. */
export async function onePassOptions(context: PassContext): Promise<JobOptions> {
  return { ...(await passOptions(context, 'glossary')), to: context.job.spec.targets.map(({ tag }) => tag) };
}
