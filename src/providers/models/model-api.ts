import type { JsonObject } from '../../core/json.ts';
import type { HttpClient, ServiceRequest } from '../kit/http/client.ts';
import type { Diagnosis, Refusal, Service } from '../kit/http/faults.ts';
import type { BatchApi } from '../provider.ts';
import type { Prompt } from './prompt.ts';

export interface Question extends Prompt {
  /** Undefined for plain text, or where structured output is off. */
  readonly schema: JsonObject | undefined;
  readonly maxOutputTokens: number;
  /** The model's context, where it is known. */
  readonly contextTokens: number | undefined;
  /** The service's half-price tier, on its usual route. */
  readonly flex: boolean;
}

export interface Completion {
  /** Without the reasoning, where the service keeps that apart. */
  readonly text: string;
  /** `invalid`: the service says that the text must not be used. `banned`: it has disabled the account. */
  readonly ending: 'whole' | 'cut' | 'refused' | 'invalid' | 'banned';
  readonly inputTokens: number | undefined;
  /** Those of the input that were written to a cache, which costs extra. */
  readonly cacheWriteTokens?: number;
  /** Reasoning included, since it is billed. */
  readonly outputTokens: number | undefined;
}

/** US dollars for a million tokens. */
export type TokenPrices = readonly [input: number, output: number];

/** A setting of a request that not every model takes. The next value is tried when the service rejects one. */
export class Negotiable<Value> {
  readonly #mention: RegExp;
  #values: readonly Value[];

  /** `mention` matches a refusal that is about this setting. The best value comes first. */
  constructor(mention: RegExp, values: readonly Value[]) {
    this.#mention = mention;
    this.#values = values;
  }

  get value(): Value | undefined {
    return this.#values[0];
  }

  /** Returns whether the value changed. */
  yieldTo({ body }: Refusal): boolean {
    if (this.#values.length < 2 || !this.#mention.test(body)) return false;
    this.#values = this.#values.slice(1);
    return true;
  }

  /** Stops sending a setting that can be left out. */
  drop(): void {
    if (this.#values.includes(undefined as Value)) this.#values = [];
  }
}

/** The result of one request of a batch, as the usual route would have sent it. */
export interface BatchResult {
  readonly name: string;
  readonly status: number;
  readonly json: unknown;
}

/** A service's batch API, in terms of the bodies of its usual route. */
export interface BatchProtocol extends Pick<BatchApi, 'find' | 'status'> {
  submit(label: string, requests: readonly { name: string; body: unknown }[], signal: AbortSignal): Promise<string>;
  /** Requests that were never run are left out. */
  results(id: string, signal: AbortSignal): Promise<BatchResult[]>;
}

/** All that tells one service of language models from another. */
export interface ModelApi {
  readonly name: string;
  readonly service: Service;
  readonly model: string | undefined;
  /** What the model was when the user named none, in earlier releases. */
  readonly formerModel?: string;
  readonly prices: TokenPrices | undefined;
  readonly problem: string | undefined;
  /** For a model on the user's own hardware: the context to assume, which the prompt and the reply share. */
  readonly contextTokens?: number;
  readonly hasFlexTier?: boolean;
  /** An unknown server, which may reject a field without naming it. */
  readonly isUnknownServer?: boolean;
  readonly negotiables: readonly Negotiable<unknown>[];
  /** Asks the server about its model, and resolves to the size of its context if it says. */
  inspect?(http: HttpClient, signal: AbortSignal): Promise<number | undefined>;
  ask(question: Question): ServiceRequest;
  /** Undefined if the JSON is not a completion. */
  read(json: unknown): Completion | undefined;
  batchProtocol?(http: HttpClient): BatchProtocol;
}

/** How much a model may reason. Translation gains little from it, and it is billed as output. */
export const EFFORTS = ['none', 'minimal', 'low', 'medium', 'high'] as const;

const TOO_LONG =
  /context[_ ](length|window|size)|prompt is too long|token count|request too large|reduce the length|max_model_len/i;
const NO_CREDIT =
  /insufficient_quota|billing_not_active|credit[_ ]balance|credits are depleted|(hard|usage|spend\w*)[_ ](limit|cap\b)/i;
const FLAGGED = /content[_ ](filter|policy|management)|invalid_prompt|(cyber|bio)_policy|\bflagged\b/i;

/**
 * A spent budget gets the same 429 as a rate limit, and a flagged text the same 403 as a wrong key: only the body tells
 * them apart. A model takes any text, so a 400 that is not about length or policy would meet every request.
 */
export function diagnoseModel({ status, body }: Refusal): Diagnosis | undefined {
  if (status === 404) return { kind: 'setup', advice: 'Check the model and the endpoint.' };
  if (status === 403) return FLAGGED.test(body) ? { kind: 'refused' } : undefined;
  if (status !== 400 && status !== 422 && status !== 429) return undefined;
  if (NO_CREDIT.test(body)) return { kind: 'exhausted', advice: "Check the account's billing and limits." };
  if (TOO_LONG.test(body)) return { kind: 'too-large' };
  if (status === 429) return undefined;
  if (FLAGGED.test(body)) return { kind: 'refused' };
  return {
    kind: 'setup',
    advice: "Check the model, and the provider's effort, maxOutputTokens, structured and options.",
  };
}

/** The strings among a reply's parts. */
export function joinText(parts: readonly unknown[]): string {
  return parts.filter((part) => typeof part === 'string').join('');
}
