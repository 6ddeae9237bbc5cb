import { setTimeout } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';
import { sql } from 'kysely';
import { StatusError, shuttingDown } from '../jobs/status.ts';
import type { Services } from '../services.ts';

const PROBE_MS = 2000;

export function monitoringRoutes(app: FastifyInstance, { store, metrics, stopping }: Services): void {
  app.get('/healthz', { config: { role: 'public', summary: 'Whether the process is alive' } }, async () => ({
    status: 'ok',
  }));

  app.get('/readyz', { config: { role: 'public', summary: 'Whether it can serve requests' } }, async () => {
    if (stopping.aborted) throw shuttingDown();
    if (!(await answers(store))) throw new StatusError('UNAVAILABLE', 'The store does not answer. Check the database.');
    return { status: 'ready' };
  });

  app.get(
    '/metrics',
    { config: { role: 'admin', summary: "Figures in Prometheus's format" } },
    async ({ caller }, reply) => {
      return reply.type(metrics.contentType).send(await metrics.read(caller.key?.project));
    },
  );
}

/** The store waits out a restart of its database, and a probe must not. */
function answers({ db }: Services['store']): Promise<boolean> {
  const probe = sql`select 1 from migrations limit 1`.execute(db).then(Boolean, () => false);
  return Promise.race([probe, setTimeout(PROBE_MS, false, { ref: false })]);
}
