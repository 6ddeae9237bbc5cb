import { timingSafeEqual } from 'node:crypto';
import { BlockList, isIP } from 'node:net';
import { LRUCache } from 'lru-cache';
import { UsageError } from '../../core/errors.ts';
import { findKey, hashOfSecret, hasKeys } from '../../store/keys.ts';
import type { Store } from '../../store/store.ts';
import { StatusError } from '../jobs/status.ts';
import { type Caller, OPERATOR } from './caller.ts';

/** What a request shows at the door, whatever its protocol. */
export interface Credentials {
  readonly secret?: string;
  /** The `Host` header, or gRPC's authority. */
  readonly host?: string;
  readonly origin?: string;
  /** A browser says that another site made the request. */
  readonly crossSite?: boolean;
}

/** A revoked key, or the first one made, takes effect within this time. */
const TRUSTED_MS = 1000;
const SHORTEST_SECRET = 16;
const LOOPBACK_HOST = /^(?:localhost|127(?:\.\d{1,3}){3}|\[::1\])(?::\d+)?$/i;

const loopback = new BlockList();
loopback.addSubnet('127.0.0.0', 8);
loopback.addAddress('::1', 'ipv6');

/** Tells who a request is from. Until there is a key it lets in anyone on this machine, and no web page but its own. */
export class Gate {
  readonly #store: Store;
  readonly #operatorHash: Buffer | undefined;
  readonly #callers = new LRUCache<string, Caller>({ max: 10_000, ttl: TRUSTED_MS });
  #locked: boolean;
  #openUntil = 0;

  constructor(store: Store, operatorSecret: string | undefined) {
    if (operatorSecret && operatorSecret.length < SHORTEST_SECRET) {
      const hint = { option: 'apiKey', text: `Set {option} to at least ${SHORTEST_SECRET} random characters.` };
      throw new UsageError("The operator's key is too easy to guess.", { hint });
    }
    this.#store = store;
    this.#operatorHash = operatorSecret ? Buffer.from(hashOfSecret(operatorSecret)) : undefined;
    this.#locked = this.#operatorHash !== undefined;
  }

  /** Whether requests need a key. */
  async isLocked(): Promise<boolean> {
    if (!this.#locked && Date.now() >= this.#openUntil) {
      this.#locked = await hasKeys(this.#store.db);
      this.#openUntil = Date.now() + TRUSTED_MS;
    }
    return this.#locked;
  }

  /** Call it after making or revoking a key, so that the change holds at once in this process. */
  forget(): void {
    this.#openUntil = 0;
    this.#callers.clear();
  }

  async checkAddress(host: string): Promise<void> {
    const family = isIP(host);
    const isLocal = host === 'localhost' || (family > 0 && loopback.check(host, family === 6 ? 'ipv6' : 'ipv4'));
    if (isLocal || (await this.isLocked())) return;
    const hint = { option: 'apiKey', text: 'Set {option}, or make a key first.' };
    throw new UsageError(`With no key, the server listens on loopback only, not on ${host}.`, { hint });
  }

  async admit(credentials: Credentials): Promise<Caller> {
    if (!this.#locked && !(await this.isLocked())) return admitNeighbour(credentials);
    const { secret } = credentials;
    if (!secret) {
      throw new StatusError(
        'UNAUTHENTICATED',
        'The request has no key. Send one as a bearer token, x-api-key, x-goog-api-key or key=.',
      );
    }
    return this.#callers.get(secret) ?? this.#identify(secret);
  }

  async #identify(secret: string): Promise<Caller> {
    const hash = hashOfSecret(secret);
    let caller = OPERATOR;
    if (!this.#operatorHash || !timingSafeEqual(Buffer.from(hash), this.#operatorHash)) {
      const key = await findKey(this.#store.db, 'hash', hash);
      if (!key || key.revokedAt)
        throw new StatusError('UNAUTHENTICATED', 'The key is not valid, or was revoked. Check it.');
      caller = { role: key.role, key };
    }
    this.#callers.set(secret, caller);
    return caller;
  }
}

/** A foreign `Host` is how a web page reaches loopback through a name of its own. */
function admitNeighbour({ host = '', origin, crossSite }: Credentials): Caller {
  const ownOrigin = origin === undefined || origin.replace(/^https?:\/\//, '') === host;
  if (LOOPBACK_HOST.test(host) && ownOrigin && !crossSite) return OPERATOR;
  throw new StatusError(
    'PERMISSION_DENIED',
    'With no key, the server answers only requests to localhost that no other site has made. Its operator can make a key.',
  );
}

/** A client may send its cloud's own token as well, so an explicit key comes first. */
export function secretIn(header: (name: string) => unknown, inQuery?: unknown): string | undefined {
  const secret = header('x-api-key') || header('x-goog-api-key') || header('ocp-apim-subscription-key') || inQuery;
  if (typeof secret === 'string' && secret) return secret;
  return /^Bearer +(\S+)$/i.exec(String(header('authorization') ?? ''))?.[1];
}
