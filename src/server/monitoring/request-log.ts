import { randomUUID } from 'node:crypto';
import type { Caller } from '../access/caller.ts';
import type { Status } from '../jobs/status.ts';
import type { Services } from '../services.ts';

interface Served {
  readonly id: string;
  /** A pattern or a method's name. A real path or query could hold a text or a key. */
  readonly route: string;
  readonly status: number | string;
  readonly ms: number;
  readonly caller: Caller | undefined;
  readonly failure: Status | undefined;
}

const PROBES = new Set(['GET /healthz', 'GET /readyz']);

/** The client's own id, so that its logs and ours can be joined, if it looks like one. */
export function requestId(given: unknown): string {
  return typeof given === 'string' && /^[\w.-]{8,64}$/.test(given) ? given : randomUUID();
}

export function recordRequest({ log, metrics }: Services, { id, route, status, ms, caller, failure }: Served): void {
  metrics.countRequest(route, status, ms);
  const level = failure?.code === 'INTERNAL' ? 'error' : !failure && PROBES.has(route) ? 'debug' : 'info';
  const { id: key, project } = caller?.key ?? {};
  log[level](
    { request: id, route, status, ms: Math.round(ms), key, project, code: failure?.code, trace: failure?.trace },
    'request',
  );
}
