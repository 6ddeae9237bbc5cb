// What every double shares: a loopback server, a sliding quota, latency, faults on order, and a bill.
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

export const KEY = 'double-key-7f3a9c';

export interface Call {
  readonly method: string;
  readonly url: URL;
  readonly headers: IncomingHttpHeaders;
  readonly raw: Buffer;
  // biome-ignore lint/suspicious/noExplicitAny: a double inspects whatever it is sent
  readonly body: any;
}

export interface Reply {
  readonly status: number;
  /** A string is sent as it is, and anything else as JSON. */
  readonly body?: unknown;
  readonly headers?: Record<string, string>;
}

/** A request that passed the service's rules. */
export interface Order {
  readonly texts: string[];
  readonly languages: string[];
  /** As the service bills them, for all of the languages. */
  readonly characters: number;
}

/** A fault in the service's own words, a reply of the test's making, a dropped connection, or silence. */
export type Fault = NamedFault | Reply | 'reset' | 'hang';
export type NamedFault = 'throttled' | 'unavailable' | 'too-large' | 'refused' | 'language' | 'exhausted';

export interface DoubleOptions {
  readonly latencyMs?: number;
  readonly quota?: { readonly characters: number; readonly windowMs: number };
  /** Asked about each valid request. They are numbered from one. */
  readonly fault?: (order: Order & { readonly number: number }) => Fault | undefined | false;
  /** May damage an answer. */
  readonly alter?: (translation: string, source: string, language: string) => string;
}

export interface Bill {
  /** All requests, answered or not. */
  received: number;
  /** Those that were answered, and so billed. */
  requests: number;
  characters: number;
  /** Those that broke the service's rules, and those that its quota turned away. */
  rejected: number;
  throttled: number;
  connections: number;
  mostInFlight: number;
  /** The answered requests, with the time at which each arrived. */
  readonly orders: (Order & { readonly at: number })[];
  lastCall?: Call;
}

export interface Double {
  readonly url: string;
  /** Points Wordferry at the double. */
  readonly env: Record<string, string>;
  readonly bill: Bill;
  close(): Promise<void>;
}

export interface Accepted extends Order {
  answer(alter: NonNullable<DoubleOptions['alter']>): Reply;
}

export interface Rules {
  env(url: string): Record<string, string>;
  /** Answers the routes that translate nothing themselves. `serve` runs a request on the usual route. */
  route?(call: Call, serve: (call: Call) => Promise<Reply>): Promise<Reply | undefined> | Reply | undefined;
  /** Applies the service's documented rules. A `Reply` ends the request unbilled. */
  accept(call: Call): Accepted | Reply;
  readonly faults: Partial<Record<NamedFault, Reply>> & { readonly throttled: Reply };
}

function parseBody(raw: Buffer, contentType = ''): unknown {
  if (contentType.includes('x-www-form-urlencoded')) {
    const form = new URLSearchParams(raw.toString());
    const field = (name: string) => (form.getAll(name).length > 1 ? form.getAll(name) : form.get(name));
    return Object.fromEntries([...form.keys()].map((name) => [name, field(name)]));
  }
  try {
    return JSON.parse(raw.toString());
  } catch {
    return undefined;
  }
}

export async function startDouble(rules: Rules, options: DoubleOptions = {}): Promise<Double> {
  const { latencyMs, quota, fault, alter = (translation) => translation } = options;
  const counts = { received: 0, requests: 0, characters: 0, rejected: 0, throttled: 0 };
  const bill: Bill = { ...counts, connections: 0, mostInFlight: 0, orders: [] };
  let valid = 0;
  let inFlight = 0;

  function overQuota(characters: number, now: number): boolean {
    if (!quota) return false;
    const recent = bill.orders.filter(({ at }) => now - at < quota.windowMs);
    return recent.reduce((sum, order) => sum + order.characters, characters) > quota.characters;
  }

  async function serve(call: Call): Promise<Reply | 'reset' | 'hang'> {
    bill.received++;
    bill.lastCall = call;
    const accepted = rules.accept(call);
    if ('status' in accepted) {
      if (accepted.status >= 400) bill.rejected++;
      return accepted;
    }
    const { answer, ...order } = accepted;
    const at = performance.now();
    if (overQuota(order.characters, at)) {
      bill.throttled++;
      return rules.faults.throttled;
    }
    const ordered = fault?.({ ...order, number: ++valid });
    if (ordered === 'reset' || ordered === 'hang' || typeof ordered === 'object') return ordered;
    if (ordered) return rules.faults[ordered] ?? { status: 501, body: `This service has no "${ordered}" reply.` };

    bill.requests++;
    bill.characters += order.characters;
    bill.orders.push({ ...order, at });
    if (latencyMs) await sleep(latencyMs);
    return answer(alter);
  }

  const server = createServer((request, response) => {
    bill.mostInFlight = Math.max(bill.mostInFlight, ++inFlight);
    response.on('close', () => inFlight--);
    const chunks: Buffer[] = [];
    request.on('data', (chunk) => chunks.push(chunk));
    request.on('end', async () => {
      const { headers, method = '', url = '/' } = request;
      const raw = Buffer.concat(chunks);
      const body = parseBody(raw, headers['content-type']);
      const call = { method, url: new URL(url, 'http://127.0.0.1'), headers, raw, body };
      const reply = (await rules.route?.(call, serve as (call: Call) => Promise<Reply>)) ?? (await serve(call));
      if (reply === 'hang') return;
      if (reply === 'reset') return void request.socket.destroy();
      response.writeHead(reply.status, { 'content-type': 'application/json; charset=utf-8', ...reply.headers });
      response.end(typeof reply.body === 'string' ? reply.body : JSON.stringify(reply.body));
    });
  });
  server.on('connection', () => bill.connections++);
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));

  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const close = () =>
    new Promise<void>((resolve) => {
      server.close(() => resolve());
      server.closeAllConnections();
    });
  return { url, env: rules.env(url), bill, close };
}
