import { type Diagnostic, type DiagnosticDetails, explain, explainAt, type Hint, type Place } from './diagnostics.ts';

export type { Place };

/** The `code` defaults to that of the error's class. */
export type ErrorDetails = ErrorOptions & Partial<DiagnosticDetails>;

/**
 * Lets `instanceof` know a class of errors by a registered symbol. A plug-in may bring its own copy of the package,
 * and the command is bundled, so one class can exist several times in a process.
 */
export function knowBySymbol(type: abstract new (...args: never[]) => Error, name: string): void {
  const mark = Symbol.for(`wordferry.${name}`);
  Object.defineProperty(type.prototype, mark, { value: true });
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: unknown, value: unknown): boolean {
      // A subclass inherits this method, and must not claim its siblings.
      return this === type ? mark in Object(value) : Function.prototype[Symbol.hasInstance].call(this, value);
    },
  });
}

/** Every error that Wordferry expects. Its message says what to do next, and is shown without a stack trace. */
export class WordferryError extends Error {
  static {
    knowBySymbol(WordferryError, 'WordferryError');
  }

  override name = 'WordferryError';
  /** The error as data, from which a front end makes its own message. */
  readonly diagnostic: Diagnostic;

  constructor(message = '', details: ErrorDetails = {}, place?: Place) {
    const { code = 'failed', hint } = details;
    super(explainAt({ message, hint, place }), 'cause' in details ? { cause: details.cause } : undefined);
    this.diagnostic = { code, message, ...(place && { place }), ...(hint && { hint }) };
  }

  get code(): string {
    return this.diagnostic.code;
  }

  get hint(): Hint | undefined {
    return this.diagnostic.hint;
  }
}

/** An option or a setting is wrong, or the job cannot start as it was asked for. */
export class UsageError extends WordferryError {
  static {
    knowBySymbol(UsageError, 'UsageError');
  }

  override name = 'UsageError';

  constructor(message?: string, details?: ErrorDetails) {
    super(message, { ...details, code: details?.code ?? 'invalid-option' });
  }
}

/** A user's file cannot be used. `reason` gives the cause and the way out. */
export class InputError extends WordferryError {
  static {
    knowBySymbol(InputError, 'InputError');
  }

  override name = 'InputError';
  readonly place: Place;
  readonly reason: string;

  constructor(place: Place, reason: string, details?: ErrorDetails) {
    super(reason, { ...details, code: details?.code ?? 'invalid-file' }, place);
    this.place = place;
    this.reason = explain(this.diagnostic);
  }
}

/** Any error as data. One that Wordferry did not expect has the code `unexpected`. */
export function diagnosticOf(error: unknown): Diagnostic {
  return error instanceof WordferryError ? error.diagnostic : { code: 'unexpected', message: messageOf(error) };
}

/** The place of an offset in a file's text, counted from one. */
export function placeAt(file: string, text: string, offset: number): Place {
  let line = 1;
  let lineStart = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) {
    line++;
    lineStart = at + 1;
  }
  return { file, line, column: offset - lineStart + 1 };
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A system error's code, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  if (error instanceof WordferryError) return undefined;
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** Whether an error is a mistake in code, which no retry would mend. A failed `fetch` is a `TypeError` with a cause. */
export function isProgrammingError(error: unknown): boolean {
  const isMistake = error instanceof TypeError || error instanceof ReferenceError || error instanceof RangeError;
  return isMistake && error.cause === undefined && error.message !== 'fetch failed';
}
