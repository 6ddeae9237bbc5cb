import { isJsonObject, type JsonObject, mergeJson } from '../../core/json.ts';
import type { HttpClient, ServiceReply, ServiceRequest } from '../kit/http/client.ts';
import { type Refusal, refusalError } from '../kit/http/faults.ts';
import { ProviderError } from '../provider-error.ts';
import { type ModelApi, Negotiable } from './model-api.ts';
import { ANSWER_SCHEMA, type Prompt } from './prompt.ts';
import type { TokenBudget } from './token-budget.ts';

const INSPECTION_MS = 5000;

export interface ChatOptions {
  readonly structured: boolean | undefined;
  readonly flex: boolean;
  /** The user's fields, to merge into each body. */
  readonly fields: JsonObject | undefined;
}

/** A prompt, and the size that its answers are expected to have. */
export interface SizedPrompt extends Prompt {
  readonly isList: boolean;
  readonly size: number;
}

/** Puts prompts to one model, in a form that its server accepts. */
export class Chat {
  readonly #api: ModelApi;
  readonly #http: HttpClient;
  readonly #budget: TokenBudget;
  readonly #options: ChatOptions;
  readonly #structured: Negotiable<boolean>;
  #inspection: Promise<void> | undefined;

  constructor(api: ModelApi, http: HttpClient, budget: TokenBudget, options: ChatOptions) {
    this.#api = api;
    this.#http = http;
    this.#budget = budget;
    this.#options = options;
    const { structured } = options;
    this.#structured = new Negotiable(
      /response_format|json_schema/,
      structured === undefined ? [true, false] : [structured],
    );
  }

  /** Asks the server about its model, once. One that does not say will tell its limits by refusing a request. */
  inspect(): Promise<void> {
    this.#inspection ??= Promise.resolve(this.#api.inspect?.(this.#http, AbortSignal.timeout(INSPECTION_MS))).then(
      (contextTokens) => (contextTokens ? this.#budget.learnContext(contextTokens) : undefined),
      () => undefined,
    );
    return this.#inspection;
  }

  allowance({ system, user, size }: SizedPrompt): number {
    return this.#budget.allowance(size, Buffer.byteLength(system + user));
  }

  requestFor(prompt: SizedPrompt, flex = this.#options.flex): ServiceRequest {
    const request = this.#api.ask({
      system: prompt.system,
      user: prompt.user,
      schema: prompt.isList && this.#structured.value ? ANSWER_SCHEMA : undefined,
      maxOutputTokens: this.allowance(prompt),
      contextTokens: this.#budget.contextTokens,
      flex,
    });
    return { ...request, body: mergeJson(request.body, this.#options.fields) };
  }

  /** A refusal of a request's form costs nothing, so the request goes again for as long as that changes its form. */
  async ask(prompt: SizedPrompt, signal: AbortSignal): Promise<ServiceReply & { readonly allowance: number }> {
    const form = (): string => JSON.stringify(this.requestFor(prompt).body);
    for (;;) {
      const [request, allowance] = [this.requestFor(prompt), this.allowance(prompt)];
      const reply = await this.#http.exchange(request, signal);
      if (!reply.refusal) return { ...reply, allowance };
      const sent = JSON.stringify(request.body);
      // Another request may have met the same refusal, and changed the form already.
      const error = this.refused(reply.refusal, form() === sent);
      if (!isAboutForm(reply.refusal) || form() === sent) throw error;
    }
  }

  /** Learns what it can from a refusal, and explains it. */
  refused(refusal: Refusal, isOfCurrentForm: boolean): ProviderError {
    const error = refusalError(this.#api.service, refusal);
    const { kind, details, diagnostic } = error;
    if (!isAboutForm(refusal) || (kind !== 'too-large' && kind !== 'setup')) return error;
    const statesLimit = this.#budget.learnFrom(refusal, kind === 'too-large');
    if (kind === 'too-large')
      return new ProviderError(kind, diagnostic.message, { ...details, limits: this.#budget.limits });
    if (!isOfCurrentForm || statesLimit) return error;
    const { negotiables, isUnknownServer } = this.#api;
    const isExplained = [...negotiables, this.#structured].some((setting) => setting.yieldTo(refusal));
    if (!isExplained && isUnknownServer) for (const setting of negotiables) setting.drop();
    return error;
  }
}

function isAboutForm({ status }: Refusal): boolean {
  return status === 400 || status === 422;
}

/** Fields that change what a request costs or how long it takes, and not what it asks for. */
const NEUTRAL_FIELDS = /^(reasoning(_effort)?|effort|think(ing)?(Config)?|service_?tier)$/i;

/** The user's fields that shape an answer. Undefined if none does. */
export function shapingFields(fields: JsonObject | undefined): JsonObject | undefined {
  const kept = Object.entries(fields ?? {})
    .filter(([name]) => !NEUTRAL_FIELDS.test(name))
    .map(([name, value]) => [name, isJsonObject(value) ? shapingFields(value) : value])
    .filter(([, value]) => value !== undefined);
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}
