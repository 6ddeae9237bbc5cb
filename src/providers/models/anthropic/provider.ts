import { listAt, numberAt, valueAt } from '../../../core/json.ts';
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
import { anthropicBatches } from './batches.ts';

const PRICES = new Map<string, TokenPrices>([
  ['claude-haiku-5-5', [0.1, 0.5]],
  ['claude-sonnet-5-5', [2, 10]],
  ['claude-opus-5-5', [4, 20]],
  ['claude-haiku-4-5', [1, 5]],
  ['claude-sonnet-4-6', [3, 15]],
]);

const ENDINGS = new Map<unknown, Completion['ending']>([
  ['max_tokens', 'cut'],
  ['model_context_window_exceeded', 'cut'],
  ['refusal', 'refused'],
  ['schema_enforcement_failed', 'invalid'],
  ['server_timeout', 'cut'],
]);

function read(json: unknown): Completion | undefined {
  if (valueAt(json, 'type') !== 'message') return undefined;
  return {
    // A block of reasoning has no `text`.
    text: joinText(listAt(json, 'content').map((block) => valueAt(block, 'text'))),
    ending: ENDINGS.get(valueAt(json, 'stop_reason')) ?? 'whole',
    inputTokens: numberAt(json, 'usage', 'input_tokens'),
    outputTokens: numberAt(json, 'usage', 'output_tokens'),
  };
}

export const anthropic: ProviderFactory = (section, env) => {
  const settings = new Settings('anthropic', section, env);
  const key = settings.text('key', 'ANTHROPIC_API_KEY');
  const model = settings.text('model') ?? 'claude-haiku-5-5';
  const headers = { 'x-api-key': key, 'anthropic-version': '2023-06-01' };
  // `low` is the least that Anthropic has. Its older models take no effort, and do not reason unless asked.
  const stated = settings.choice('effort', EFFORTS)?.replace(/none|minimal/, 'low');
  const least = /claude-3|(haiku|sonnet)-4-5/.test(model) ? [] : ['low', undefined];
  const effort = new Negotiable(/effort/, stated ? [stated] : least);

  const api: ModelApi = {
    name: 'anthropic',
    model,
    prices: PRICES.get(model),
    negotiables: [effort],
    problem: key ? undefined : settings.missing('key', 'ANTHROPIC_API_KEY'),
    service: {
      title: 'Anthropic',
      endpoint: settings.endpoint('ANTHROPIC_BASE_URL') ?? 'https://api.anthropic.com',
      secrets: [key],
      signInAdvice: 'Check the key in ANTHROPIC_API_KEY.',
      diagnose: diagnoseModel,
    },
    ask: ({ system, user, schema, maxOutputTokens }) => ({
      path: '/v1/messages',
      headers,
      body: {
        model,
        system,
        messages: [{ role: 'user', content: user }],
        output_config: (schema || effort.value) && {
          effort: effort.value,
          format: schema && { type: 'json_schema', schema },
        },
        max_tokens: maxOutputTokens,
      },
    }),
    read,
    batchProtocol: (http) => anthropicBatches(http, headers),
  };
  return modelProvider(api, settings, env);
};
