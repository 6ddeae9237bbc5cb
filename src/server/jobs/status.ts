import { explainAt } from '../../core/diagnostics.ts';
import { diagnosticOf, WordferryError } from '../../core/errors.ts';
import { JobError } from '../../engine/report.ts';
import { StorageError, type StorageFault } from '../../files/storage-error.ts';
import { type FaultKind, ProviderError } from '../../providers/provider-error.ts';
import { StoreError } from '../../store/store-error.ts';
import { asField } from './spelling.ts';

/** Google's canonical error codes, with their numbers in gRPC and in HTTP, and the diagnostic code that each implies. */
export const CODES = {
  CANCELLED: { grpc: 1, http: 499, diagnostic: 'cancelled' },
  INVALID_ARGUMENT: { grpc: 3, http: 400, diagnostic: 'invalid-request' },
  DEADLINE_EXCEEDED: { grpc: 4, http: 504, diagnostic: 'deadline-passed' },
  NOT_FOUND: { grpc: 5, http: 404, diagnostic: 'not-found' },
  ALREADY_EXISTS: { grpc: 6, http: 409, diagnostic: 'already-exists' },
  PERMISSION_DENIED: { grpc: 7, http: 403, diagnostic: 'not-permitted' },
  RESOURCE_EXHAUSTED: { grpc: 8, http: 429, diagnostic: 'provider-throttled' },
  FAILED_PRECONDITION: { grpc: 9, http: 400, diagnostic: 'failed' },
  UNIMPLEMENTED: { grpc: 12, http: 501, diagnostic: 'not-supported' },
  INTERNAL: { grpc: 13, http: 500, diagnostic: 'unexpected' },
  UNAVAILABLE: { grpc: 14, http: 503, diagnostic: 'server-unavailable' },
  UNAUTHENTICATED: { grpc: 16, http: 401, diagnostic: 'invalid-key' },
} as const;

export type Code = keyof typeof CODES;

/** A failure as plain data, which can be stored and can cross threads. */
export interface Status {
  readonly code: Code;
  /** For the caller. It may quote their text, so it is never logged. */
  readonly message: string;
  /** One of those in `docs/diagnostics.md`, where that says more than `code` implies. */
  readonly diagnosticCode?: string;
  /** The path of the request's field that is at fault, such as `inputs.0.text`. */
  readonly field?: string;
  /** Where HTTP has a more exact status than the code's own. */
  readonly httpStatus?: number;
  readonly retryAfterMs?: number;
  /** What the work had translated before it failed, which counts against a key's quota. */
  readonly translatedCharacters?: number;
  /** For the log: where an unexpected error arose. */
  readonly trace?: string;
}

export function diagnosticCodeOf({ code, diagnosticCode }: Pick<Status, 'code' | 'diagnosticCode'>): string {
  return diagnosticCode ?? CODES[code].diagnostic;
}

export class StatusError extends WordferryError {
  override name = 'StatusError';
  readonly status: Status;

  constructor(code: Code, message: string, details: Omit<Status, 'code' | 'message'> = {}) {
    super(message, { code: diagnosticCodeOf({ ...details, code }) });
    this.status = { ...details, code, message };
  }

  static from(status: Status): StatusError {
    return new StatusError(status.code, status.message, status);
  }
}

export function invalid(message: string, diagnosticCode?: string): StatusError {
  return new StatusError('INVALID_ARGUMENT', message, { diagnosticCode });
}

/** A request passes one of the server's limits, or its key's. */
export function overLimit(message: string, httpStatus?: number): StatusError {
  return new StatusError('INVALID_ARGUMENT', message, { diagnosticCode: 'over-limit', httpStatus });
}

/** The provider did not deliver. */
export function badGateway(message: string): StatusError {
  return new StatusError('UNAVAILABLE', message, { httpStatus: 502, diagnosticCode: 'provider-unavailable' });
}

export function deadlinePassed(): StatusError {
  return new StatusError(
    'DEADLINE_EXCEEDED',
    'The request ran out of time. What was translated is remembered, so send it again.',
  );
}

export function shuttingDown(): StatusError {
  return new StatusError('UNAVAILABLE', 'The server is shutting down. Try again in a moment.');
}

const BUCKET_FAULTS: Readonly<Record<StorageFault, Code>> = {
  invalid: 'INVALID_ARGUMENT',
  'not-found': 'NOT_FOUND',
  denied: 'PERMISSION_DENIED',
  full: 'RESOURCE_EXHAUSTED',
  unavailable: 'UNAVAILABLE',
};

const PROVIDER_FAULTS: Readonly<Partial<Record<FaultKind, Code>>> = {
  throttled: 'RESOURCE_EXHAUSTED',
  exhausted: 'RESOURCE_EXHAUSTED',
  language: 'INVALID_ARGUMENT',
};

/** A spent budget does not come back by itself for hours, so callers should not ask again at once. */
const SPENT_RETRY_MS = 60_000;

/** What a caller is told of any error. */
export function statusOf(error: unknown): Status {
  if (error instanceof StatusError) return error.status;
  if (error instanceof JobError && error.cause) {
    return { ...statusOf(error.cause), translatedCharacters: error.report.totals.translatedCharacters };
  }
  const status = { ...classify(error), diagnosticCode: diagnosticOf(error).code };
  if (error instanceof WordferryError && error.hint)
    return { ...status, message: explainAt(error.diagnostic, asField) };
  return status;
}

function classify(error: unknown): Status {
  if (error instanceof JobError) return badGateway(error.message).status;
  if (error instanceof StorageError) return { code: BUCKET_FAULTS[error.fault], message: error.message };
  if (error instanceof ProviderError) {
    const code = PROVIDER_FAULTS[error.kind];
    const { message, details } = error;
    const retryAfterMs = details.retryAfterMs ?? (error.kind === 'exhausted' ? SPENT_RETRY_MS : undefined);
    return code ? { code, message, retryAfterMs } : badGateway(message).status;
  }
  if (error instanceof StoreError) {
    // Its own message is for the operator.
    return { code: 'UNAVAILABLE', message: "The server's database is failing. Try again later.", trace: error.message };
  }
  if (error instanceof WordferryError) return { code: 'INVALID_ARGUMENT', message: error.message };
  const message = "The server met an unexpected error. Try again, and if it persists, see the server's log.";
  return { code: 'INTERNAL', message, trace: traceOf(error) };
}

/** The error's kind and frames without its message, which could hold a user's text. */
function traceOf(error: unknown): string {
  if (!(error instanceof Error)) return typeof error;
  const frames = (error.stack ?? '').replace(error.message, '').match(/^ {4}at .*$/gm) ?? [];
  return [`${error.name} ${'code' in error ? String(error.code) : ''}`.trim(), ...frames].join('\n');
}
