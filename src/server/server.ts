import { setMaxListeners } from 'node:events';
import type { AddressInfo } from 'node:net';
import { createSecureContext } from 'node:tls';
import { codeOf, messageOf, UsageError } from '../core/errors.ts';
import type { GrpcServer } from './google/grpc.ts';
import { createHttpServer } from './http.ts';
import { shuttingDown } from './jobs/status.ts';
import { runtimeOptions, type ServerOptions, type Tls } from './options.ts';
import { openServices } from './services.ts';

/** A server that is listening. */
export interface Server {
  /** Such as `http://127.0.0.1:8080`. */
  readonly url: string;
  /** Undefined without gRPC. */
  readonly grpcPort: number | undefined;
  /** Whether requests needed a key when it started. */
  readonly needsKey: boolean;
  /** Lets the requests under way finish, and hands running tasks back to the queue. */
  close(): Promise<void>;
}

const GRACE_MS = 10_000;

/** Starts the server that `docs/server.md` describes, and resolves once it listens. */
export async function createServer(options: ServerOptions = {}): Promise<Server> {
  const { host = '127.0.0.1', port = 8080, grpcPort, tls, apiKey, offer, work = true } = options;
  const runtime = runtimeOptions(options);
  if (tls) checkTls(tls);
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  const services = await openServices({ ...runtime, apiKey, offers: offer }, stop.signal);
  const http = createHttpServer(services, tls);
  const address = host.includes(':') ? `[${host}]` : host;
  let grpc: GrpcServer | undefined;

  async function close(): Promise<void> {
    stop.abort(shuttingDown());
    // A connection that is kept alive turns idle only once its last request is answered.
    const sweep = setInterval(() => http.server.closeIdleConnections(), 100);
    const cutOff = setTimeout(() => http.server.closeAllConnections(), GRACE_MS);
    await Promise.allSettled([http.close(), grpc?.close(GRACE_MS), services.stopWork()]);
    clearInterval(sweep);
    clearTimeout(cutOff);
    await services.close();
    services.log.info('stopped');
  }

  try {
    await services.gate.checkAddress(host);
    if (grpcPort !== undefined) {
      const { serveGrpc } = await import('./google/grpc.ts');
      grpc = await serveGrpc(services, `${address}:${grpcPort}`, tls).catch((error) =>
        cannotListen('grpcPort', grpcPort, error),
      );
    }
    await http.ready();
    await http.listen({ host, port }).catch((error) => cannotListen('port', port, error));
    if (work) await services.work();
  } catch (error) {
    await close();
    throw error;
  }

  for (const provider of await services.translator.providers()) {
    const problem = provider.problem?.();
    if (problem) services.log.warn({ provider: provider.name }, problem);
  }
  const url = `${tls ? 'https' : 'http'}://${address}:${(http.server.address() as AddressInfo).port}`;
  return { url, grpcPort: grpc?.port, needsKey: await services.gate.isLocked(), close };
}

function checkTls(tls: Tls): void {
  try {
    createSecureContext(tls);
  } catch (error) {
    throw new UsageError(
      `The TLS certificate and key cannot be used (${messageOf(error)}). Give a matching pair of PEM files.`,
    );
  }
}

function cannotListen(option: string, port: number, error: unknown): never {
  const cause = codeOf(error) ?? /\bE[A-Z]{4,}\b/.exec(messageOf(error))?.[0] ?? messageOf(error);
  const reason = cause === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${cause})`;
  const hint = { option, text: 'Choose another with {option}, or check the host.' };
  throw new UsageError(`Port ${port} ${reason}.`, { code: 'port-unavailable', hint, cause: error });
}
