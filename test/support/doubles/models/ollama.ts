// Ollama's chat route. It asks for a key, as the hosted service does.
import { type Accepted, type Call, type Double, KEY, type Reply, startDouble } from '../double.ts';
import { countTokens, type ModelOptions, runModel, saidBy } from './model.ts';

export const OLLAMA_MODEL = 'gemma3';

const refuse = (status: number, error: string): Reply => ({ status, body: { error } });

const FAULTS = {
  throttled: refuse(429, 'too many requests'),
  exhausted: refuse(429, 'you have reached your weekly usage limit'),
  unavailable: refuse(503, 'server busy, please try again.  maximum pending requests exceeded'),
  'too-large': refuse(400, 'the input length exceeds the context length'),
};

function accept({ url, headers, body }: Call, options: ModelOptions): Accepted | Reply {
  if (url.pathname !== '/api/chat') return { status: 404, body: '404 page not found' };
  if (headers.authorization !== `Bearer ${KEY}`) return refuse(401, 'unauthorized');
  const { model, messages, stream = true } = body;
  if (![OLLAMA_MODEL, 'gpt-oss'].includes(model)) return refuse(404, `model '${model}' not found`);
  if (stream) return refuse(501, 'this double does not stream');
  const { num_ctx: context = 4096, num_predict: allowance = Infinity } = body.options ?? {};
  const [system, user] = [saidBy('system', messages), saidBy('user', messages)];
  const room = Math.min(context, options.contextTokens ?? context) - countTokens(system + user);
  // The real server would drop the start of the prompt in silence, which no test could see.
  if (room <= 0) return body.truncate === false ? FAULTS['too-large'] : refuse(501, 'the prompt was truncated');
  if (body.think && model !== 'gpt-oss') return refuse(400, `"${model}" does not support thinking`);
  // gpt-oss ignores `true` and `false`.
  const reasoningTokens = model === 'gpt-oss' && body.think !== 'low' ? 5000 : 0;
  return runModel({ system, user, maxTokens: Math.min(allowance, room), reasoningTokens }, options, (completion) => ({
    model,
    message: { role: 'assistant', content: completion.text },
    done: true,
    done_reason: completion.cut ? 'length' : 'stop',
    prompt_eval_count: completion.inputTokens,
    eval_count: completion.outputTokens,
  }));
}

export function startOllama(options: ModelOptions = {}): Promise<Double> {
  const env = (url: string) => ({ WORDFERRY_PROVIDER: 'ollama', OLLAMA_API_KEY: KEY, OLLAMA_HOST: url });
  const info = { 'general.architecture': 'gemma3', 'gemma3.context_length': options.contextTokens ?? 131_072 };
  const route = ({ url }: Call) =>
    url.pathname === '/api/show' ? { status: 200, body: { model_info: info } } : undefined;
  return startDouble({ env, route, accept: (call) => accept(call, options), faults: FAULTS }, options);
}
