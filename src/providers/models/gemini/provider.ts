import { type JsonObject, listAt, numberAt, valueAt } from '../../../core/json.ts';
import { diagnoseGoogle } from '../../google/errors.ts';
import type { Diagnosis, Refusal } from '../../kit/http/faults.ts';
import { Settings } from '../../kit/settings.ts';
import type { ProviderFactory } from '../../provider.ts';
import {
  type Completion,
  diagnoseModel,
  EFFORTS,
  joinText,
  type ModelApi,
  Negotiable,
  type TokenPrices,
} from '../model-api.ts';
import { modelProvider } from '../model-provider.ts';
import { geminiBatches } from './batches.ts';

const PRICES = new Map<string, TokenPrices>([
  ['gemini-3.5-flash-lite', [0.3, 2.5]],
  ['gemini-2.5-flash', [0.3, 2.5]],
  ['gemini-2.5-flash-lite', [0.1, 0.4]],
]);

const BLOCKED = ['SAFETY', 'RECITATION', 'LANGUAGE', 'BLOCKLIST', 'PROHIBITED_CONTENT', 'SPII', 'ESCALATION'];

/** A reply that ends for any other reason is not used. */
const ENDINGS = new Map<unknown, Completion['ending']>([
  [undefined, 'whole'],
  ['STOP', 'whole'],
  ['MAX_TOKENS', 'cut'],
  ['CONTINUATION', 'cut'],
  ['PUP_LIMITED_DISABLED', 'banned'],
  ...BLOCKED.map((reason) => [reason, 'refused'] as const),
]);

const THINKING_BUDGETS = { none: 0, minimal: 512, low: 1024, medium: 8192, high: 24_576 };

/** Gemini 2.5 takes a count of tokens and later models a level. The larger models cannot stop thinking. */
function thinkingConfigs(model: string, stated: (typeof EFFORTS)[number] | undefined): (JsonObject | undefined)[] {
  const configOf = (effort: (typeof EFFORTS)[number]): JsonObject =>
    model.startsWith('gemini-2.5')
      ? { thinkingBudget: THINKING_BUDGETS[effort] }
      : { thinkingLevel: effort === 'none' ? 'MINIMAL' : effort.toUpperCase() };
  if (stated) return [configOf(stated)];
  return [...(model.includes('flash') ? [configOf('none')] : []), configOf('low'), undefined];
}

function read(json: unknown): Completion | undefined {
  const candidate = valueAt(json, 'candidates', 0);
  const refused = valueAt(json, 'promptFeedback', 'blockReason') !== undefined;
  if (!candidate && !refused) return undefined;
  const parts = listAt(candidate, 'content', 'parts').filter((part) => !valueAt(part, 'thought'));
  const count = (name: string): number | undefined => numberAt(json, 'usageMetadata', name);
  return {
    text: joinText(parts.map((part) => valueAt(part, 'text'))),
    ending: refused ? 'refused' : (ENDINGS.get(valueAt(candidate, 'finishReason')) ?? 'invalid'),
    inputTokens: count('promptTokenCount'),
    outputTokens: (count('candidatesTokenCount') ?? 0) + (count('thoughtsTokenCount') ?? 0) || undefined,
  };
}

/** Google's other APIs have no budget to spend, so to them any 429 is a quota. */
function diagnose(refusal: Refusal): Diagnosis | undefined {
  const asModel = diagnoseModel(refusal);
  return asModel?.kind === 'exhausted' ? asModel : (diagnoseGoogle(refusal) ?? asModel);
}

export const gemini: ProviderFactory = (section, env) => {
  const settings = new Settings('gemini', section, env);
  const key = settings.text('key', 'GEMINI_API_KEY', 'GOOGLE_API_KEY');
  const model = settings.text('model')?.replace(/^models\//, '') ?? 'gemini-3.5-flash-lite';
  const headers = { 'x-goog-api-key': key };
  const modelPath = `/v1beta/models/${encodeURIComponent(model)}`;
  // A level and a budget may not be sent together, so the user's own `thinkingConfig` stands alone.
  const hasOwnThinking = valueAt(settings.mapping('options'), 'generationConfig', 'thinkingConfig') !== undefined;
  const thinking = new Negotiable(
    /think/i,
    hasOwnThinking ? [] : thinkingConfigs(model, settings.choice('effort', EFFORTS)),
  );

  const api: ModelApi = {
    name: 'gemini',
    model,
    prices: PRICES.get(model),
    hasFlexTier: true,
    negotiables: [thinking],
    problem: key ? undefined : settings.missing('key', 'GEMINI_API_KEY'),
    service: {
      title: 'Gemini',
      endpoint: settings.endpoint('GOOGLE_GEMINI_BASE_URL') ?? 'https://generativelanguage.googleapis.com',
      secrets: [key],
      signInAdvice: 'Check the key in GEMINI_API_KEY.',
      diagnose,
    },
    ask: ({ system, user, schema, maxOutputTokens, flex }) => ({
      path: `${modelPath}:generateContent`,
      headers,
      body: {
        systemInstruction: { parts: [{ text: system }] },
        contents: [{ role: 'user', parts: [{ text: user }] }],
        serviceTier: flex ? 'flex' : undefined,
        generationConfig: {
          maxOutputTokens,
          thinkingConfig: thinking.value,
          ...(schema && { responseMimeType: 'application/json', responseJsonSchema: schema }),
        },
      },
    }),
    read,
    batchProtocol: (http) => geminiBatches(http, headers, modelPath),
  };
  return modelProvider(api, settings, env);
};
