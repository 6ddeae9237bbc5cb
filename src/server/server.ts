import { setMaxListeners } from 'node:events';
import type { AddressInfo } from 'node:net';
import { createSecureContext } from 'node:tls';
import { codeOf, messageOf, UsageError } from '../core/errors.ts';
import type { GrpcServer } from './google/grpc.ts';
import { createHttpServer, type Tls } from './http.ts';
import { shuttingDown } from './jobs/status.ts';
import { openServices, type ServiceOptions } from './services.ts';

interface ServerOptions extends ServiceOptions {
  readonly host: string;
  /** 0 takes any free port. */
  readonly port: number;
  /** Default: no gRPC. */
  readonly grpcPort?: number;
  readonly tls?: Tls;
  /** False accepts batches and leaves them to workers. */
  readonly work?: boolean;
}

interface RunningServer {
  readonly url: string;
  readonly grpcPort: number | undefined;
  readonly needsKey: boolean;
  /** Lets the requests under way finish, and hands running tasks back to the queue. */
  close(): Promise<void>;
}

const GRACE_MS = 10_000;

export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const { host, port, grpcPort, tls, work = true, log } = options;
  if (tls) checkTls(tls);
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  const services = await openServices(options, stop.signal);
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
  }

  try {
    await services.gate.checkAddress(host);
    if (grpcPort !== undefined) {
      const { serveGrpc } = await import('./google/grpc.ts');
      grpc = await serveGrpc(services, `${address}:${grpcPort}`, tls).catch((error) =>
        cannotListen('--grpc-port', grpcPort, error),
      );
    }
    await http.ready();
    await http.listen({ host, port }).catch((error) => cannotListen('--port', port, error));
    if (work) await services.work();
  } catch (error) {
    await close();
    throw error;
  }

  for (const provider of await services.translator.providers()) {
    const problem = provider.problem?.();
    if (problem) log.warn({ provider: provider.name }, problem);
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

function cannotListen(flag: string, port: number, error: unknown): never {
  const cause = codeOf(error) ?? /\bE[A-Z]{4,}\b/.exec(messageOf(error))?.[0] ?? messageOf(error);
  const reason = cause === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${cause})`;
  throw new UsageError(`Port ${port} ${reason}. Choose another with ${flag}, or check --host.`, { cause: error });
}
