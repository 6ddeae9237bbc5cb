// Anthropic's Messages and Message Batches.
import { type Accepted, type Call, type Double, KEY, type Reply, type Rules, startDouble } from '../double.ts';
import { BatchDesk, type DeskBatch, toJsonLines } from './batch-desk.ts';
import { isStrictSchema, type ModelOptions, runModel, saidBy } from './model.ts';

const MOST_OUTPUT_TOKENS = { 'claude-haiku-4-5': 64_000, 'claude-haiku-5-5': 128_000, 'claude-sonnet-5-5': 128_000 };

function refuse(status: number, type: string, message: string): Reply {
  return { status, body: { type: 'error', error: { type, message } } };
}

const invalid = (message: string) => refuse(400, 'invalid_request_error', message);

const FAULTS = {
  throttled: refuse(429, 'rate_limit_error', 'This request would exceed the rate limit of output tokens per minute.'),
  exhausted: invalid('Your credit balance is too low to access the Anthropic API.'),
  unavailable: refuse(500, 'api_error', 'Internal server error'),
  'too-large': invalid('prompt is too long: 1000001 tokens > 1000000 maximum'),
  refused: { status: 200, body: { type: 'message', role: 'assistant', content: [], stop_reason: 'refusal' } },
};

const isSignedIn = (headers: Call['headers']) =>
  headers['x-api-key'] === KEY || headers.authorization === `Bearer ${KEY}`;

function accept({ url, headers, body }: Call, options: ModelOptions): Accepted | Reply {
  if (url.pathname !== '/v1/messages') return refuse(404, 'not_found_error', 'Not found');
  if (!isSignedIn(headers)) return refuse(401, 'authentication_error', 'invalid x-api-key');
  if (!headers['anthropic-version']) return invalid('anthropic-version: header is required');
  const { model, messages, system = '', max_tokens: maxTokens, output_config: output } = body;
  if (!MOST_OUTPUT_TOKENS[model]) return refuse(404, 'not_found_error', `model: ${model}`);
  if (!(maxTokens <= MOST_OUTPUT_TOKENS[model])) return invalid('max_tokens: missing or too large');
  if (saidBy('system', messages)) return invalid('Use the top-level `system` parameter.');
  if ('temperature' in body) return invalid('`temperature` is not supported for this model.');
  if (output?.format && !isStrictSchema(output.format.schema)) return invalid('output_config.format: invalid schema');
  const efforts = model === 'claude-haiku-4-5' ? [] : ['low', 'medium', 'high', 'xhigh', 'max'];
  if (output?.effort && !efforts.includes(output.effort)) return invalid('This model does not support that effort.');
  const reasoningTokens = efforts.length > 0 && output?.effort !== 'low' ? 5000 : 0;
  const prompt = { system, user: saidBy('user', messages), maxTokens, reasoningTokens };
  return runModel(prompt, options, ({ text, cut, inputTokens, outputTokens }) => ({
    id: 'msg_double',
    type: 'message',
    role: 'assistant',
    model,
    content: [
      { type: 'thinking', thinking: '[{"id":1,"text":"a draft"}]', signature: 'double' },
      { type: 'text', text },
    ],
    stop_reason: cut ? 'max_tokens' : 'end_turn',
    usage: { input_tokens: inputTokens, output_tokens: outputTokens },
  }));
}

function batchRoutes(desk: BatchDesk): Rules['route'] {
  const PATH = '/v1/messages/batches';
  const resultOf = (reply?: Reply) => {
    if (!reply) return { type: 'expired' };
    return reply.status === 200 ? { type: 'succeeded', message: reply.body } : { type: 'errored', error: reply.body };
  };
  return async (call, serve) => {
    if (!call.url.pathname.startsWith(PATH)) return undefined;
    if (!isSignedIn(call.headers)) return refuse(401, 'authentication_error', 'invalid x-api-key');
    const view = ({ id, state, createdAt, requests, results }: DeskBatch) => {
      const count = (type: string) => results.filter(({ reply }) => resultOf(reply).type === type).length;
      const ended = {
        succeeded: count('succeeded'),
        errored: count('errored'),
        expired: count('expired'),
        canceled: 0,
      };
      return {
        id: `msgbatch_${id}`,
        type: 'message_batch',
        created_at: new Date(createdAt).toISOString(),
        processing_status: state === 'running' ? 'in_progress' : 'ended',
        request_counts: { ...ended, processing: requests.length - results.length },
        results_url: state === 'running' ? null : `http://${call.headers.host}${PATH}/msgbatch_${id}/results`,
      };
    };
    const [, id, wantsResults] = /msgbatch_(\d+)(\/results)?$/.exec(call.url.pathname) ?? [];
    if (id) {
      const submission = await desk.look(Number(id));
      const lines = submission.results.map(({ name, reply }) => ({ custom_id: name, result: resultOf(reply) }));
      return { status: 200, body: wantsResults ? toJsonLines(lines) : view(submission) };
    }
    if (call.method === 'GET') return { status: 200, body: { data: desk.submissions.map(view).reverse() } };
    const requests = call.body.requests.map(({ custom_id: name, params: body }) => ({ name, body }));
    if (!requests.every(({ name }) => /^[\w-]{1,64}$/.test(name))) return invalid('custom_id: invalid');
    return desk.accept('', requests, (body) => serve({ ...call, url: new URL('/v1/messages', call.url), body }), view);
  };
}

export function startAnthropic(options: ModelOptions = {}): Promise<Double> {
  const env = (url: string) => ({ WORDFERRY_PROVIDER: 'anthropic', ANTHROPIC_API_KEY: KEY, ANTHROPIC_BASE_URL: url });
  const route = batchRoutes(options.batches ?? new BatchDesk());
  return startDouble({ env, route, accept: (call) => accept(call, options), faults: FAULTS }, options);
}
