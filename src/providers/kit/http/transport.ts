import type { Readable } from 'node:stream';
import type { Environment } from '../../provider.ts';
import { ProviderError } from '../../provider-error.ts';
import type { HttpHeaders } from './faults.ts';

export interface HttpRequest {
  readonly method: 'GET' | 'POST' | 'DELETE';
  readonly url: URL;
  readonly headers: HttpHeaders;
  readonly body: string | Uint8Array | undefined;
}

export interface StreamedReply {
  readonly status: number;
  readonly headers: HttpHeaders;
  readonly body: Readable;
}

/** Sends to one host on kept-alive connections. The caller's signal is the only deadline. */
export interface Transport {
  send(request: HttpRequest, signal: AbortSignal): Promise<StreamedReply>;
  close(): void | Promise<void>;
}

const LOOPBACK = /^(localhost|127\.[\d.]+|\[::1\])$/;
// Shorter than servers keep an idle connection, so that no request is sent into one that is closing.
const IDLE_MS = 4000;

/** Through the environment's proxy, if it names one. */
export function openTransport({ protocol, hostname }: URL, env: Environment): Promise<Transport> {
  const variable = (name: string): string => env[name] || env[name.toUpperCase()] || '';
  const proxy = (name: string): string => variable(name).replace(/^(?!\w+:\/\/)(?=.)/, 'http://');
  const proxies = { httpProxy: proxy('http_proxy'), httpsProxy: proxy('https_proxy'), noProxy: variable('no_proxy') };
  const isDirect = LOOPBACK.test(hostname) || !(proxies.httpProxy || proxies.httpsProxy);
  return isDirect ? direct(protocol) : proxied(proxies);
}

/** Node.js's own client knows no proxies, but is ready at once: loading undici takes longer than many a request. */
async function direct(protocol: string): Promise<Transport> {
  const { Agent, request } = protocol === 'https:' ? await import('node:https') : await import('node:http');
  const agent = new Agent({ keepAlive: true, timeout: IDLE_MS });
  return {
    send: ({ method, url, headers, body }, signal) =>
      new Promise((resolve, reject) => {
        const given = Object.fromEntries(Object.entries(headers).filter(([, value]) => value !== undefined));
        request(url, { method, headers: given, agent, signal })
          .on('response', (reply) => resolve({ status: reply.statusCode ?? 0, headers: reply.headers, body: reply }))
          .on('error', reject)
          .end(body);
      }),
    close: () => agent.destroy(),
  };
}

async function proxied(proxies: Record<'httpProxy' | 'httpsProxy' | 'noProxy', string>): Promise<Transport> {
  const { EnvHttpProxyAgent } = await import('undici');
  let agent: InstanceType<typeof EnvHttpProxyAgent>;
  try {
    agent = new EnvHttpProxyAgent({ ...proxies, headersTimeout: 0, bodyTimeout: 0 });
  } catch {
    throw new ProviderError('setup', 'HTTPS_PROXY or HTTP_PROXY is not a URL. Write it like http://host:3128.');
  }
  return {
    async send({ url, ...request }, signal) {
      const reply = await agent.request({ ...request, origin: url.origin, path: url.pathname + url.search, signal });
      return { status: reply.statusCode, headers: reply.headers, body: reply.body };
    },
    close: () => agent.destroy(),
  };
}
