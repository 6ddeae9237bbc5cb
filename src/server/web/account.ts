import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { createKey, findKey, listKeys, revokeKey } from '../../store/keys.ts';
import { dayOf, usageSince } from '../../store/usage.ts';
import { checkDelegable, projectFor } from '../access/caller.ts';
import { parseGrant } from '../access/grant.ts';
import { projectOf } from '../access/guard.ts';
import { invalid, StatusError } from '../jobs/status.ts';
import type { Services } from '../services.ts';

const DAY_MS = 86_400_000;

const usageQuery = z.object({ days: z.coerce.number().int().min(1).max(366).default(30) });
const grant = z.object({
  name: z.string().trim().max(200),
  role: z.string(),
  project: z.string().optional(),
  buckets: z.array(z.string()).max(100).optional(),
  quotas: z.array(z.string()).max(10).optional(),
  maxCharacters: z.int().optional(),
});

/** A project's usage and its keys. */
export function accountRoutes(app: FastifyInstance, { store, gate }: Services): void {
  const counting = { role: 'viewer', summary: 'Usage by day (UTC), provider and language', query: usageQuery } as const;
  app.get('/api/usage', { config: counting }, async (request) => {
    const { days } = usageQuery.parse(request.query);
    return { usage: await usageSince(store.db, projectOf(request), dayOf(Date.now() - (days - 1) * DAY_MS)) };
  });

  const listing = { role: 'admin', summary: "The project's keys; for the operator, all" } as const;
  app.get('/api/keys', { config: listing }, async ({ caller }) => ({
    keys: await listKeys(store.db, caller.key?.project),
  }));

  app.post(
    '/api/keys',
    { config: { role: 'admin', summary: 'Makes a key, and shows its secret once', body: grant } },
    async (request) => {
      const typed = grant.parse(request.body);
      const asked = parseGrant({ ...typed, project: projectFor(request.caller, typed.project || projectOf(request)) });
      if (asked.role !== 'admin' && !(await gate.isLocked())) {
        throw invalid('The first key locks the server, so it must be an administrator’s. Pick the role admin.');
      }
      return createKey(store.db, checkDelegable(request.caller, asked));
    },
  );

  app.delete<{ Params: { id: string } }>(
    '/api/keys/:id',
    { config: { role: 'admin', summary: 'Revokes a key' } },
    async (request) => {
      const { caller, params } = request;
      const key = /^\w+$/.test(params.id) ? await findKey(store.db, 'id', params.id) : undefined;
      if (!key || (caller.key && caller.key.project !== key.project)) {
        throw new StatusError('NOT_FOUND', 'There is no such key. List the keys to see their ids.');
      }
      await revokeKey(store.db, key.id);
      return {};
    },
  );
}
