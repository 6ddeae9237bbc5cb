import { sum } from '../../core/collections.ts';
import { numberAt } from '../../core/json.ts';
import { sameLanguage } from '../../core/language.ts';
import type { Limits } from '../../core/request-limits.ts';
import { type Content, plainText, signature } from '../../core/segment.ts';
import { malformedReply } from '../kit/http/faults.ts';
import { XML } from '../kit/markup/dialect.ts';
import { readText } from '../kit/markup/read.ts';
import { writeText } from '../kit/markup/write.ts';
import { codePointsOf } from '../kit/measure.ts';
import { onlyTarget } from '../kit/one-language.ts';
import type { Formality, ProviderReply, ProviderRequest, ProviderText, Usage } from '../provider.ts';
import { ProviderError } from '../provider-error.ts';
import type { Chat, SizedPrompt } from './chat.ts';
import { idsFor } from './ids.ts';
import type { Completion, ModelApi, TokenPrices } from './model-api.ts';
import { Proficiency } from './proficiency.ts';
import { ANSWER_SCHEMA, writeListPrompt, writePlainPrompt } from './prompt.ts';
import { findAnswers, isEcho, isRunaway, unwrap, withoutReasoning } from './replies.ts';
import type { TokenBudget } from './token-budget.ts';
import { estimateAnswerTokens, estimateTokens } from './tokens.ts';

/** Writing a token to a cache costs this much more than reading it. */
const CACHE_WRITE_SURCHARGE = 0.25;

const LEAST_REASONING_TOKENS = 2048;

/** Where the answers would take less than this share of the allowance, a smaller request would not fit either. */
const NEGLIGIBLE_SHARE = 1 / 8;

/** The same words three times over. */
const REPEATED = /(.{6,100}?)\1\1/s;

interface LanguageModelParts {
  readonly api: ModelApi;
  readonly chat: Chat;
  readonly budget: TokenBudget;
  readonly prices: TokenPrices | undefined;
  readonly formality: Formality | undefined;
}

/** A text's size, in tokens of output. */
export function sizeOf({ content }: ProviderText, markup: boolean): number {
  return estimateAnswerTokens(writeText(content, markup, XML));
}

/** Turns requests into prompts and completions into replies, and adapts both to what the model proves able to do. */
export class LanguageModel {
  readonly #parts: LanguageModelParts;
  readonly #proficiency = new Proficiency();

  constructor(parts: LanguageModelParts) {
    this.#parts = parts;
  }

