import { sum } from '../../../core/collections.ts';
import { listAt, numberAt, valueAt } from '../../../core/json.ts';
import type { HttpClient } from '../../kit/http/client.ts';
import type { HttpHeaders } from '../../kit/http/faults.ts';
import { idAt, MAX_RESULTS_BYTES, parseJsonLines } from '../batch-api.ts';
import type { BatchProtocol, BatchResult } from '../model-api.ts';

const PATH = '/v1/messages/batches';
const FINISHED = ['succeeded', 'errored', 'canceled', 'expired'];
/** How far apart the service's time of creation and ours can be. */
const CLOCK_TOLERANCE_MS = 300_000;

/** An error in a result has a type and no status. */
const STATUSES = new Map<unknown, number>([
  ['invalid_request_error', 400],
  ['authentication_error', 401],
  ['billing_error', 402],
  ['permission_error', 403],
  ['not_found_error', 404],
  ['rate_limit_error', 429],
]);

const countOf = (batch: unknown, states: readonly string[]): number =>
  sum(states, (state) => numberAt(batch, 'request_counts', state) ?? 0);

function resultOf(line: unknown): BatchResult[] {
  const [name, result] = [String(valueAt(line, 'custom_id')), valueAt(line, 'result')];
  const type = valueAt(result, 'type');
  if (type === 'succeeded') return [{ name, status: 200, json: valueAt(result, 'message') }];
  if (type !== 'errored') return [];
  const json = valueAt(result, 'error');
  return [{ name, status: STATUSES.get(valueAt(json, 'error', 'type')) ?? 500, json }];
}

/** Anthropic's Message Batches. */
export function anthropicBatches(http: HttpClient, headers: HttpHeaders): BatchProtocol {
  return {
    async submit(_label, requests, signal) {
      const body = { requests: requests.map(({ name, body }) => ({ custom_id: name, params: body })) };
      return idAt((await http.json({ path: PATH, headers, body }, signal)).json, 'id', http.service);
    },

    // A batch has no label here. Taking another's by mistake is harmless, since no result would have one of our names.
    async find({ requests, createdAt }, signal) {
      const { json } = await http.json({ path: `${PATH}?limit=100`, headers }, signal);
      const distance = (batch: unknown): number =>
        Math.abs(Date.parse(String(valueAt(batch, 'created_at'))) - createdAt);
      const [nearest] = listAt(json, 'data')
        .filter(
          (batch) => countOf(batch, [...FINISHED, 'processing']) === requests && distance(batch) < CLOCK_TOLERANCE_MS,
        )
        .sort((a, b) => distance(a) - distance(b));
      return nearest === undefined ? undefined : idAt(nearest, 'id', http.service);
    },

    async status(id, signal) {
      const { json } = await http.json({ path: `${PATH}/${id}`, headers }, signal);
      return { ended: valueAt(json, 'processing_status') === 'ended', finished: countOf(json, FINISHED) };
    },

    // The batch's own `results_url` is not followed, so that the key goes only to the configured endpoint.
    async results(id, signal) {
      const request = { path: `${PATH}/${id}/results`, headers, maxReplyBytes: MAX_RESULTS_BYTES };
      return parseJsonLines((await http.success(request, signal)).body).flatMap(resultOf);
    },
  };
}
