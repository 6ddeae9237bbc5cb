import { sum } from '../../core/collections.ts';
import { mergeJson } from '../../core/json.ts';
import type { Limits } from '../../core/request-limits.ts';
import { plainText } from '../../core/segment.ts';
import { GOOGLE_LANGUAGES } from '../google/languages.ts';
import { HttpClient } from '../kit/http/client.ts';
import { malformedReply } from '../kit/http/faults.ts';
import { LanguageTable } from '../kit/language-table.ts';
import { XML } from '../kit/markup/dialect.ts';
import { readText } from '../kit/markup/read.ts';
import { writeText } from '../kit/markup/write.ts';
import { codePointsOf, countJsonBytes } from '../kit/measure.ts';
import { onlyTarget } from '../kit/one-language.ts';
import type { Settings } from '../kit/settings.ts';
import type { Environment, Provider, ProviderRequest, ProviderText, Usage } from '../provider.ts';
import { ProviderError } from '../provider-error.ts';
import { findAnswers, unwrap } from './answers.ts';
import type { Completion, ModelApi } from './model-api.ts';
import { ANSWER_SCHEMA, type Prompt, writeEntry, writePrompt } from './prompt.ts';
import { estimateAnswerTokens, estimateTokens } from './tokens.ts';

/** A batch is planned to fill a quarter of the output, which leaves room for costly scripts and for reasoning. */
const OUTPUT_TO_BATCH = 4;
const REASONING_TOKENS = 4096;
const RULES_TOKENS = 1000;

/** Even after replies were cut short, a batch is never planned smaller than this. */
const SMALLEST_BATCH = 256;

function limitsFor(maxOutputTokens: number, contextTokens: number | undefined): Limits {
  const limits = { maxCharacters: Math.ceil(maxOutputTokens / OUTPUT_TO_BATCH), maxTexts: 100, maxLanguages: 1 };
  if (contextTokens === undefined) return limits;
  // A prompt that overflows is truncated in silence, so this allows for a poor tokenizer: two bytes to a token.
  return { ...limits, maxTexts: 25, maxBytes: Math.max(contextTokens - maxOutputTokens - RULES_TOKENS, 500) * 2 };
}

function sizeOf({ content }: ProviderText, markup: boolean): number {
  return estimateAnswerTokens(writeText(content, markup, XML));
}

/** A language model as a provider. Its unit of size is the token of output. */
export function modelProvider(api: ModelApi, settings: Settings, env: Environment): Provider {
  const { service, contextTokens } = api;
  const isLocal = contextTokens !== undefined;
  const formality = settings.formality();
  const options = settings.mapping('options');
  const schema = settings.flag('structured') === false ? undefined : ANSWER_SCHEMA;
  const outputCap = settings.number('maxOutputTokens') || (isLocal ? Math.floor(contextTokens / 2) : 16_384);
  const inputPrice = settings.number('inputPrice') ?? api.prices?.[0];
  const outputPrice = settings.number('outputPrice') ?? api.prices?.[1];
  const http = new HttpClient(service, env);

  function usageOf({ texts, markup }: ProviderRequest, prompt: Prompt, counted?: Completion): Usage {
    const characters = sum(texts, codePointsOf);
    const inputTokens = counted?.inputTokens ?? estimateTokens(prompt.system + prompt.user);
    const outputTokens = counted?.outputTokens ?? sum(texts, (text) => sizeOf(text, markup));
    if (inputPrice === undefined || outputPrice === undefined) return { characters, inputTokens, outputTokens };
    const cost = (inputTokens * inputPrice + outputTokens * outputPrice) / 1e6;
    return { characters, inputTokens, outputTokens, cost };
  }

  async function complete(prompt: Prompt, size: number, signal: AbortSignal): Promise<Completion> {
    // Services count the whole allowance against the rate limit, so a small request asks for less.
    const maxOutputTokens = Math.min(outputCap, size * (OUTPUT_TO_BATCH - 1) + REASONING_TOKENS);
    const question = api.ask({ ...prompt, schema, maxOutputTokens });
    const { json } = await http.post({ ...question, body: mergeJson(question.body, options) }, signal);
    const completion = api.read(json);
    if (!completion) throw malformedReply(service);
    return completion;
  }

  return {
    name: api.name,
    model: api.model,
    variant: options ? JSON.stringify([formality, options]) : formality,
    // Rate limits are counted for each model.
    account: [service.endpoint, ...service.secrets, api.model].join(' '),
    limits: limitsFor(outputCap, contextTokens),
    concurrency: isLocal ? 1 : 4,
    detectsSource: true,
    reads: 'hints',
    languages: () => new LanguageTable(GOOGLE_LANGUAGES).tags(),
    supports: () => true,
    holdsTerms: () => true,
    measure: (text, markup) => ({ size: sizeOf(text, markup), bytes: countJsonBytes(writeEntry(text, markup)) }),
    estimate: (request) => usageOf(request, writePrompt(request, onlyTarget(request, service), formality)),
    timeoutMs: (size) => (isLocal ? 180_000 + size * 500 : 90_000 + size * 60),
    problem: () => api.problem,
    close: () => http.close(),

    async send(request, signal) {
      const { texts, markup } = request;
      const prompt = writePrompt(request, onlyTarget(request, service), formality);
      const size = sum(texts, (text) => sizeOf(text, markup));
      const completion = await complete(prompt, size, signal);
      const usage = usageOf(request, prompt, completion);
      if (completion.ending === 'refused') {
        const message = `${service.title} declined to translate this text. Try another provider.`;
        throw new ProviderError('refused', message, { usage });
      }
      const answers = findAnswers(completion.text);
      const translations = texts.map(({ content }, index) => {
        const answer = unwrap(answers.get(index + 1) ?? '', plainText(content));
        return [readText(answer, content, markup)];
      });
      const shrinks = completion.ending === 'cut' && size >= SMALLEST_BATCH * 2;
      const limits = shrinks ? { maxCharacters: Math.floor(size / 2) } : undefined;
      return { translations, usage, limits };
    },
  };
}
