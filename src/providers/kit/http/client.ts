import { parseJson } from '../../../core/json.ts';
import type { Limits } from '../../../core/request-limits.ts';
import type { Environment } from '../../provider.ts';
import {
  connectionError,
  type HttpHeaders,
  type HttpReply,
  malformedReply,
  refusalError,
  type Service,
} from './faults.ts';
import { openTransport, type Transport } from './transport.ts';

export interface JsonRequest {
  /** Below the service's endpoint, with any query. */
  readonly path: string;
  readonly headers?: HttpHeaders;
  readonly body: unknown;
}

export interface JsonReply {
  readonly json: unknown;
  /** Those that the service announced. */
  readonly limits: Partial<Limits> | undefined;
}

/** Posts JSON to one service, and explains its failures. */
export class HttpClient {
  readonly service: Service;
  readonly #env: Environment;
  #transport: Promise<Transport> | undefined;

  constructor(service: Service, env: Environment) {
    this.service = service;
    this.#env = env;
  }

  /** Resolves only with a success. Rejects with a `ProviderError`, or with the signal's reason. */
  async post(request: JsonRequest, signal: AbortSignal): Promise<JsonReply> {
    const { status, headers, body } = await this.#exchange(request, signal);
    if (status >= 300) throw refusalError(this.service, { status, headers, body, sent: request.body });
    const json = parseJson(body);
    if (json === undefined) throw malformedReply(this.service);
    return { json, limits: this.service.limitsIn?.(headers) };
  }

  async close(): Promise<void> {
    const transport = await this.#transport?.catch(() => undefined);
    this.#transport = undefined;
    await transport?.close();
  }

  async #exchange(request: JsonRequest, signal: AbortSignal): Promise<HttpReply> {
    const url = new URL(this.service.endpoint + request.path);
    this.#transport ??= openTransport(url, this.#env);
    const transport = await this.#transport;
    const headers = { 'content-type': 'application/json', 'user-agent': 'wordferry', ...request.headers };
    try {
      return await transport.post(url, headers, JSON.stringify(request.body), signal);
    } catch (error) {
      signal.throwIfAborted();
      throw connectionError(this.service, error);
    }
  }
}
