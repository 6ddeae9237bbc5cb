import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { createKey, findKey, listKeys, revokeKey } from '../../store/keys.ts';
import { checkDelegable, projectFor } from '../access/caller.ts';
import { parseGrant } from '../access/grant.ts';
import { projectOf } from '../access/guard.ts';
import { quotaBalances } from '../jobs/key-quota.ts';
import { invalid, StatusError } from '../jobs/status.ts';
import type { Services } from '../services.ts';
import type { KeyView } from './types.ts';

const grant = z.object({
  name: z.string().trim().max(200),
  role: z.string(),
  project: z.string().optional(),
  buckets: z.array(z.string()).max(100).optional(),
  quotas: z.array(z.string()).max(10).optional(),
  maxCharacters: z.union([z.int(), z.string()]).optional(),
});

export function keyRoutes(app: FastifyInstance, { store, gate }: Services): void {
  const listing = {
    role: 'admin',
    summary: "The project's keys, and what is left of their quotas; for the operator, all",
  } as const;
  app.get('/api/keys', { config: listing }, async ({ caller }): Promise<{ keys: KeyView[] }> => {
    const keys = await listKeys(store.db, caller.key?.project);
    return {
      keys: await Promise.all(keys.map(async (key) => ({ ...key, balances: await quotaBalances(store.db, key) }))),
    };
  });

  app.post(
    '/api/keys',
    { config: { role: 'admin', summary: 'Makes a key, and shows its secret once', body: grant } },
    async (request) => {
      const typed = grant.parse(request.body);
      const asked = parseGrant({ ...typed, project: projectFor(request.caller, typed.project || projectOf(request)) });
      if (asked.role !== 'admin' && !(await gate.isLocked())) {
        throw invalid('The first key locks the server, so it must be an administrator’s. Pick the role admin.');
      }
      const made = await createKey(store.db, checkDelegable(request.caller, asked));
      gate.forget();
      return made;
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
      gate.forget();
      return {};
    },
  );
}
