import { listAt, numberAt, valueAt } from '../../core/json.ts';
import { diagnoseGoogle } from '../google/errors.ts';
import type { Diagnosis, Refusal } from '../kit/http/faults.ts';
import { Settings } from '../kit/settings.ts';
import type { ProviderFactory } from '../provider.ts';
import { type Completion, diagnoseModel, joinText, type ModelApi, type TokenPrices } from './model-api.ts';
import { modelProvider } from './model-provider.ts';

const PRICES = new Map<string, TokenPrices>([
  ['gemini-3.5-flash-lite', [0.3, 2.5]],
  ['gemini-2.5-flash', [0.3, 2.5]],
  ['gemini-2.5-flash-lite', [0.1, 0.4]],
]);

const BLOCKED: readonly unknown[] = ['SAFETY', 'RECITATION', 'LANGUAGE', 'BLOCKLIST', 'PROHIBITED_CONTENT', 'SPII'];

function read(json: unknown): Completion | undefined {
  const candidate = valueAt(json, 'candidates', 0);
  const reason = valueAt(candidate, 'finishReason');
  const refused = BLOCKED.includes(reason) || valueAt(json, 'promptFeedback', 'blockReason') !== undefined;
  if (!candidate && !refused) return undefined;
  const parts = listAt(candidate, 'content', 'parts').filter((part) => !valueAt(part, 'thought'));
  const count = (name: string): number | undefined => numberAt(json, 'usageMetadata', name);
  return {
    text: joinText(parts.map((part) => valueAt(part, 'text'))),
    ending: refused ? 'refused' : reason === 'MAX_TOKENS' ? 'cut' : 'whole',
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

  const api: ModelApi = {
    name: 'gemini',
    model,
    prices: PRICES.get(model),
    problem: key ? undefined : settings.missing('key', 'GEMINI_API_KEY'),
    service: {
      title: 'Gemini',
      endpoint: settings.endpoint('GOOGLE_GEMINI_BASE_URL') ?? 'https://generativelanguage.googleapis.com',
      secrets: [key],
      signInAdvice: 'Check the key in GEMINI_API_KEY.',
      diagnose,
    },
    ask: ({ system, user, schema, maxOutputTokens }) => ({
      path: `/v1beta/models/${encodeURIComponent(model)}:generateContent`,
      headers: { 'x-goog-api-key': key },
      body: {
        systemInstruction: { parts: [{ text: system }] },
        contents: [{ role: 'user', parts: [{ text: user }] }],
        generationConfig: {
          maxOutputTokens,
          ...(schema && { responseMimeType: 'application/json', responseJsonSchema: schema }),
        },
      },
    }),
    read,
  };
  return modelProvider(api, settings, env);
};
