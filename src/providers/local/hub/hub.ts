import type { Readable } from 'node:stream';
import { json } from 'node:stream/consumers';
import { cached } from '../../../core/collections.ts';
import { codeOf, messageOf, WordferryError } from '../../../core/errors.ts';
import { listAt, numberAt, valueAt } from '../../../core/json.ts';
import { openTransport, type StreamedReply, type Transport } from '../../kit/http/transport.ts';
import { Settings } from '../../kit/settings.ts';
import type { Environment } from '../../provider.ts';

/** A job that cannot have its model must say so within seconds. */
const ANSWER_MS = 8000;
const MOST_REDIRECTS = 5;

/** The hub did not give what it was asked for. The message is a clause that says why. */
export class HubError extends WordferryError {
  override name = 'HubError';
  /** The hub did not answer at all, or not as it should, so that any other request may fail too. */
  readonly isOutage: boolean;

  constructor(message: string, isOutage = false) {
    super(message, { code: 'model-unavailable' });
    this.isOutage = isOutage;
  }
}

export interface HubFile {
  readonly name: string;
  readonly bytes: number;
  /** The hub knows a large file by its SHA-256, and a small one by the SHA-1 of Git's object for it. */
  readonly hash: string;
  readonly algorithm: 'sha256' | 'sha1';
}

/** One commit of a model's repository. */
export interface Snapshot {
  readonly repository: string;
  readonly commit: string;
  readonly licence: string | undefined;
  readonly files: readonly HubFile[];
}

/** The Hugging Face hub, or the mirror that `HF_ENDPOINT` names. */
export class Hub {
  readonly #endpoint: URL;
  readonly #env: Environment;
  readonly #transports = new Map<string, Promise<Transport>>();

  constructor(env: Environment) {
    this.#endpoint = new URL(`${new Settings('local', {}, env).endpoint('HF_ENDPOINT') ?? 'https://huggingface.co'}/`);
    this.#env = env;
  }

  async snapshot(repository: string, revision: string, signal?: AbortSignal): Promise<Snapshot> {
    // Node.js 20 may collect a timeout's signal that only `any` refers to, and it then never fires.
    const timeout = AbortSignal.timeout(ANSWER_MS);
    const deadline = AbortSignal.any([timeout, ...(signal ? [signal] : [])]);
    const ask = async (path: string): Promise<unknown> =>
      json((await this.#get(`api/models/${repository}/${path}`, {}, deadline)).body);
    try {
      const about = await ask(`revision/${encodeURIComponent(revision)}`);
      const commit = String(valueAt(about, 'sha'));
      if (!/^[0-9a-f]{40}$/.test(commit)) throw new SyntaxError('no commit');
      const licence = valueAt(about, 'cardData', 'license');
      return {
        repository,
        commit,
        licence: licence ? String(licence) : undefined,
        files: listAt(await ask(`tree/${commit}`)).map(fileOf),
      };
    } catch (error) {
      signal?.throwIfAborted();
      throw this.explain(timeout.aborted ? timeout.reason : error);
    }
  }

  /** `start` is where the bytes begin: at `from`, or at zero if the server cannot resume. */
  async open(
    { repository, commit }: Snapshot,
    file: HubFile,
    from: number,
    signal: AbortSignal,
  ): Promise<{ start: number; body: Readable }> {
    const path = `${repository}/resolve/${commit}/${file.name}`;
    const { status, body } = await this.#get(path, from > 0 ? { range: `bytes=${from}-` } : {}, signal);
    return { start: status === 206 ? from : 0, body };
  }

  /** Any failure of a request, as a `HubError`. */
  explain(error: unknown): WordferryError {
    if (error instanceof WordferryError) return error;
    const { host } = this.#endpoint;
    if (error instanceof SyntaxError) return new HubError(`${host} does not answer as a model hub does`, true);
    const isSilent = error instanceof Error && error.name === 'TimeoutError';
    return new HubError(
      isSilent ? `${host} gives no answer` : `${host} cannot be reached (${codeOf(error) ?? messageOf(error)})`,
      true,
    );
  }

  async close(): Promise<void> {
    for (const opened of await Promise.allSettled(this.#transports.values())) {
      if (opened.status === 'fulfilled') await opened.value.close();
    }
    this.#transports.clear();
  }

  async #get(path: string, headers: Readonly<Record<string, string>>, signal: AbortSignal): Promise<StreamedReply> {
    const token = this.#env.HF_TOKEN?.trim();
    let url = new URL(path, this.#endpoint);
    for (let redirects = 0; ; redirects++) {
      // Large files come from other hosts, which must not see the token.
      const authorization = token && url.origin === this.#endpoint.origin ? `Bearer ${token}` : undefined;
      const transport = await cached(this.#transports, url.origin, () => openTransport(url, this.#env));
      const reply = await transport.send(
        { method: 'GET', url, headers: { ...headers, authorization, 'user-agent': 'wordferry' }, body: undefined },
        signal,
      );
      if (reply.status < 300) return reply;
      reply.body.on('error', () => undefined).resume();
      const { location } = reply.headers;
      if (reply.status >= 400 || !location || redirects === MOST_REDIRECTS) throw refusal(url.host, reply.status);
      url = new URL(String(location), url);
    }
  }
}

function refusal(host: string, status: number): HubError {
  // The hub answers 401 for a name that it does not have, so as not to give private ones away.
  if (status === 401) return new HubError(`${host} has no such model, or needs a valid HF_TOKEN for it`);
  if (status === 404) return new HubError(`${host} has no such model`);
  return new HubError(`${host} answers with status ${status}`, status >= 500 || status === 429);
}

function fileOf(entry: unknown): HubFile {
  const large = valueAt(entry, 'lfs', 'oid');
  return {
    name: String(valueAt(entry, 'path')),
    bytes: numberAt(entry, 'size') ?? 0,
    hash: String(large ?? valueAt(entry, 'oid')),
    algorithm: large ? 'sha256' : 'sha1',
  };
}
