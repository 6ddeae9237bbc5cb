import { codeOf, messageOf } from '../../../core/errors.ts';
import { valueAt } from '../../../core/json.ts';
import type { Limits } from '../../../core/request-limits.ts';
import type { Usage } from '../../provider.ts';
import { type FaultDetails, type FaultKind, ProviderError } from '../../provider-error.ts';

export type HttpHeaders = Readonly<Record<string, string | string[] | undefined>>;

export interface HttpReply {
  readonly status: number;
  readonly headers: HttpHeaders;
  readonly body: string;
}

/** A reply whose status is not a success. */
export interface Refusal extends HttpReply {
  /** The request's body. */
  readonly sent: unknown;
  readonly json: unknown;
  /** The service's own words. */
  readonly message: string;
}

export interface Diagnosis extends Pick<FaultDetails, 'exceeded' | 'limits' | 'retryAfterMs'> {
  readonly kind: FaultKind;
  /** Default for `setup`: the service's `signInAdvice`. */
  readonly advice?: string;
}

/** What it takes to explain a service's failures. */
export interface Service {
  readonly title: string;
  readonly endpoint: string;
  /** Struck from every message, since services echo a key that they reject. */
  readonly secrets: readonly (string | undefined)[];
  /** What to do when the service rejects the sign-in. */
  readonly signInAdvice: string;
  /** What to do when nothing answers. */
  readonly connectionAdvice?: string;
  /** Undefined where the status means what it usually does. */
  diagnose?(refusal: Refusal): Diagnosis | undefined;
  /** For a service that can report an error inside a 200: the error's own status. */
  statusIn?(json: unknown): number | undefined;
  /** Limits that it announces with any reply. */
  limitsIn?(headers: HttpHeaders): Partial<Limits> | undefined;
}

const LONGEST_QUOTE = 300;

/** A service that asks for a longer wait has not throttled the job: the day's or the month's quota is spent. */
const LONGEST_WAIT_MS = 3_600_000;

const ADVICE: Partial<Record<FaultKind, string>> = {
  exhausted: 'Raise the quota or wait until it renews, or name a fallback provider.',
  language: 'Pick another language or provider.',
};

function usualDiagnosis(status: number, service: Service): Diagnosis {
  if (status === 401 || status === 403) return { kind: 'setup' };
  if (status === 402) return { kind: 'exhausted' };
  if (status === 407) return { kind: 'setup', advice: 'Check the user and password in HTTPS_PROXY.' };
  if (status === 413 || status === 414) return { kind: 'too-large' };
  if (status === 429 || status === 529) return { kind: 'throttled' };
  if (status === 408 || status === 409 || status >= 500) return { kind: 'unavailable' };
  if (status < 400 || status === 404 || status === 405) {
    return { kind: 'setup', advice: `Check the endpoint, ${service.endpoint}.` };
  }
  return { kind: 'refused' };
}

/** Undefined if the reply is a success. */
export function refusalIn(service: Service, reply: HttpReply, json: unknown, sent: unknown): Refusal | undefined {
  const status = reply.status < 300 ? service.statusIn?.(json) : reply.status;
  return status === undefined ? undefined : { ...reply, status, sent, json, message: messageIn(json, reply.body) };
}

/** The one place where a status becomes a fault. */
export function refusalError(service: Service, refusal: Refusal): ProviderError {
  const { status, headers, message } = refusal;
  const diagnosis = service.diagnose?.(refusal) ?? usualDiagnosis(status, service);
  const retryAfterMs = diagnosis.retryAfterMs ?? retryAfterIn(headers);
  const spent = diagnosis.kind === 'throttled' && (retryAfterMs ?? 0) > LONGEST_WAIT_MS;
  const kind = spent ? 'exhausted' : diagnosis.kind;

  const said = quote(message, service);
  const advice = diagnosis.advice ?? (kind === 'setup' ? service.signInAdvice : ADVICE[kind]);
  const text = `${service.title} answered ${status}${said && `: ${said}`}.${advice ? ` ${advice}` : ''}`;
  const limits = diagnosis.limits ?? service.limitsIn?.(headers);
  return new ProviderError(kind, text, { status, retryAfterMs, limits, exceeded: diagnosis.exceeded });
}

/** The cause is left out, since an HTTP library's error can hold the request's headers. */
export function connectionError(service: Service, error: unknown): ProviderError {
  const code = codeOf(error) ?? '';
  const failure = `${service.title} could not be reached at ${service.endpoint}: ${quote(messageOf(error) || code, service)}.`;
  // A header that cannot be sent is a key with a stray character in it.
  if (code === 'UND_ERR_INVALID_ARG' || code === 'ERR_INVALID_CHAR')
    return new ProviderError('setup', `${failure} ${service.signInAdvice}`);
  if (/CERT|UNABLE_TO_VERIFY/.test(code)) {
    return new ProviderError('setup', `${failure} To trust a private authority, set NODE_EXTRA_CA_CERTS.`);
  }
  const advice = service.connectionAdvice ?? 'Check the endpoint, the network and any proxy.';
  return new ProviderError('unavailable', `${failure} ${advice}`);
}

/** A success whose body cannot be used. The service has done the work, so the request counts as billed. */
export function malformedReply(service: Service, usage?: Usage): ProviderError {
  return unusableReply(service, 'without one answer for each text', usage);
}

export function oversizeReply(service: Service, maxBytes: number): ProviderError {
  return unusableReply(service, `of over ${maxBytes / 2 ** 20} MB, which was not read`);
}

function unusableReply({ title, endpoint }: Service, flaw: string, usage?: Usage): ProviderError {
  const message = `${title} sent a reply ${flaw}. If that goes on, check the endpoint, ${endpoint}.`;
  return new ProviderError('unavailable', message, { status: 200, usage });
}

function messageIn(json: unknown, body: string): string {
  if (json === undefined) return body.replace(/<[^<>]*>/g, ' ');
  const candidates = [
    valueAt(json, 'error', 'message'),
    valueAt(json, 'error'),
    valueAt(json, 'choices', 0, 'error', 'message'),
    valueAt(json, 'message'),
    valueAt(json, 'Message'),
  ];
  return candidates.find((candidate) => typeof candidate === 'string') ?? '';
}

/** Someone else's words, made safe for one line of a log. */
export function quote(words: string, { secrets }: Pick<Service, 'secrets'>): string {
  let text = words;
  for (const secret of secrets) if (secret) text = text.replaceAll(secret, '[key]');
  const line = text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return line.slice(0, LONGEST_QUOTE).replace(/\.$/, '');
}

function retryAfterIn(headers: HttpHeaders): number | undefined {
  const exact = Number(headers['retry-after-ms']);
  if (exact >= 0) return exact;
  const value = headers['retry-after']?.toString().trim();
  if (!value) return undefined;
  const wait = Number.isNaN(Number(value)) ? Date.parse(value) - Date.now() : Number(value) * 1000;
  return Number.isFinite(wait) ? Math.max(0, wait) : undefined;
}
