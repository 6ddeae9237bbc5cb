// The Gemini API's generateContent and batch mode.
import { type Accepted, type Call, type Double, KEY, type Reply, type Rules, startDouble } from '../double.ts';
import { BAD_KEY, googleError, invalid } from '../google.ts';
import { BatchDesk, type DeskBatch } from './batch-desk.ts';
import { type ModelOptions, runModel } from './model.ts';

const MOST_OUTPUT_TOKENS = 65_536;

/** Both quotas get the same status and words. */
function overQuota(quotaId: string): Reply {
  const details = [{ '@type': 'type.googleapis.com/google.rpc.QuotaFailure', violations: [{ quotaId }] }];
  return googleError(429, 'You exceeded your current quota.', { status: 'RESOURCE_EXHAUSTED', details });
}

const FAULTS = {
  throttled: overQuota('GenerateRequestsPerMinutePerProjectPerModel'),
  exhausted: overQuota('GenerateRequestsPerDayPerProjectPerModel'),
  unavailable: googleError(503, 'The model is overloaded.', { status: 'UNAVAILABLE' }),
  'too-large': invalid('The input token count exceeds the maximum number of tokens allowed.'),
  refused: { status: 200, body: { promptFeedback: { blockReason: 'PROHIBITED_CONTENT' } } },
};

const textOf = (content) => content?.parts.map(({ text }) => text).join('') ?? '';

function accept({ url, headers, body }: Call, options: ModelOptions): Accepted | Reply {
  if (headers['x-goog-api-key'] !== KEY) return BAD_KEY;
  if (!/^\/v1beta\/models\/gemini-[\w.-]+:generateContent$/.test(url.pathname)) {
    return googleError(404, 'The model is not found for API version v1beta.', { status: 'NOT_FOUND' });
  }
  const { maxOutputTokens = MOST_OUTPUT_TOKENS, responseJsonSchema, responseMimeType } = body.generationConfig ?? {};
  if (maxOutputTokens > MOST_OUTPUT_TOKENS) return invalid('maxOutputTokens is out of range.');
  if (responseJsonSchema && responseMimeType !== 'application/json') return invalid('A schema needs a MIME type.');
  const { thinkingLevel, thinkingBudget } = body.generationConfig?.thinkingConfig ?? {};
  if (thinkingLevel && (thinkingBudget !== undefined || url.pathname.includes('gemini-2.5'))) {
    return invalid('Thinking level is not supported for this model.');
  }
  const prompt = { system: textOf(body.systemInstruction), user: textOf(body.contents[0]), maxTokens: maxOutputTokens };
  return runModel(prompt, options, ({ text, cut, inputTokens, outputTokens }) => ({
    candidates: [
      {
        content: { role: 'model', parts: [{ text }, { text: '[{"id":1,"text":"a draft"}]', thought: true }] },
        finishReason: cut ? 'MAX_TOKENS' : 'STOP',
      },
    ],
    usageMetadata: { promptTokenCount: inputTokens, candidatesTokenCount: outputTokens - 1, thoughtsTokenCount: 1 },
  }));
}

function batchRoutes(desk: BatchDesk): Rules['route'] {
  const entryOf = ({ name, reply }) => ({
    metadata: { key: name },
    ...(reply.status === 200
      ? { response: reply.body }
      : { error: { ...reply.body.error, code: reply.status === 400 ? 3 : 13 } }),
  });
  const view = ({ id, label, state, results }: DeskBatch) => {
    const inlinedResponses = results.filter(({ reply }) => reply).map(entryOf);
    return {
      name: `batches/b${id}`,
      error: state === 'failed' ? { code: 8, message: 'Enqueued token limit reached.' } : undefined,
      metadata: {
        displayName: label,
        state: `BATCH_STATE_${{ running: 'RUNNING', complete: 'SUCCEEDED', expired: 'EXPIRED', failed: 'FAILED' }[state]}`,
        batchStats: { successfulRequestCount: String(inlinedResponses.length) },
        output: state === 'running' ? undefined : { inlinedResponses: { inlinedResponses } },
      },
    };
  };
  return async (call, serve) => {
    const { pathname } = call.url;
    if (!/batch/i.test(pathname)) return undefined;
    if (call.headers['x-goog-api-key'] !== KEY) return BAD_KEY;
    if (pathname === '/v1beta/batches') return { status: 200, body: { operations: desk.submissions.map(view) } };
    if (call.method === 'GET') return { status: 200, body: view(await desk.look(Number(/\d+$/.exec(pathname)))) };
    if (call.raw.length > 20_000_000) return invalid('Request payload size exceeds the limit.');
    const { displayName, inputConfig } = call.body.batch;
    const requests = inputConfig.requests.requests.map(({ request, metadata }) => ({
      name: metadata.key,
      body: request,
    }));
    const url = new URL(pathname.replace(':batchG', ':g'), call.url);
    return desk.accept(displayName, requests, (body) => serve({ ...call, url, body }), view);
  };
}

export function startGemini(options: ModelOptions = {}): Promise<Double> {
  const env = (url: string) => ({ WORDFERRY_PROVIDER: 'gemini', GEMINI_API_KEY: KEY, GOOGLE_GEMINI_BASE_URL: url });
  const route = batchRoutes(options.batches ?? new BatchDesk());
  return startDouble({ env, route, accept: (call) => accept(call, options), faults: FAULTS }, options);
}
