import { isIPv6 } from 'node:net';
import { numberAt, valueAt } from '../../core/json.ts';
import { Settings } from '../kit/settings.ts';
import type { ProviderFactory } from '../provider.ts';
import { type Completion, diagnoseModel, EFFORTS, joinText, type ModelApi, Negotiable } from './model-api.ts';
import { modelProvider } from './model-provider.ts';

function read(json: unknown): Completion | undefined {
  if (!valueAt(json, 'message')) return undefined;
  return {
    text: joinText([valueAt(json, 'message', 'content')]),
    ending: valueAt(json, 'done_reason') === 'length' ? 'cut' : 'whole',
    inputTokens: numberAt(json, 'prompt_eval_count'),
    outputTokens: numberAt(json, 'eval_count'),
  };
}

const HOST = /^(?<scheme>\w+:\/\/)?(?<host>\[.*?\]|[^:/]*)(?<port>:\d+)?(?<path>\/.*)?$/;
const EVERY_INTERFACE = ['', '0.0.0.0', '[::]'];

/** OLLAMA_HOST also tells the server where to listen, so it can be as bare as `0.0.0.0` or `:8080`. */
export function hostAsUrl(variable = ''): string {
  const typed = variable.replace(/^["'\s]+|["'\s]+$/g, '');
  const parts = HOST.exec(isIPv6(typed) ? `[${typed}]` : typed)?.groups;
  if (!typed || !parts) return typed;
  const { scheme, host = '', port = scheme ? '' : ':11434', path = '' } = parts;
  return `${scheme ?? 'http://'}${EVERY_INTERFACE.includes(host) ? '127.0.0.1' : host}${port}${path}`;
}

/** Through its own route: the OpenAI-compatible one cannot set the size of the context. */
export const ollama: ProviderFactory = (section, env) => {
  const settings = new Settings('ollama', section, { ...env, OLLAMA_HOST: hostAsUrl(env.OLLAMA_HOST) });
  const key = settings.text('key', 'OLLAMA_API_KEY');
  const model = settings.text('model');
  const headers = { authorization: key && `Bearer ${key}` };
  const endpoint = settings.endpoint('OLLAMA_HOST') ?? 'http://127.0.0.1:11434';
  // Ollama's hosted models are paid for by a plan, so their price is not known.
  const isHosted = new URL(endpoint).hostname === 'ollama.com' || /[:-]cloud$/.test(model ?? '');
  const effort = settings.choice('effort', EFFORTS) ?? 'none';
  // gpt-oss ignores `false`, and takes only a level. Other models take only `true` or `false`.
  let takesLevel = model?.includes('gpt-oss') ?? false;
  const thinks = new Negotiable(/think/, [true, false]);
  const think = (): string | boolean => (takesLevel ? effort.replace(/none|minimal/, 'low') : effort !== 'none');

  const api: ModelApi = {
    name: 'ollama',
    model,
    // A model's whole context would take far more memory than a request needs.
    contextTokens: 8192,
    prices: isHosted ? undefined : [0, 0],
    negotiables: [thinks],
    problem: model
      ? undefined
      : 'The ollama provider needs a model from `ollama list`. Name the provider as ollama:MODEL.',
    service: {
      title: 'Ollama',
      endpoint,
      secrets: [key],
      signInAdvice: 'Check the key in OLLAMA_API_KEY.',
      connectionAdvice: 'Start it with `ollama serve`, or set OLLAMA_HOST.',
      diagnose(refusal) {
        const lacksModel = refusal.status === 404 && refusal.message.includes('model');
        return lacksModel
          ? { kind: 'setup', advice: `Fetch it with \`ollama pull ${model}\`.` }
          : diagnoseModel(refusal);
      },
    },
    async inspect(http, signal) {
      const { json } = await http.json({ path: '/api/show', headers, body: { model } }, signal);
      const architecture = valueAt(json, 'model_info', 'general.architecture');
      takesLevel ||= architecture === 'gptoss';
      return numberAt(json, 'model_info', `${architecture}.context_length`);
    },
    ask: ({ system, user, schema, maxOutputTokens, contextTokens }) => ({
      path: '/api/chat',
      headers,
      body: {
        model,
        messages: [
          { role: 'system', content: system },
          { role: 'user', content: user },
        ],
        format: schema,
        stream: false,
        think: thinks.value ? think() : undefined,
        // Otherwise a prompt or a reply that overflows the context loses its start in silence.
        truncate: false,
        shift: false,
        options: { num_ctx: contextTokens, num_predict: maxOutputTokens, temperature: 0.2 },
      },
    }),
    read,
  };
  return modelProvider(api, settings, env);
};
