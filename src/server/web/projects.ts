import type { FastifyInstance } from 'fastify';
import type { Database } from '../../store/schema.ts';
import { projectFor } from '../access/caller.ts';
import type { Services } from '../services.ts';

/** A project is only a name, which these tables hold once it has been used. */
const TABLES = ['api_keys', 'glossaries', 'jobs', 'ledger'] as const;

export function projectRoutes(app: FastifyInstance, { store }: Services): void {
  const listing = { role: 'viewer', summary: "The caller's project; for the operator, all that are in use" } as const;
  app.get('/api/projects', { config: listing }, async ({ caller }) => {
    const others = caller.key ? [] : await projectsInUse(store.db);
    return { projects: [...new Set([projectFor(caller), ...others])].sort() };
  });

  const checking = { role: 'viewer', summary: 'Whether the caller may act in a project of this name' } as const;
  app.get<{ Params: { name: string } }>('/api/projects/:name', { config: checking }, async ({ caller, params }) => ({
    project: projectFor(caller, params.name),
  }));
}

async function projectsInUse(db: Database): Promise<string[]> {
  const found = await Promise.all(TABLES.map((table) => db.selectFrom(table).select('project').distinct().execute()));
  return found.flat().map(({ project }) => project);
}
