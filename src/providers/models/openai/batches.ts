import { listAt, numberAt, valueAt } from '../../../core/json.ts';
import type { HttpClient } from '../../kit/http/client.ts';
import type { HttpHeaders } from '../../kit/http/faults.ts';
import { batchRejected, idAt, MAX_RESULTS_BYTES, parseJsonLines } from '../batch-api.ts';
import type { BatchProtocol, BatchResult } from '../model-api.ts';

const ROUTE = '/v1/chat/completions';
const ENDED: readonly unknown[] = ['completed', 'expired', 'failed', 'cancelled'];
/** Uploaded texts are deleted after three days. A batch ends within one. */
const INPUT_LIFE_SECONDS = 3 * 86_400;

/** OpenAI's Batch API: the requests go up as a file of JSON lines, and the results come back as two. */
export function openaiBatches(http: HttpClient, headers: HttpHeaders): BatchProtocol {
  const { service } = http;
  const get = async (path: string, signal: AbortSignal): Promise<unknown> =>
    (await http.json({ path, headers }, signal)).json;

  async function upload(name: string, text: string, signal: AbortSignal): Promise<string> {
    const form = new FormData();
    form.set('purpose', 'batch');
    form.set('expires_after[anchor]', 'created_at');
    form.set('expires_after[seconds]', String(INPUT_LIFE_SECONDS));
    form.set('file', new Blob([text]), name);
    const encoded = new Response(form);
    const formHeaders = { ...headers, 'content-type': encoded.headers.get('content-type') ?? undefined };
    const body = new Uint8Array(await encoded.arrayBuffer());
    return idAt((await http.json({ path: '/files', headers: formHeaders, body }, signal)).json, 'id', service);
  }

  async function download(batch: unknown, field: string, signal: AbortSignal): Promise<BatchResult[]> {
    if (!valueAt(batch, field)) return [];
    const path = `/files/${idAt(batch, field, service)}/content`;
    const { body } = await http.success({ path, headers, maxReplyBytes: MAX_RESULTS_BYTES }, signal);
    return parseJsonLines(body).flatMap((line) => {
      const status = numberAt(line, 'response', 'status_code');
      // A request that expired has an error and no response.
      return status
        ? { name: String(valueAt(line, 'custom_id')), status, json: valueAt(line, 'response', 'body') }
        : [];
    });
  }

  return {
    async submit(label, requests, signal) {
      const lines = requests.map(({ name, body }) =>
        JSON.stringify({ custom_id: name, method: 'POST', url: ROUTE, body }),
      );
      const file = await upload(`${label}.jsonl`, `${lines.join('\n')}\n`, signal);
      const body = { input_file_id: file, endpoint: ROUTE, completion_window: '24h', metadata: { wordferry: label } };
      return idAt((await http.json({ path: '/batches', headers, body }, signal)).json, 'id', service);
    },

    async find({ label }, signal) {
      const batches = listAt(await get('/batches?limit=100', signal), 'data');
      const found = batches.find((batch) => valueAt(batch, 'metadata', 'wordferry') === label);
      return found === undefined ? undefined : idAt(found, 'id', service);
    },

    async status(id, signal) {
      const batch = await get(`/batches/${id}`, signal);
      const count = (name: string): number => numberAt(batch, 'request_counts', name) ?? 0;
      return { ended: ENDED.includes(valueAt(batch, 'status')), finished: count('completed') + count('failed') };
    },

    async results(id, signal) {
      const batch = await get(`/batches/${id}`, signal);
      if (valueAt(batch, 'status') === 'failed') {
        throw batchRejected(service, valueAt(batch, 'errors', 'data', 0, 'message'));
      }
      return [
        ...(await download(batch, 'output_file_id', signal)),
        ...(await download(batch, 'error_file_id', signal)),
      ];
    },
  };
}
