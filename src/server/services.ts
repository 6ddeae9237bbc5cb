import type { Logger } from 'pino';
import { Allowance } from './access/allowance.ts';
import { Gate } from './access/gate.ts';
import { Interactive } from './interactive.ts';
import { openRuntime, type Runtime } from './jobs/runtime.ts';
import type { ThreadServicesOptions } from './jobs/thread-services.ts';
import { Models } from './models.ts';
import { Metrics } from './monitoring/metrics.ts';

export interface ServiceOptions extends ThreadServicesOptions {
  readonly log: Logger;
  /** The operator's key. */
  readonly apiKey?: string;
  /** Further models, as `NAME` or `NAME=CHAIN`. */
  readonly offers?: readonly string[];
}

/** All that routes and methods work with. Its `translator` is on the thread that answers requests: parse nothing there. */
export interface Services extends Runtime {
  readonly gate: Gate;
  readonly allowance: Allowance;
  readonly interactive: Interactive;
  readonly models: Models;
  readonly metrics: Metrics;
  readonly log: Logger;
  /** Fires when the server begins to shut down. */
  readonly stopping: AbortSignal;
}

export async function openServices(options: ServiceOptions, stopping: AbortSignal): Promise<Services> {
  const { log, apiKey, offers = [], translator, buckets, limits } = options;
  const services = { translator, buckets, limits, hasOperatorKey: Boolean(apiKey) };
  const runtime = await openRuntime({ ...services, log, background: true });
  try {
    const { store } = runtime;
    const gate = new Gate(store, apiKey);
    const allowance = new Allowance(store, limits);
    const models = await Models.open({ ...translator, store }, offers);
    const interactive = new Interactive(services);
    const metrics = new Metrics(store.db, interactive);
    const close = (): Promise<void> => interactive.close().finally(() => runtime.close());
    return { ...runtime, gate, allowance, interactive, models, metrics, log, stopping, close };
  } catch (error) {
    await runtime.close();
    throw error;
  }
}
