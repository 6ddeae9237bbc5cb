import type { Role } from '../../store/keys.ts';
import type { Caller } from '../access/caller.ts';
import type { Services } from '../services.ts';
import type { Api } from './protos.ts';

export interface Call {
  readonly services: Services;
  readonly caller: Caller;
  readonly api: Api;
  /** The client's own, in milliseconds since 1970. */
  readonly deadline?: number;
}

/** One handler for REST and gRPC, in both versions. It answers in the JSON form of its response. */
export interface Method {
  readonly role: Role;
  run(request: never, call: Call): Promise<object>;
}

/** The earlier of the client's deadline and the method's own. */
export function deadlineOf({ deadline = Number.POSITIVE_INFINITY }: Call, timeoutMs: number): number {
  return Math.min(deadline, Date.now() + timeoutMs);
}
