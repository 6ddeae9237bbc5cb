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
import { openaiBatches } from './batches.ts';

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
    cacheWriteTokens: numberAt(json, 'usage', 'prompt_tokens_details', 'cache_write_tokens'),
    outputTokens: numberAt(json, 'usage', 'completion_tokens'),
  };
}

/** OpenRouter sends its status before the model has run, so a later error comes inside the 200. */
function statusIn(json: unknown): number | undefined {
  const error = valueAt(json, 'error') ?? valueAt(json, 'choices', 0, 'error');
  if (!error) return undefined;
  const code = Number(valueAt(error, 'code'));
  return code >= 400 && code < 600 ? code : 502;
}

/** The least reasoning that a model takes comes first. A deployment can have any name, so its refusals decide. */
function leastEfforts(model: string): (string | undefined)[] {
  if (/^gpt-[34]|-chat\b/.test(model)) return [undefined];
  if (/^gpt-5(-|$)/.test(model)) return ['minimal', 'low', undefined];
  return /^o\d|gpt-oss/.test(model) ? ['low', undefined] : ['none', 'low', undefined];
}

/** The size of a model's context in a server's list of models: llama.cpp's, vLLM's, or a router's. */
function contextIn(json: unknown, model: string): number | undefined {
  const models = listAt(json, 'data');
  // A server with one model serves it under any name.
  const entry = models.length === 1 ? models[0] : models.find((listed) => valueAt(listed, 'id') === model);
  return numberAt(entry, 'meta', 'n_ctx') ?? numberAt(entry, 'max_model_len') ?? numberAt(entry, 'context_length');
}

/** The portal shows a resource of Azure OpenAI without the path of its API. */
function withApiPath(endpoint: string | undefined): string | undefined {
  return endpoint?.replace(/(\.(?:openai|services\.ai)\.azure\.com)(?:\/openai)?$/, '$1/openai/v1');
}

/** OpenAI's Chat Completions, which many other servers speak too. */
export const openai: ProviderFactory = (section, env) => {
  const settings = new Settings('openai', section, env);
  const key = settings.text('key', 'OPENAI_API_KEY');
  const endpoint = withApiPath(settings.endpoint('OPENAI_BASE_URL'));
  const named = settings.text('model');
  const model = named ?? 'gpt-6-luna';
  const headers = { authorization: key && `Bearer ${key}` };

  // Reasoning models refuse the older field, and many other servers know only that one.
  const fields = ['max_completion_tokens', 'max_tokens'];
  const isOpenais = !endpoint || endpoint.endsWith('/openai/v1') || /^(gpt-|o\d)/.test(model);
  const outputField = new Negotiable(/max_completion_tokens/, isOpenais ? fields : fields.toReversed());
  const stated = settings.choice('effort', EFFORTS);
  const effort = new Negotiable(/reasoning/i, stated ? [stated] : leastEfforts(model));
  // From GPT-5.6 on, a prompt is cached at a surcharge unless it says otherwise, and ours are never sent twice.
  const chargesForCaching = /^gpt-(5\.[6-9]|[6-9])/.test(model);
  const caching = new Negotiable(/prompt_cache/, chargesForCaching ? [{ mode: 'explicit' }, undefined] : []);
  let isSelfHosted = false;

  const api: ModelApi = {
    name: 'openai',
    model,
    formerModel: named ?? 'gpt-5.4-mini',
    prices: PRICES.get(model),
    hasFlexTier: true,
    isUnknownServer: endpoint !== undefined,
    negotiables: [outputField, effort, caching],
    // A server of the user's own may need no key.
    problem: key || endpoint ? undefined : settings.missing('key', 'OPENAI_API_KEY'),
    service: {
      title: endpoint ? 'The OpenAI-compatible server' : 'OpenAI',
      endpoint: endpoint ?? 'https://api.openai.com/v1',
      secrets: [key],
      signInAdvice: 'Check the key in OPENAI_API_KEY.',
      diagnose: diagnoseModel,
      statusIn,
    },
    async inspect(http, signal) {
      if (!endpoint) return undefined;
      const { json } = await http.json({ path: '/models', headers }, signal);
      isSelfHosted = /^(llamacpp|vllm)$/.test(String(valueAt(json, 'data', 0, 'owned_by')));
      return contextIn(json, model);
    },
    ask: ({ system, user, schema, maxOutputTokens, flex }) => ({
      path: '/chat/completions',
      headers,
      body: {
        model,
        messages: [
          { role: 'system', content: system },
          { role: 'user', content: user },
        ],
        response_format: schema && { type: 'json_schema', json_schema: { name: 'translations', strict: true, schema } },
        [outputField.value ?? 'max_tokens']: maxOutputTokens,
        reasoning_effort: effort.value,
        prompt_cache_options: caching.value,
        service_tier: flex ? 'flex' : undefined,
        // These servers sample freely by default, and hosted reasoning models refuse the field.
        temperature: isSelfHosted ? 0.2 : undefined,
      },
    }),
    read,
    batchProtocol: (http) => openaiBatches(http, headers),
  };
  return modelProvider(api, settings, env);
};
