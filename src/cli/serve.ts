import type { OptionValues } from 'commander';
import { UsageError } from '../core/errors.ts';
import { fileInput } from '../formats/kit/input.ts';
import { createServer, type Tls } from '../server/index.ts';
import { say } from './terminal.ts';
import { stopRequested, workOptions } from './work-options.ts';

export async function serve(flags: OptionValues): Promise<void> {
  const options = await workOptions(flags);
  const stopped = stopRequested();
  const { url, grpcPort, needsKey, close } = await createServer({
    ...options,
    host: flags.host,
    port: portOf('--port', flags.port),
    grpcPort: flags.grpcPort === undefined ? undefined : portOf('--grpc-port', flags.grpcPort),
    tls: await readTls(flags),
    apiKey: process.env.WORDFERRY_API_KEY?.trim(),
    offer: flags.offer,
    work: flags.work,
  });
  const grpc = grpcPort === undefined ? '' : `, and gRPC on port ${grpcPort}`;
  say(
    `Serving ${url}${grpc}. ${needsKey ? 'Requests need a key.' : 'It needs no key, and answers this machine only.'}`,
  );
  await stopped;
  await close();
}

function portOf(flag: string, typed: string): number {
  if (/^\d{1,5}$/.test(typed) && Number(typed) <= 65_535) return Number(typed);
  throw new UsageError(`${flag} is "${typed}". Give a number up to 65535, or 0 for any free port.`);
}

async function readTls({ tlsCert, tlsKey }: OptionValues): Promise<Tls | undefined> {
  if (!tlsCert && !tlsKey) return undefined;
  if (!tlsCert || !tlsKey) throw new UsageError('TLS needs both --tls-cert and --tls-key.');
  const read = async (path: string): Promise<Buffer> => Buffer.from(await (await fileInput(path)).bytes());
  return { cert: await read(tlsCert), key: await read(tlsKey) };
}
