import type { FastifyInstance } from 'fastify';
import { remoteOptions } from '../../formats/option.ts';
import { BUILT_IN_FORMATS } from '../../formats/registry.ts';
import { projectOf } from '../access/guard.ts';
import { readJsonOnly } from '../bodies.ts';
import { errorHandler, googleError } from '../http-errors.ts';
import type { Services } from '../services.ts';
import { glossaryRoutes } from './glossaries.ts';
import { handoffRoutes } from './handoff.ts';
import { jobRoutes } from './jobs.ts';
import { keyRoutes } from './keys.ts';
import { projectRoutes } from './projects.ts';
import { providerRoutes } from './providers.ts';
import { resultRoutes } from './results.ts';
import { retryRoutes } from './retries.ts';
import { reviewRoutes } from './review.ts';
import { withoutFolders } from './storage.ts';
import { translatingRoutes } from './translating.ts';
import type { Session } from './types.ts';
import { uploadRoute } from './uploads.ts';
import { usageRoutes } from './usage.ts';

/** What the web page needs and Google's API has no route for. */
export function webRoutes(app: FastifyInstance, services: Services): void {
  app.setErrorHandler(
    errorHandler((status, code) => googleError({ ...status, message: withoutFolders(status.message) }, code)),
  );
  app.addHook('onRequest', async (_request, reply) => void reply.header('cache-control', 'no-store'));
  readJsonOnly(app, services.limits);

  const summary = "The caller's project and role, and what the server offers";
  app.get('/api/session', { config: { role: 'viewer', summary } }, async (request): Promise<Session> => {
    const { gate, models, limits } = services;
    const providers = await models.providers(undefined);
    return {
      project: projectOf(request),
      role: request.caller.role,
      keyId: request.caller.key?.id,
      locked: await gate.isLocked(),
      languages: await models.languages(undefined),
      models: models.names,
      provider: providers.map(({ name }) => name).join(', '),
      extensions: BUILT_IN_FORMATS.flatMap(({ extensions }) => extensions),
      formats: BUILT_IN_FORMATS.map(({ extensions, options = {} }) => ({
        extensions,
        options: remoteOptions(options),
      })),
      limits: { uploadBytes: limits.uploadBytes, batchFiles: limits.batchFiles, batchTargets: limits.batchTargets },
    };
  });

  for (const routes of [
    uploadRoute,
    providerRoutes,
    translatingRoutes,
    jobRoutes,
    retryRoutes,
    resultRoutes,
    reviewRoutes,
    handoffRoutes,
    glossaryRoutes,
    usageRoutes,
    keyRoutes,
    projectRoutes,
  ]) {
    app.register(async (scope) => routes(scope, services));
  }
}
