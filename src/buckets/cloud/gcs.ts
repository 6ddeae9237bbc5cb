import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { addAbortSignal, type Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import type { File } from '@google-cloud/storage';
import { codeOf } from '../../core/errors.ts';
import { numberAt, valueAt } from '../../core/json.ts';
import { loadOptional } from '../../core/optional.ts';
import type { Environment } from '../../providers/provider.ts';
import type { BucketPath } from '../uri.ts';
import { type ObjectStore, type Refusal, SILENCE_MS } from './object-store.ts';

/** The SDK's timeout is for the whole of a simple upload, so one that could be slow is made resumable. */
const LARGEST_SIMPLE_UPLOAD = 2 ** 20;

/** Google Cloud Storage, with Application Default Credentials. */
export async function connectGcs(env: Environment): Promise<ObjectStore> {
  const sdk = await loadOptional(() => import('@google-cloud/storage'), 'A gs:// bucket', ['@google-cloud/storage@7']);
  const apiEndpoint = env.GOOGLE_STORAGE_ENDPOINT || undefined;
  const storage = new sdk.Storage({
    apiEndpoint,
    // A token never travels in clear. An endpoint without a scheme gets https.
    useAuthWithCustomEndpoint: apiEndpoint !== undefined && !/^http:/i.test(apiEndpoint),
    keyFilename: env.GOOGLE_APPLICATION_CREDENTIALS || undefined,
    projectId: env.GOOGLE_CLOUD_PROJECT || undefined,
    retryOptions: { autoRetry: false },
    timeout: SILENCE_MS,
  });
  const fileAt = ({ bucket, key }: BucketPath, generation?: string | number): File =>
    storage.bucket(bucket).file(key, { generation });

  return {
    async open(path) {
      const [{ size, generation, contentEncoding }] = await fileAt(path).getMetadata();
      const read = (start: number, end: number): Promise<Uint8Array> =>
        unlessSilent(fileAt(path, generation).createReadStream({ start, end: end - 1, decompress: false }), buffer);
      return { size: Number(size), read, contentEncoding };
    },
    async put(path, { file, size, contentType }) {
      // Told the digest, the service refuses a damaged upload. The SDK's own check comes after the old file is replaced.
      const metadata = { contentType, md5Hash: await md5Of(file) };
      const options = { metadata, validation: false, resumable: size > LARGEST_SIMPLE_UPLOAD };
      const upload = fileAt(path).createWriteStream(options);
      await unlessSilent(createReadStream(file), (chunks, signal) => pipeline(chunks, upload, { signal }));
    },
    async page({ bucket, key }, pageToken) {
      const [files, next] = await storage.bucket(bucket).getFiles({ prefix: key, pageToken, autoPaginate: false });
      const keys = files.map(({ name, metadata }) => ({ key: name, size: Number(metadata.size) }));
      return { keys, next: next ? (next as { pageToken?: string }).pageToken : undefined };
    },
    async delete(path) {
      await fileAt(path).delete();
    },
    refusalOf,
    signInAdvice: 'Run `gcloud auth application-default login`, or set GOOGLE_APPLICATION_CREDENTIALS.',
  };
}

async function md5Of(file: string): Promise<string> {
  const hash = createHash('md5');
  for await (const chunk of createReadStream(file)) hash.update(chunk);
  return hash.digest('base64');
}

/** The SDK's timeout covers neither a download's body nor a resumable upload. */
async function unlessSilent<Result>(
  source: Readable,
  consume: (chunks: AsyncIterable<Uint8Array>, signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const silence = new AbortController();
  const timer = setTimeout(() => silence.abort(), SILENCE_MS);
  async function* chunks(): AsyncIterable<Uint8Array> {
    for await (const chunk of addAbortSignal(silence.signal, source)) {
      timer.refresh();
      yield chunk;
    }
  }
  try {
    return await consume(chunks(), silence.signal);
  } finally {
    clearTimeout(timer);
    source.destroy();
  }
}

function refusalOf(error: unknown): Refusal {
  const status = numberAt(error, 'code') ?? numberAt(error, 'status') ?? numberAt(error, 'response', 'status');
  // A resumable upload fails with the service's JSON, which is no Error.
  const message = String(valueAt(error, 'message'));
  const reason = /match calculated MD5/.test(message) ? 'BadDigest' : valueAt(error, 'errors', 0, 'reason');
  const isBadKeyFile = error instanceof SyntaxError || codeOf(error) === 'ENOENT';
  return {
    status,
    code: typeof reason === 'string' ? reason : codeOf(error),
    signedOut:
      isBadKeyFile || /default credentials|credential file|invalid_grant|client_email|private_key/.test(message),
  };
}
