import { parseJson } from '../../../core/json.ts';
import type { Limits } from '../../../core/request-limits.ts';
import type { Environment } from '../../provider.ts';
import {
  connectionError,
  type HttpHeaders,
  type HttpReply,
  malformedReply,
  oversizeReply,
  type Refusal,
  refusalError,
  refusalIn,
  type Service,
} from './faults.ts';
import { type HttpRequest, openTransport, type StreamedReply, type Transport } from './transport.ts';

/** The largest request of any service has an answer of about 1 MB. */
const MAX_REPLY_BYTES = 32 * 2 ** 20;

export interface ServiceRequest {
  /** Default: `POST` with a body, and else `GET`. */
  readonly method?: HttpRequest['method'];
  /** Below the service's endpoint, with any query. */
  readonly path: string;
  readonly headers?: HttpHeaders;
  /** Bytes are sent as they are, and anything else as JSON. */
  readonly body?: unknown;
  readonly maxReplyBytes?: number;
}

export interface ServiceReply extends HttpReply {
  /** Undefined if the body is not JSON. */
  readonly json: unknown;
  /** Undefined for a success. */
  readonly refusal: Refusal | undefined;
  /** Those that the service announced. */
  readonly limits: Partial<Limits> | undefined;
}

/** Calls one service, and explains its failures. Each method rejects with a `ProviderError` or the signal's reason. */
export class HttpClient {
  readonly service: Service;
  readonly #env: Environment;
  #transport: Promise<Transport> | undefined;

  constructor(service: Service, env: Environment) {
    this.service = service;
    this.#env = env;
  }

  /** Resolves only with a success whose body is JSON. */
  async json(request: ServiceRequest, signal: AbortSignal): Promise<ServiceReply> {
    const reply = await this.success(request, signal);
    if (reply.json === undefined) throw malformedReply(this.service);
    return reply;
  }

  /** Resolves only with a success. */
  async success(request: ServiceRequest, signal: AbortSignal): Promise<ServiceReply> {
    const reply = await this.exchange(request, signal);
    if (reply.refusal) throw refusalError(this.service, reply.refusal);
    return reply;
  }

  /** Resolves with any reply. */
  async exchange(request: ServiceRequest, signal: AbortSignal): Promise<ServiceReply> {
    const { service } = this;
    const { maxReplyBytes = MAX_REPLY_BYTES } = request;
    const outgoing = httpRequestOf(service, request);
    this.#transport ??= openTransport(outgoing.url, this.#env);
    const transport = await this.#transport;
    const reply = await transport
      .send(outgoing, signal)
      .then((streamed) => readReply(streamed, maxReplyBytes))
      .catch((error: unknown) => {
        signal.throwIfAborted();
        throw connectionError(service, error);
      });
    if (!reply) throw oversizeReply(service, maxReplyBytes);
    const json = parseJson(reply.body);
    const refusal = refusalIn(service, reply, json, request.body);
    return { ...reply, json, refusal, limits: service.limitsIn?.(reply.headers) };
  }

  async close(): Promise<void> {
    const transport = await this.#transport?.catch(() => undefined);
    this.#transport = undefined;
    await transport?.close();
  }
}

function httpRequestOf({ endpoint }: Service, { method, path, headers, body }: ServiceRequest): HttpRequest {
  const hasBody = body !== undefined;
  return {
    method: method ?? (hasBody ? 'POST' : 'GET'),
    url: new URL(endpoint + path),
    headers: { 'content-type': hasBody ? 'application/json' : undefined, 'user-agent': 'wordferry', ...headers },
    body: !hasBody || body instanceof Uint8Array ? body : JSON.stringify(body),
  };
}

/** Undefined for a success that is too large. Of a refusal that is too large, the status is enough. */
async function readReply({ status, headers, body }: StreamedReply, maxBytes: number): Promise<HttpReply | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body as AsyncIterable<Buffer>) {
    size += chunk.length;
    // Leaving the loop closes the connection.
    if (size > maxBytes) return status < 300 ? undefined : { status, headers, body: '' };
    chunks.push(chunk);
  }
  return { status, headers, body: new TextDecoder().decode(Buffer.concat(chunks)) };
}
