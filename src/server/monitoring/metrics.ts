import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import type { Store } from '../../store/store.ts';
import type { Usage } from '../jobs/workbench.ts';

const SECONDS = [0.001, 0.005, 0.025, 0.1, 0.5, 2, 10, 60];

/** This process's figures. No label holds anything that a caller chose. */
export class Metrics {
  readonly registry = new Registry();
  readonly #durations = new Histogram({
    name: 'wordferry_request_seconds',
    help: 'The time to answer a request.',
    labelNames: ['route', 'status'],
    buckets: SECONDS,
    registers: [this.registry],
  });
  readonly #characters = this.#counter('characters', 'Source characters, once for each target language.', 'outcome');
  readonly #requests = this.#counter('provider_requests', 'Requests to providers.', 'provider', 'outcome');
  readonly #billed = this.#counter('provider_characters', 'Characters as providers bill them.', 'provider');
  readonly #cost = this.#counter('provider_cost_dollars', 'The estimated cost.', 'provider');

  countRequest(route: string, status: number | string, ms: number): void {
    this.#durations.observe({ route, status }, ms / 1000);
  }

  countUsage({ totals, providers }: Usage): void {
    this.#characters.inc({ outcome: 'bought' }, totals.translatedCharacters - totals.reusedCharacters);
    this.#characters.inc({ outcome: 'reused' }, totals.reusedCharacters);
    this.#characters.inc({ outcome: 'failed' }, totals.failedCharacters);
    for (const { provider, requests, retries, throttled, characters, cost } of providers) {
      this.#requests.inc({ provider, outcome: 'answered' }, requests);
      this.#requests.inc({ provider, outcome: 'unavailable' }, retries);
      this.#requests.inc({ provider, outcome: 'throttled' }, throttled);
      this.#billed.inc({ provider }, characters);
      this.#cost.inc({ provider }, cost ?? 0);
    }
  }

  /** Adds the figures that are read when they are asked for. */
  watch({ db }: Store, interactive: { readonly waiting: number }): void {
    collectDefaultMetrics({ register: this.registry });
    const count = db.fn.countAll<number>().as('count');
    this.#gauge('waiting_requests', 'Requests that wait for a translation.', async () => interactive.waiting);
    this.#gauge('running_batches', 'Batches that have not ended, on all machines.', async () => {
      return (await db.selectFrom('jobs').select(count).where('ended_at', 'is', null).executeTakeFirstOrThrow()).count;
    });
    this.#gauge('open_tasks', "Batches' tasks that are waiting or running, on all machines.", async () => {
      return (await db.selectFrom('tasks').select(count).executeTakeFirstOrThrow()).count;
    });
  }

  #counter(name: string, help: string, ...labelNames: string[]): Counter {
    return new Counter({ name: `wordferry_${name}_total`, help, labelNames, registers: [this.registry] });
  }

  #gauge(name: string, help: string, read: () => Promise<number>): void {
    const gauge: Gauge = new Gauge({
      name: `wordferry_${name}`,
      help,
      registers: [this.registry],
      // The other figures matter most when the store is down.
      collect: async () => gauge.set(await read().catch(() => Number.NaN)),
    });
  }
}
