import { createRequire } from 'node:module';
import type { FastifyInstance, RouteOptions } from 'fastify';
import { type ZodType, z } from 'zod';
import { describeGoogleApi, type Paths } from './google/openapi.ts';

const SECURITY_SCHEMES = {
  bearer: { type: 'http', scheme: 'bearer' },
  apiKey: { type: 'apiKey', in: 'header', name: 'x-api-key' },
  googleApiKey: { type: 'apiKey', in: 'header', name: 'x-goog-api-key' },
  queryKey: { type: 'apiKey', in: 'query', name: 'key' },
};

/** Serves `/openapi.json`: Google's methods from their protos, and each later route that has a summary. */
export function openApiRoute(app: FastifyInstance): void {
  const routes: RouteOptions[] = [];
  app.addHook('onRoute', (route) => void routes.push({ ...route }));
  let document: string | undefined;
  app.get('/openapi.json', { config: { role: 'public', summary: 'This document' } }, async (_request, reply) => {
    document ??= JSON.stringify(describe(routes));
    return reply.type('application/json').send(document);
  });
}

function describe(routes: readonly RouteOptions[]): object {
  const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };
  const { paths, schemas } = describeGoogleApi();
  for (const route of routes) addRoute(paths, route);
  return {
    openapi: '3.1.0',
    info: { title: 'Wordferry', version, description: 'The x-role of each operation is the least that a key needs.' },
    security: Object.keys(SECURITY_SCHEMES).map((name) => ({ [name]: [] })),
    paths,
    components: { schemas, securitySchemes: SECURITY_SCHEMES },
  };
}

function addRoute(paths: Paths, { url, method, config }: RouteOptions): void {
  if (!config?.summary) return;
  const { summary, role, body, query } = config;
  const path = url.replace(/:(\w+)/g, '{$1}');
  const inPath = Array.from(url.matchAll(/:(\w+)/g), ([, name]) => ({
    name,
    in: 'path',
    required: true,
    schema: { type: 'string' },
  }));
  const { properties = {}, required = [] } = query ? schemaOf(query) : {};
  const inQuery = Object.entries(properties).map(([name, schema]) => ({
    name,
    in: 'query',
    required: required.includes(name),
    schema,
  }));
  for (const verb of [method].flat().filter((name) => name !== 'HEAD')) {
    paths[path] ??= {};
    paths[path][verb.toLowerCase()] = {
      summary,
      'x-role': role,
      security: role === 'public' ? [] : undefined,
      parameters: [...inPath, ...inQuery],
      requestBody: body && { content: { 'application/json': { schema: schemaOf(body) } } },
      responses: {
        200: { description: 'Done.' },
        default: { description: 'An error, with its cause and the way out.' },
      },
    };
  }
}

function schemaOf(type: ZodType): z.core.JSONSchema.BaseSchema {
  return z.toJSONSchema(type, { io: 'input', unrepresentable: 'any' });
}
