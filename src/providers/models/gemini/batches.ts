import { listAt, numberAt, valueAt } from '../../../core/json.ts';
import type { HttpClient } from '../../kit/http/client.ts';
import type { HttpHeaders } from '../../kit/http/faults.ts';
import { batchRejected, idAt, MAX_RESULTS_BYTES } from '../batch-api.ts';
import type { BatchProtocol, BatchResult } from '../model-api.ts';

const ENDED = /_(SUCCEEDED|FAILED|CANCELLED|EXPIRED)$/;

/** An error in a result has a gRPC code and no status. */
const STATUSES = new Map<unknown, number>([
  [3, 400],
  [5, 404],
  [7, 403],
  [8, 429],
]);

function resultOf(entry: unknown): BatchResult {
  const name = String(valueAt(entry, 'metadata', 'key'));
  const error = valueAt(entry, 'error');
  if (error) return { name, status: STATUSES.get(numberAt(error, 'code')) ?? 500, json: { error } };
  return { name, status: 200, json: valueAt(entry, 'response') };
}

/** The Gemini API's batch mode, with requests and results inline. A batch may then have 20 MB. */
export function geminiBatches(http: HttpClient, headers: HttpHeaders, modelPath: string): BatchProtocol {
  const { service } = http;
  const get = async (path: string, signal: AbortSignal): Promise<unknown> =>
    (await http.json({ path: `/v1beta/${path}`, headers, maxReplyBytes: MAX_RESULTS_BYTES }, signal)).json;

  return {
    async submit(label, requests, signal) {
      const inlined = requests.map(({ name, body }) => ({ request: body, metadata: { key: name } }));
      const body = { batch: { displayName: label, inputConfig: { requests: { requests: inlined } } } };
      const { json } = await http.json({ path: `${modelPath}:batchGenerateContent`, headers, body }, signal);
      return idAt(json, 'name', service);
    },

    async find({ label }, signal) {
      const batches = listAt(await get('batches?pageSize=100', signal), 'operations');
      const found = batches.find((batch) => valueAt(batch, 'metadata', 'displayName') === label);
      return found === undefined ? undefined : idAt(found, 'name', service);
    },

    async status(id, signal) {
      const batch = valueAt(await get(id, signal), 'metadata');
      // JSON carries 64-bit counts as strings.
      const count = (name: string): number => Number(valueAt(batch, 'batchStats', name) ?? 0);
      const finished = count('successfulRequestCount') + count('failedRequestCount');
      return { ended: ENDED.test(String(valueAt(batch, 'state'))), finished };
    },

    async results(id, signal) {
      const operation = await get(id, signal);
      if (String(valueAt(operation, 'metadata', 'state')).endsWith('_FAILED')) {
        throw batchRejected(service, valueAt(operation, 'error', 'message'));
      }
      return listAt(operation, 'metadata', 'output', 'inlinedResponses', 'inlinedResponses').map(resultOf);
    },
  };
}
