import { parseJson, valueAt } from '../../core/json.ts';
import { malformedReply, quote, refusalIn, type Service } from '../kit/http/faults.ts';
import type { BatchApi, ProviderReply, ProviderRequest } from '../provider.ts';
import { ProviderError } from '../provider-error.ts';
import type { Chat } from './chat.ts';
import type { LanguageModel } from './language-model.ts';
import type { BatchProtocol, BatchResult } from './model-api.ts';

/** What all three services charge on their batch routes and flex tiers. */
export const HALF_PRICE = 0.5;

/** The results of a batch come as one reply. */
export const MAX_RESULTS_BYTES = 256 * 2 ** 20;

/** A language model's batch API: the same prompts as on the usual route, read by the same checks. */
export function modelBatchApi(protocol: BatchProtocol, model: LanguageModel, chat: Chat, service: Service): BatchApi {
  const nameOf = (label: string, index: number): string => `${label}-${index}`;

  function read(
    request: ProviderRequest,
    { status, json }: BatchResult,
    isFirstRefusal: boolean,
  ): ProviderReply | Error {
    const refusal = refusalIn(service, { status, headers: {}, body: JSON.stringify(json) ?? '' }, json, undefined);
    if (refusal) return chat.refused(refusal, isFirstRefusal);
    const prompt = model.listPrompt(request);
    try {
      return model.read(request, prompt, { json, allowance: chat.allowance(prompt), priceFactor: HALF_PRICE });
    } catch (error) {
      if (error instanceof ProviderError) return error;
      throw error;
    }
  }

  return {
    estimate: (request) => model.usageOf(request, model.listPrompt(request), HALF_PRICE),
    find: protocol.find,
    status: protocol.status,

    submit(label, requests, signal) {
      const bodies = requests.map((request, index) => ({
        name: nameOf(label, index),
        body: chat.requestFor(model.listPrompt(request), false).body,
      }));
      return protocol.submit(label, bodies, signal);
    },

    async collect(id, label, requests, signal) {
      const results = await protocol.results(id, signal);
      const byName = new Map(results.map((result) => [result.name, result]));
      // All requests had one form, so only one refusal may change it.
      const firstRefusal = results.find(({ status }) => status === 400);
      return requests.map((request, index) => {
        const result = byName.get(nameOf(label, index));
        return result && read(request, result, result === firstRefusal);
      });
    },
  };
}

export function batchRejected(service: Service, reason: unknown): ProviderError {
  const message = `${service.title} rejected the batch: ${quote(String(reason ?? 'no reason is given'), service)}.`;
  const hint = { option: 'batch', text: 'Translate less at a time, or leave out {option}.' };
  return new ProviderError('refused', message, { code: 'batch-rejected', hint });
}

export function parseJsonLines(text: string): unknown[] {
  return text.split('\n').flatMap((line) => parseJson(line) ?? []);
}

/** The id in a service's reply. It goes into later paths, so it may hold nothing that would change one. */
export function idAt(json: unknown, field: string, service: Service): string {
  const id = valueAt(json, field);
  if (typeof id === 'string' && /^(batches\/)?[\w-]+$/.test(id)) return id;
  throw malformedReply(service);
}
