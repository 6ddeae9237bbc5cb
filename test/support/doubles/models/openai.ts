// OpenAI's Chat Completions and Batch API.
import { type Accepted, type Call, type Double, KEY, type Reply, type Rules, startDouble } from '../double.ts';
import { BatchDesk, type DeskBatch, toJsonLines } from './batch-desk.ts';
import { countTokens, isStrictSchema, type ModelOptions, runModel, saidBy } from './model.ts';

const MOST_OUTPUT_TOKENS = {
  'gpt-6-luna': 128_000,
  'gpt-5.4-mini': 128_000,
  'gpt-4o-mini': 16_384,
  deployment: 100_000,
  small: 2000,
};

/** `deployment` is a reasoning model under a name of its owner's choice, and `small` is on a compatible server. */
const EFFORTS = {
  'gpt-6-luna': ['none', 'low', 'medium', 'high'],
  'gpt-5.4-mini': ['none', 'low', 'medium', 'high'],
  deployment: ['low', 'medium', 'high'],
};
const REASONING_TOKENS = { none: 0, low: 20, medium: 5000, high: 9000 };

function refuse(status: number, code: string | null, message: string): Reply {
  return { status, body: { error: { message, type: 'invalid_request_error', param: null, code } } };
}

const FAULTS = {
  throttled: refuse(429, 'rate_limit_exceeded', 'Rate limit reached on tokens per min (TPM).'),
  exhausted: refuse(429, 'insufficient_quota', 'You exceeded your current quota.'),
  unavailable: refuse(503, null, 'The engine is currently overloaded.'),
  'too-large': refuse(400, 'context_length_exceeded', "This model's maximum context length is 128000 tokens."),
  refused: refuse(400, 'invalid_prompt', 'Your prompt was flagged as potentially violating our usage policy.'),
};

function accept({ url, headers, body }: Call, options: ModelOptions): Accepted | Reply {
  if (url.pathname !== '/v1/chat/completions') return refuse(404, 'unknown_url', 'Unknown request URL.');
  const key = headers.authorization?.replace('Bearer ', '');
  if (key !== KEY) return refuse(401, 'invalid_api_key', `Incorrect API key provided: ${key}.`);
  const { model, messages, response_format: format } = body;
  const most = MOST_OUTPUT_TOKENS[model];
  if (!most) return refuse(404, 'model_not_found', `The model \`${model}\` does not exist.`);
  if (body.max_tokens && model in EFFORTS) {
    return refuse(400, 'unsupported_parameter', "Use 'max_completion_tokens' instead of 'max_tokens'.");
  }
  const { reasoning_effort: effort, prompt_cache_options: caching } = body;
  if (effort && !EFFORTS[model]?.includes(effort)) {
    return refuse(400, 'unsupported_value', `'reasoning_effort' does not support '${effort}' with this model.`);
  }
  const chargesForCaching = model === 'gpt-6-luna';
  if (caching && !chargesForCaching)
    return refuse(400, 'unsupported_parameter', "Unsupported: 'prompt_cache_options'.");
  const maxTokens = body.max_completion_tokens ?? body.max_tokens ?? most;
  const { contextTokens = Infinity } = options;
  if (countTokens(JSON.stringify(messages)) + maxTokens > contextTokens) {
    return refuse(400, null, `This model's maximum context length is ${contextTokens} tokens.`);
  }
  if (maxTokens > most) {
    return refuse(
      400,
      'invalid_value',
      `max_tokens is too large. This model supports at most ${most} completion tokens.`,
    );
  }
  if (format?.json_schema?.strict && !(format.json_schema.name && isStrictSchema(format.json_schema.schema))) {
    return refuse(400, null, 'Invalid schema for response_format.');
  }
  const reasoningTokens = REASONING_TOKENS[effort ?? (model === 'gpt-6-luna' ? 'medium' : 'none')];
  const prompt = { system: saidBy('system', messages), user: saidBy('user', messages), maxTokens, reasoningTokens };
  return runModel(prompt, options, ({ text, cut, inputTokens, outputTokens }) => ({
    id: 'chatcmpl-double',
    object: 'chat.completion',
    model,
    choices: [
      {
        index: 0,
        message: { role: 'assistant', content: text, refusal: null },
        finish_reason: cut ? 'length' : 'stop',
      },
    ],
    usage: {
      prompt_tokens: inputTokens,
      completion_tokens: outputTokens,
      total_tokens: inputTokens + outputTokens,
      prompt_tokens_details: {
        cache_write_tokens: chargesForCaching && caching?.mode !== 'explicit' ? inputTokens : 0,
      },
    },
  }));
}

