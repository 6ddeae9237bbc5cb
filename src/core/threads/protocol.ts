import type { Diagnostic } from '../diagnostics.ts';
import { InputError, UsageError, WordferryError } from '../errors.ts';

/** What a function in a worker thread gets besides its input. */
export interface CallContext<Event> {
  readonly signal: AbortSignal;
  /** Tells the caller of progress or of a warning while the call runs. */
  emit(event: Event): void;
}

/** A worker thread's functions, by name. Inputs, results and events must survive `structuredClone`. */
export type Calls<Event> = Readonly<Record<string, (input: never, context: CallContext<Event>) => unknown>>;

/** An error on its way to another thread. Cloning alone would lose its class and its fields. */
export interface ErrorRecord {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  readonly diagnostic?: Diagnostic;
  /** Its other own properties, such as a `ProviderError`'s `kind`. */
  readonly fields: Readonly<Record<string, unknown>>;
}

export type CallResult = { readonly value: unknown } | { readonly error: ErrorRecord };

/** What the owner of a thread may ask of it. */
export interface WorkerSide {
  call(id: number, name: string, input: unknown): Promise<CallResult>;
  abort(id: number, reason: ErrorRecord): void;
  close(): void;
}

/** What a thread may tell its owner. An event with no call's id is about the thread as a whole. */
export interface OwnerSide {
  event(id: number | undefined, event: unknown): void;
}

/** Makes an error of a class that `core` does not know. Undefined leaves the record to `errorFrom`. */
export type ErrorReviver = (record: ErrorRecord) => Error | undefined;

export function recordOf(error: unknown): ErrorRecord {
  if (!(error instanceof Error)) return { name: 'Error', message: String(error), fields: {} };
  const { diagnostic, ...fields } = error as Partial<WordferryError>;
  const { name, message, stack } = error;
  return { name, message, stack, diagnostic, fields: Object.fromEntries(Object.entries(fields).filter(isCloneable)) };
}

export function errorFrom(record: ErrorRecord, revive?: ErrorReviver): Error {
  const { name, message, stack, diagnostic, fields } = record;
  const revived = revive?.(record);
  if (revived) return revived;
  if (!diagnostic) return Object.assign(new Error(message), fields, { name, stack });
  if (diagnostic.place) return new InputError(diagnostic.place, diagnostic.message, diagnostic);
  return new (name === 'UsageError' ? UsageError : WordferryError)(diagnostic.message, diagnostic);
}

function isCloneable(value: unknown): boolean {
  try {
    structuredClone(value);
    return true;
  } catch {
    return false;
  }
}
