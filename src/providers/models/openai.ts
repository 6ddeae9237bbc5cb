import { numberAt, valueAt } from '../../core/json.ts';
import { Settings } from '../kit/settings.ts';
import type { ProviderFactory } from '../provider.ts';
import { type Completion, diagnoseModel, joinText, type ModelApi, type TokenPrices } from './model-api.ts';
import { modelProvider } from './model-provider.ts';

const PRICES = new Map<string, TokenPrices>([
  ['gpt-6-luna', [0.1, 0.5]],
  ['gpt-5.6-luna', [0.2, 1.2]],
  ['gpt-5.4', [2.5, 15]],
  ['gpt-5.4-mini', [0.75, 4.5]],
  ['gpt-5.4-nano', [0.2, 1.25]],
  ['gpt-4o', [2.5, 10]],
  ['gpt-4o-mini', [0.15, 0.6]],
]);

function read(json: unknown): Completion | undefined {
  const message = valueAt(json, 'choices', 0, 'message');
  if (!message) return undefined;
  const reason = valueAt(json, 'choices', 0, 'finish_reason');
  const refused = reason === 'content_filter' || Boolean(valueAt(message, 'refusal'));
  return {
    text: joinText([valueAt(message, 'content')]),
    ending: refused ? 'refused' : reason === 'length' ? 'cut' : 'whole',
    inputTokens: numberAt(json, 'usage', 'prompt_tokens'),
    outputTokens: numberAt(json, 'usage', 'completion_tokens'),
  };
}

/** OpenAI's Chat Completions, which many other servers speak too. */
export const openai: ProviderFactory = (section, env) => {
  const settings = new Settings('openai', section, env);
  const key = settings.text('key', 'OPENAI_API_KEY');
  const endpoint = settings.endpoint('OPENAI_BASE_URL');
  const model = settings.text('model') ?? 'gpt-5.4-mini';
  // OpenAI's newer models refuse the old name, and many other servers know no other.
  const outputField = !endpoint || /^(gpt-|o\d)/.test(model) ? 'max_completion_tokens' : 'max_tokens';

  const api: ModelApi = {
    name: 'openai',
    model,
    prices: PRICES.get(model),
    // A server of the user's own may need no key.
    problem: key || endpoint ? undefined : settings.missing('key', 'OPENAI_API_KEY'),
    service: {
      title: endpoint ? 'The OpenAI-compatible server' : 'OpenAI',
      endpoint: endpoint ?? 'https://api.openai.com/v1',
      secrets: [key],
      signInAdvice: 'Check the key in OPENAI_API_KEY.',
      diagnose: diagnoseModel,
    },
    ask: ({ system, user, schema, maxOutputTokens }) => ({
      path: '/chat/completions',
      headers: { authorization: key && `Bearer ${key}` },
      body: {
        model,
        messages: [
          { role: 'system', content: system },
          { role: 'user', content: user },
        ],
        response_format: schema && { type: 'json_schema', json_schema: { name: 'translations', strict: true, schema } },
        [outputField]: maxOutputTokens,
      },
    }),
    read,
  };
  return modelProvider(api, settings, env);
};
