import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { writeRows } from '../../glossary/write/table.ts';
import { dayOf, usageSince } from '../../store/ledger.ts';
import { projectOf } from '../access/guard.ts';
import type { Services } from '../services.ts';
import { asDownload } from './download.ts';
import type { UsageDay } from './types.ts';

const DAY_MS = 86_400_000;
const COLUMNS = ['day', 'provider', 'language', 'characters', 'cost', 'reused', 'throttled'] as const;

const query = z.object({ days: z.coerce.number().int().min(1).max(366).default(30) });

export function usageRoutes(app: FastifyInstance, { store }: Services): void {
  function usageIn(request: FastifyRequest): Promise<UsageDay[]> {
    const { days } = query.parse(request.query);
    return usageSince(store.db, projectOf(request), dayOf(Date.now() - (days - 1) * DAY_MS));
  }

  const counting = { role: 'viewer', summary: 'Usage by day (UTC), provider and language', query } as const;
  app.get('/api/usage', { config: counting }, async (request) => ({ usage: await usageIn(request) }));

  const exporting = { role: 'viewer', summary: 'The same rows as CSV', query } as const;
  app.get('/api/usage/export', { config: exporting }, async (request, reply) => {
    const rows = (await usageIn(request)).map((row) => COLUMNS.map((column) => cellOf(row[column])));
    return asDownload(reply, `usage-${dayOf(Date.now())}.csv`).send(writeRows([COLUMNS, ...rows], ','));
  });
}

/** Sums of shares of a request carry the noise of floating point, which a spreadsheet would show. */
function cellOf(value: string | number | null): string {
  return typeof value === 'number' ? value.toFixed(8).replace(/\.?0+$/, '') : (value ?? '');
}
