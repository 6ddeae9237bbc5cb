import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import { sum } from '../../core/collections.ts';
import { totalsByProvider } from '../../store/ledger.ts';
import type { Database } from '../../store/schema.ts';

const SECONDS = [0.001, 0.005, 0.025, 0.1, 0.5, 2, 10, 60];

/** The server's figures in Prometheus's format. No label holds anything that a caller chose. */
export class Metrics {
  readonly contentType: string = Registry.PROMETHEUS_CONTENT_TYPE;
  readonly #db: Database;
  /** This process's own figures, which mix all projects. */
  readonly #process = new Registry();
  readonly #durations = new Histogram({
    name: 'wordferry_request_seconds',
    help: 'The time to answer a request.',
    labelNames: ['route', 'status'],
    buckets: SECONDS,
    registers: [this.#process],
  });

  constructor(db: Database, interactive: { readonly waiting: number }) {
    this.#db = db;
    collectDefaultMetrics({ register: this.#process });
    const waiting: Gauge = new Gauge({
      name: 'wordferry_waiting_requests',
      help: 'Requests that wait for a translation.',
      registers: [this.#process],
      collect: () => waiting.set(interactive.waiting),
    });
  }

  countRequest(route: string, status: number | string, ms: number): void {
    this.#durations.observe({ route, status }, ms / 1000);
  }

  /** One project's figures, or with no project, those of all projects and of the process. */
  async read(project: string | undefined): Promise<string> {
    const stored = new Registry();
    await Promise.all([addSpending(stored, this.#db, project), addBacklog(stored, this.#db, project)]).catch(
      (error: unknown) => {
        // The process's figures matter most when the store is down.
        if (project !== undefined) throw error;
      },
    );
    return Registry.merge(project === undefined ? [this.#process, stored] : [stored]).metrics();
  }
}

async function addSpending(registry: Registry, db: Database, project: string | undefined): Promise<void> {
  const totals = await totalsByProvider(db, { project });
  const counter = (name: string, help: string, ...labelNames: string[]): Counter =>
    new Counter({ name: `wordferry_${name}_total`, help, labelNames, registers: [registry] });

  const characters = counter('characters', 'Source characters, once for each target language.', 'outcome');
  for (const outcome of ['bought', 'reused', 'failed'] as const) {
    characters.inc({ outcome }, Math.round(sum(totals, (total) => total[outcome])));
  }
  const requests = counter('provider_requests', 'Requests to providers.', 'provider', 'outcome');
  const billed = counter('provider_characters', 'Characters as providers bill them.', 'provider');
  const cost = counter('provider_cost_dollars', 'The estimated cost of the requests whose price is known.', 'provider');
  const unpriced = counter('provider_unpriced_requests', 'Requests whose price is unknown.', 'provider');
  for (const { provider, ...total } of totals) {
    if (total.requests + total.retries + total.throttled + total.characters === 0) continue;
    // A request is shared among its languages, so the sums are a little short of whole numbers, or over.
    requests.inc({ provider, outcome: 'answered' }, Math.round(total.requests));
    requests.inc({ provider, outcome: 'unavailable' }, Math.round(total.retries));
    requests.inc({ provider, outcome: 'throttled' }, Math.round(total.throttled));
    billed.inc({ provider }, Math.round(total.characters));
    if (total.unpriced > 0) unpriced.inc({ provider }, Math.round(total.unpriced));
    if (total.unpriced === 0 || total.cost > 0) cost.inc({ provider }, total.cost);
  }
}

async function addBacklog(registry: Registry, db: Database, project: string | undefined): Promise<void> {
  const { batches, tasks } = await db
    .selectFrom('jobs')
    .leftJoin('tasks', 'tasks.job_id', 'jobs.id')
    .select(({ fn }) => [
      fn.count<number>('jobs.id').distinct().as('batches'),
      fn.count<number>('tasks.id').as('tasks'),
    ])
    .where('ended_at', 'is', null)
    .where((where) => where.and({ project }))
    .executeTakeFirstOrThrow();
  const gauge = (name: string, help: string): Gauge =>
    new Gauge({ name: `wordferry_${name}`, help, registers: [registry] });
  gauge('running_batches', 'Batches that have not ended.').set(batches);
  gauge('open_tasks', "Batches' tasks that are waiting or running.").set(tasks);
}
