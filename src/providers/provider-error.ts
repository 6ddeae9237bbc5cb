import { type ErrorDetails, knowBySymbol, WordferryError } from '../core/errors.ts';
import type { Limits } from '../core/request-limits.ts';
import type { Usage } from './provider.ts';

/**
 * What dispatch does about a failed request.
 * - `throttled`: slow the whole job, and send it again for as long as it takes.
 * - `unavailable`: a 5xx, a timeout, a lost connection or a malformed reply. Retry.
 * - `too-large`: lower the limit and plan again.
 * - `refused`: the service rejects something in it. Halve it until the culprit is alone.
 * - `language`: the service lacks a language of the request. Give up that language.
 * - `setup` (a bad key, endpoint or model) and `exhausted` (a spent quota): give up this provider.
 */
export type FaultKind = 'throttled' | 'unavailable' | 'too-large' | 'refused' | 'language' | 'setup' | 'exhausted';

export interface FaultDetails extends ErrorDetails {
  readonly status?: number;
  readonly retryAfterMs?: number;
  /** Limits that the service announced with its refusal. */
  readonly limits?: Partial<Limits>;
  /** With `too-large`: which limit was passed, if the service says. */
  readonly exceeded?: keyof Limits;
  /** What it was billed all the same, as a model's refusal is. */
  readonly usage?: Usage;
}

/** Its message names the provider and the way out, and never holds a key. */
export class ProviderError extends WordferryError {
  static {
    knowBySymbol(ProviderError, 'ProviderError');
  }

  override name = 'ProviderError';
  readonly kind: FaultKind;
  readonly details: FaultDetails;

  constructor(kind: FaultKind, message: string, details: FaultDetails = {}) {
    super(message, { ...details, code: details.code ?? `provider-${kind}` });
    this.kind = kind;
    this.details = details;
  }
}