  get limits(): Limits {
    const { limits } = this.#parts.budget;
    return { ...limits, maxTexts: Math.min(limits.maxTexts, this.#proficiency.maxTexts) };
  }

  listPrompt(request: ProviderRequest): SizedPrompt {
    const prompt = writeListPrompt(this.#withFormality(request), onlyTarget(request, this.#parts.api.service));
    return { ...prompt, isList: true, size: sum(request.texts, (text) => sizeOf(text, request.markup)) };
  }

  /** What the service counted, or else an estimate. */
  usageOf({ texts }: ProviderRequest, prompt: SizedPrompt, priceFactor: number, counted?: Partial<Completion>): Usage {
    const inputTokens = counted?.inputTokens ?? estimateTokens(prompt.system + prompt.user);
    const outputTokens = counted?.outputTokens ?? prompt.size;
    const usage = { characters: sum(texts, codePointsOf), inputTokens, outputTokens };
    if (!this.#parts.prices) return usage;
    const [inputPrice, outputPrice] = this.#parts.prices;
    const billedInput = inputTokens + (counted?.cacheWriteTokens ?? 0) * CACHE_WRITE_SURCHARGE;
    return { ...usage, cost: (priceFactor * (billedInput * inputPrice + outputTokens * outputPrice)) / 1e6 };
  }

  /** No token is shorter than a byte, and no reply longer than its allowance. */
  maxUsage(request: ProviderRequest, priceFactor: number): Usage {
    const prompt = this.listPrompt(request);
    const inputTokens = Buffer.byteLength(prompt.system + prompt.user + JSON.stringify(ANSWER_SCHEMA));
    return this.usageOf(request, prompt, priceFactor, {
      inputTokens,
      outputTokens: this.#parts.chat.allowance(prompt),
    });
  }

  async translate(request: ProviderRequest, priceFactor: number, signal: AbortSignal): Promise<ProviderReply> {
    const { chat, budget } = this.#parts;
    await chat.inspect();
    if (budget.hasSmallContext) this.#proficiency.startSmall();
    this.#checkFit(request);
    const prompt = this.#plainPrompt(request) ?? this.listPrompt(request);
    const { json, allowance } = await chat.ask(prompt, signal);
    return this.read(request, prompt, { json, allowance, priceFactor });
  }

  /** Reads the body of a success. Throws a `ProviderError`, with the usage, if it holds nothing to go on with. */
  read(
    request: ProviderRequest,
    prompt: SizedPrompt,
    { json, allowance, priceFactor }: { json: unknown; allowance: number; priceFactor: number },
  ): ProviderReply {
    const { api, budget } = this.#parts;
    const completion = api.read(json);
    const usage = this.usageOf(request, prompt, priceFactor, completion ?? countedIn(json));
    if (!completion) throw malformedReply(api.service, usage);
    this.#checkEnding(completion, usage);

    const found = answersIn(completion, request, prompt);
    // A small model that can translate a plain text may only copy a list back. From a large one, a copy is an opinion.
    const answers = prompt.isList && budget.hasSmallContext && areEchoes(found, request) ? undefined : found;
    const translations = request.texts.map((text, index) => [translationOf(answers?.[index], text, request.markup)]);
    const isCut = completion.ending === 'cut';
    if (translations.some(([translation]) => translation)) {
      this.#proficiency.good();
      if (isCut) budget.shrinkRequests(prompt.size);
    } else if (isCut && answers && !hasRunAway(completion, request)) {
      this.#makeRoom(prompt, allowance, completion, usage);
    } else {
      this.#proficiency.spoilt(request.texts.map(({ content }) => signature(content)));
    }
    return { translations, usage, limits: this.limits };
  }

  #withFormality(request: ProviderRequest): ProviderRequest {
    return { ...request, formality: request.formality ?? this.#parts.formality };
  }

  #plainPrompt(request: ProviderRequest): SizedPrompt | undefined {
    const [text, another] = request.texts;
    if (!text || another || !this.#proficiency.needsPlainText(signature(text.content))) return undefined;
    const prompt = writePlainPrompt(this.#withFormality(request), text, onlyTarget(request, this.#parts.api.service));
    return { ...prompt, isList: false, size: sizeOf(text, request.markup) };
  }

  /** A request may have been planned before the context, or the model's weakness, was known. */
  #checkFit({ texts, markup }: ProviderRequest): void {
    const { limits } = this;
    const size = sum(texts, (text) => sizeOf(text, markup));
    if (texts.length <= limits.maxTexts && (size <= limits.maxCharacters || !this.#parts.budget.hasSmallContext))
      return;
    throw new ProviderError('too-large', `The request is too large for ${this.#parts.api.model}.`, { limits });
  }

  #checkEnding({ ending }: Completion, usage: Usage): void {
    const { title } = this.#parts.api.service;
    if (ending === 'refused') {
      throw new ProviderError('refused', `${title} declined to translate this text. Try another provider.`, { usage });
    }
    if (ending === 'banned') {
      const message = `${title} has limited or disabled the account under its use policy. Use another account or provider.`;
      throw new ProviderError('setup', message, { usage });
    }
  }

  /** The allowance ran out before the first answer ended, as a rule on reasoning. Less of it would fail again. */
  #makeRoom(prompt: SizedPrompt, allowance: number, { text }: Completion, usage: Usage): void {
    const { api, budget, chat } = this.#parts;
    budget.raiseAllowance(withoutReasoning(text) ? allowance : Math.max(allowance * 4, LEAST_REASONING_TOKENS));
    const spent = `${api.model} used all ${allowance} tokens of its output before it gave an answer.`;
    if (chat.allowance(prompt) > allowance) throw new ProviderError('unavailable', spent, { usage });
    if (prompt.size < allowance * NEGLIGIBLE_SHARE) {
      const advice = `Lower providers.${api.name}.effort, raise its maxOutputTokens, or pick another model.`;
      throw new ProviderError('setup', `${spent} ${advice}`, { usage });
    }
    budget.shrinkRequests(prompt.size);
  }
}

/** Undefined if the reply is not believed. */
function answersIn(
  { text, ending }: Completion,
  { texts }: ProviderRequest,
  prompt: SizedPrompt,
): string[] | undefined {
  if (ending === 'invalid') return undefined;
  if (prompt.isList) return findAnswers(text, idsFor(texts), ending === 'cut');
  return ending === 'cut' ? [] : [text];
}

function areEchoes(answers: readonly string[] | undefined, { source, targets, texts }: ProviderRequest): boolean {
  if (!answers || !source || targets.some((target) => sameLanguage(source, target))) return false;
  return answers.filter((answer, at) => isEcho(answer, texts[at]?.content ?? [])).length * 2 > answers.length;
}

function translationOf(answer: string | undefined, { content }: ProviderText, markup: boolean): Content | undefined {
  const bare = unwrap(answer ?? '', plainText(content));
  return isRunaway(bare, content) ? undefined : readText(bare, content, markup);
}

/** Whether a reply that was cut short in its first answer was looping, and not merely short of room. */
function hasRunAway({ text }: Completion, { texts }: ProviderRequest): boolean {
  const visible = withoutReasoning(text).replace(/^\{\s*"translations"[^"]*"id"[^"]*"text"\s*:\s*"/, '');
  return isRunaway(visible, texts[0]?.content ?? []) || REPEATED.test(visible.slice(-300));
}

/** A body with no completion may still say what was billed. */
function countedIn(json: unknown): Partial<Completion> {
  const count = (...names: string[]): number | undefined =>
    names.map((name) => numberAt(json, 'usage', name)).find((tokens) => tokens !== undefined);
  return {
    inputTokens: count('prompt_tokens', 'input_tokens'),
    outputTokens: count('completion_tokens', 'output_tokens'),
  };
}
