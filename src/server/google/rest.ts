import type { FastifyInstance, FastifyRequest } from 'fastify';
import type protobuf from 'protobufjs';
import { isJsonObject } from '../../core/json.ts';
import { readJsonAndForms } from '../bodies.ts';
import { noSuchRoute } from '../http-errors.ts';
import { invalid } from '../jobs/status.ts';
import type { Services } from '../services.ts';
import { type Binding, matchBinding } from './bindings.ts';
import { authorise, invoke } from './invoke.ts';
import { APIS } from './protos.ts';
import { type Fields, fieldNamed, readMessage } from './read-json.ts';

declare module 'fastify' {
  interface FastifyRequest {
    match: { binding: Binding; name: string };
  }
}

/** Parameters of every Google API, which are no part of a request. */
const SYSTEM_PARAMETER = /^(?:\$.*|key|alt|fields|pretty_?print|quota_?user|access_token|callback)$/i;

/** v3 and v3beta1 over HTTP, on the paths that the protos give. */
export function restRoutes(app: FastifyInstance, services: Services): void {
  readJsonAndForms(app, services.limits);
  app.decorateRequest('match');
  for (const api of APIS) {
    app.route<{ Params: { '*': string } }>({
      method: ['GET', 'POST', 'PATCH', 'DELETE'],
      url: `/${api}/*`,
      exposeHeadRoute: false,
      config: { role: 'viewer' },
      async onRequest(request) {
        // Java's HTTP client cannot send a PATCH.
        const override = request.method === 'POST' && request.headers['x-http-method-override'];
        const match = matchBinding(String(override || request.method).toUpperCase(), `/${api}/${request.params['*']}`);
        if (!match) throw noSuchRoute();
        request.match = match;
        request.routeName = `${api} ${match.binding.rpc.name}`;
        authorise(match.binding.rpc, request.caller, match.name);
      },
      handler: (request) =>
        invoke(request.match.binding.rpc, requestMessage(request), { services, caller: request.caller, api }),
    });
  }
}

/** The request that the path, the query and the body make up between them. */
function requestMessage({ match: { binding, name }, query, body = {} }: FastifyRequest): Fields {
  const { request: type } = binding.rpc;
  const message = readMessage(type, wholeBody(binding, body));
  for (const [parameter, value] of Object.entries(query as Fields)) {
    if (SYSTEM_PARAMETER.test(parameter)) continue;
    const nested = parameter.split('.', 4).reduceRight<unknown>((inner, key) => ({ [key]: inner }), value);
    Object.assign(message, readMessage(type, nested));
  }
  const [first = '', second] = binding.variable.split('.');
  const { name: field } = fieldNamed(type, first) as protobuf.Field;
  message[field] = second ? { ...(message[field] as Fields), [second]: name } : name;
  return message;
}

function wholeBody({ body: field, rpc }: Binding, body: unknown): unknown {
  if (!field) return {};
  if (field === '*') return body;
  if (!isJsonObject(body)) throw invalid('The body must be a JSON object.');
  // Some of Google's samples send the whole request where the resource alone belongs.
  const resource = fieldNamed(rpc.request, field);
  return Object.keys(body).some((key) => fieldNamed(rpc.request, key) === resource) ? body : { [field]: body };
}
