import { type ErrorDetails, WordferryError } from '../core/errors.ts';

/** The store failed, through no fault of the work in hand, which may be tried again. */
export class StoreError extends WordferryError {
  override name = 'StoreError';

  constructor(message: string, details?: ErrorDetails) {
    super(message, { ...details, code: details?.code ?? 'store-failed' });
  }
}

/** The connection broke during a statement, so nobody can tell whether it took effect. */
export class ConnectionLost extends StoreError {
  override name = 'ConnectionLost';
}

const MOST_TRIES = 4;

/** Tries again after a lost connection, unless `isSafe` says that the work must not be done twice. */
export async function repeating<Result>(work: () => Promise<Result>, isSafe = (): boolean => true): Promise<Result> {
  for (let tries = 1; ; tries++) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof ConnectionLost) || tries === MOST_TRIES || !isSafe()) throw error;
    }
  }
}