/** Files and batches. Results come in another order than their requests, and those that failed in a file of their own. */
function batchRoutes(desk: BatchDesk): Rules['route'] {
  const files: string[] = [];
  const keep = (lines: object[]) => (lines.length > 0 ? `file-${files.push(toJsonLines(lines)) - 1}` : null);
  const view = ({ id, label, results, requests, state }: DeskBatch) => {
    const lines = results.map(({ name, reply }) => ({
      custom_id: name,
      response: reply ? { status_code: reply.status, body: reply.body } : null,
      error: reply ? null : { code: 'batch_expired', message: 'This request could not be executed in time.' },
    }));
    const [good, bad] = [true, false].map((ok) => lines.filter((line) => (line.response?.status_code === 200) === ok));
    return {
      id: `batch_${id}`,
      object: 'batch',
      status: { running: 'in_progress', complete: 'completed', expired: 'expired', failed: 'failed' }[state],
      errors:
        state === 'failed'
          ? { data: [{ code: 'token_limit_exceeded', message: 'Enqueued token limit reached.' }] }
          : null,
      metadata: { wordferry: label },
      request_counts: { total: requests.length, completed: good.length, failed: bad.length },
      output_file_id: keep(good),
      error_file_id: keep(bad),
    };
  };
  return async (call, serve) => {
    const [, kind, id] = /^\/v1\/(files|batches)(?:\/\w+[-_](\d+)(?:\/content)?)?$/.exec(call.url.pathname) ?? [];
    if (!kind) return undefined;
    if (call.headers.authorization !== `Bearer ${KEY}`) return refuse(401, 'invalid_api_key', 'Incorrect API key.');
    if (kind === 'files' && id)
      return { status: 200, body: files[id], headers: { 'content-type': 'application/octet-stream' } };
    if (kind === 'files') {
      const form = await new Response(call.raw, {
        headers: { 'content-type': call.headers['content-type'] },
      }).formData();
      if (form.get('purpose') !== 'batch') return refuse(400, null, 'Invalid purpose.');
      return { status: 200, body: { id: `file-${files.push(await (form.get('file') as File).text()) - 1}` } };
    }
    if (id) return { status: 200, body: view(await desk.look(Number(id))) };
    if (call.method === 'GET') return { status: 200, body: { data: desk.submissions.map(view).reverse() } };
    const { input_file_id: file, endpoint, completion_window: window, metadata } = call.body;
    const lines = files[file.slice(5)]
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    if (
      window !== '24h' ||
      lines.some(({ url, method, body }) => url !== endpoint || method !== 'POST' || body.service_tier)
    ) {
      return refuse(400, null, 'Invalid batch.');
    }
    const requests = lines.map(({ custom_id: name, body }) => ({ name, body }));
    return desk.accept(
      metadata?.wordferry,
      requests,
      (body) => serve({ ...call, url: new URL(endpoint, call.url), body }),
      view,
    );
  };
}

export function startOpenai(options: ModelOptions = {}): Promise<Double> {
  const env = (url: string) => ({ WORDFERRY_PROVIDER: 'openai', OPENAI_API_KEY: KEY, OPENAI_BASE_URL: `${url}/v1` });
  const batches = batchRoutes(options.batches ?? new BatchDesk());
  const models = { data: [{ id: 'small', owned_by: 'vllm', max_model_len: options.contextTokens }] };
  const listing = options.tellsContext ? { status: 200, body: models } : { status: 404, body: '' };
  const route: Rules['route'] = (call, serve) => (call.url.pathname === '/v1/models' ? listing : batches(call, serve));
  return startDouble({ env, route, accept: (call) => accept(call, options), faults: FAULTS }, options);
}
