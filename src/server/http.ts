import Fastify, { type FastifyInstance } from 'fastify';
import { guardRoutes } from './access/guard.ts';
import { azureRoutes } from './azure/routes.ts';
import { BodyReader } from './body-reader.ts';
import { restRoutes } from './google/rest.ts';
import { errorHandler, googleError, noSuchRoute } from './http-errors.ts';
import { recordRequest, requestId } from './monitoring/request-log.ts';
import { monitoringRoutes } from './monitoring/routes.ts';
import { openApiRoute } from './openapi.ts';
import type { Tls } from './options.ts';
import type { Services } from './services.ts';
import { v2Routes } from './v2/routes.ts';
import { pageRoutes } from './web/page.ts';
import { webRoutes } from './web/routes.ts';

declare module 'fastify' {
  interface FastifyInstance {
    bodyReader: BodyReader;
  }

  interface FastifyRequest {
    /** Names it in logs and metrics, where the route's own pattern says too little. */
    routeName: string | undefined;
  }
}

/** A group of routes. Its hooks, parsers and error handler are its own, and the guard covers it. */
type Routes = (app: FastifyInstance, services: Services) => void | Promise<void>;

const ROUTES: readonly Routes[] = [monitoringRoutes, restRoutes, v2Routes, azureRoutes, webRoutes, pageRoutes];

const UPLOAD_TIMEOUT_MS = 300_000;

export function createHttpServer(services: Services, tls: Tls | undefined): FastifyInstance {
  const handleError = errorHandler(googleError);
  const app = Fastify({
    ...(tls && { https: tls }),
    requestTimeout: UPLOAD_TIMEOUT_MS,
    genReqId: ({ headers }) => requestId(headers['x-request-id']),
    routerOptions: { ignoreTrailingSlash: true, ignoreDuplicateSlashes: true },
    // Fastify's own refusal has neither Google's shape nor the v2 headers.
    return503OnClosing: false,
    frameworkErrors: handleError,
  }) as unknown as FastifyInstance;

  app.decorate('bodyReader', new BodyReader(services.limits));
  app.decorateRequest('failure');
  app.decorateRequest('routeName');
  app.addHook('onRequest', (request, reply, done) => {
    reply.header('x-request-id', request.id).header('x-content-type-options', 'nosniff');
    done();
  });
  app.addHook('onResponse', (request, reply, done) => {
    const { id, caller, failure, method, routeName } = request;
    const route = routeName ?? (request.is404 ? 'unknown' : `${method} ${request.routeOptions.url}`);
    recordRequest(services, { id, route, status: reply.statusCode, ms: reply.elapsedTime, caller, failure });
    done();
  });
  app.setErrorHandler(handleError);
  app.setNotFoundHandler(() => {
    throw noSuchRoute();
  });
  guardRoutes(app, services.gate);
  openApiRoute(app);
  for (const routes of ROUTES) app.register(async (scope) => routes(scope, services));
  return app;
}
