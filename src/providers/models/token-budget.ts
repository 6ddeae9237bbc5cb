import type { Limits } from '../../core/request-limits.ts';
import type { Refusal } from '../kit/http/faults.ts';

/** A request is planned to fill a quarter of the output, which leaves room for costly scripts and for reasoning. */
const OUTPUT_TO_REQUEST = 4;
const DEFAULT_OUTPUT = 16_384;
/** What a model that reasons at length is allowed, unless the user or the service sets a limit. */
const LARGEST_OUTPUT = 64_000;
const REASONING_TOKENS = 4096;
const RULES_TOKENS = 500;
/** Even after replies were cut short, a request is never planned smaller than this. */
const SMALLEST_REQUEST = 256;
/** A context over this size is not what limits a request. */
const AMPLE_CONTEXT = 32_768;
/** Small models have poor tokenizers, so a prompt is measured against its context at two bytes to a token. */
const BYTES_A_TOKEN = 2;

const STATED_CONTEXT =
  /(?:context (?:length|size|window)|n_ctx|max_model_len)(?: is only| is| of)?[\s:=("\\]*(\d{3,})/i;
const STATED_OUTPUT = /(?:at most|less than or equal to|> )\s*`?(\d{3,})/i;

/** How many tokens a model can read and write, as far as settings, the server and its replies have shown. */
export class TokenBudget {
  readonly #stated: Partial<Limits>;
  #context: number | undefined;
  #outputLimit: number | undefined;
  /** What a reply may take beyond three times its estimate. */
  #headroom: number;
  #requestLimit = Number.POSITIVE_INFINITY;

  /** The `stated` limits of a request are the user's, and replace those that would be worked out. */
  constructor(contextTokens: number | undefined, maxOutputTokens: number | undefined, stated: Partial<Limits> = {}) {
    this.#stated = stated;
    this.#context = contextTokens;
    this.#outputLimit = maxOutputTokens;
    this.#headroom = this.hasSmallContext ? 0 : REASONING_TOKENS;
  }

  get contextTokens(): number | undefined {
    return this.#context;
  }

  get hasSmallContext(): boolean {
    return this.#context !== undefined && this.#context <= AMPLE_CONTEXT;
  }

  /** How far the allowance has been raised beyond the usual. */
  get extraAllowance(): number {
    return Math.max(0, this.#headroom - REASONING_TOKENS);
  }

  /** The size of a request is counted in tokens of output. */
  get limits(): Limits {
    const context = this.#context ?? Number.POSITIVE_INFINITY;
    const output = Math.min(this.#outputLimit ?? DEFAULT_OUTPUT, Math.floor(context / 2));
    const maxBytes = Math.max(context - output - RULES_TOKENS, 500) * BYTES_A_TOKEN;
    const limits = { maxLanguages: 1, ...(this.hasSmallContext ? { maxTexts: 25, maxBytes } : { maxTexts: 100 }) };
    const planned = this.#stated.maxCharacters ?? Math.ceil(output / OUTPUT_TO_REQUEST);
    return { ...limits, ...this.#stated, maxCharacters: Math.min(planned, this.#requestLimit) };
  }

  /** The output to allow. A tight allowance ends a loop early, and services count all of it against the rate limit. */
  allowance(size: number, promptBytes: number): number {
    const wanted = size * (OUTPUT_TO_REQUEST - 1) + this.#headroom;
    const limit = this.#outputLimit ?? (this.#headroom > DEFAULT_OUTPUT ? LARGEST_OUTPUT : DEFAULT_OUTPUT);
    return Math.min(wanted, limit, this.#roomAfter(size, promptBytes));
  }

  /** After a reply that used its whole allowance before it gave one answer. */
  raiseAllowance(headroom: number): void {
    this.#headroom = Math.max(this.#headroom, Math.min(LARGEST_OUTPUT, headroom));
  }

  /** After a reply that was cut short among its answers. */
  shrinkRequests(size: number): void {
    if (size >= SMALLEST_REQUEST * 2) this.#requestLimit = Math.min(this.#requestLimit, Math.floor(size / 2));
  }

  learnContext(tokens: number): void {
    const wasSmall = this.hasSmallContext;
    this.#context = Math.min(this.#context ?? tokens, tokens);
    if (this.hasSmallContext && !wasSmall) this.#headroom = 0;
  }

  /** Returns whether a refusal states a limit. One that does not may be from a server that counts the allowance. */
  learnFrom({ body, message }: Refusal, isTooLarge: boolean): boolean {
    const context = STATED_CONTEXT.exec(body)?.[1];
    const output = /max_\w*tokens/.test(message) && STATED_OUTPUT.exec(message)?.[1];
    if (context) this.learnContext(Number(context));
    else if (output) this.#outputLimit = Math.min(this.#outputLimit ?? Number(output), Number(output));
    else if (isTooLarge) this.#headroom = 0;
    return Boolean(context || output);
  }

  /** The estimate of the prompt is cautious, so the answers' own size is always allowed, for the server to judge. */
  #roomAfter(size: number, promptBytes: number): number {
    if (this.#context === undefined) return Number.POSITIVE_INFINITY;
    return Math.max(size, this.#context - Math.ceil(promptBytes / BYTES_A_TOKEN));
  }
}
