import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import type { CompletedPart, S3, S3ClientConfig } from '@aws-sdk/client-s3';
import { codeOf } from '../../core/errors.ts';
import { numberAt, valueAt } from '../../core/json.ts';
import { loadOptional } from '../../core/optional.ts';
import type { Environment } from '../../providers/provider.ts';
import type { BucketPath } from '../uri.ts';
import { type ObjectStore, PART_BYTES, type Refusal, SILENCE_MS, type Upload } from './object-store.ts';

const MAX_PARTS = 10_000;

/** Amazon S3, or the compatible store that `AWS_ENDPOINT_URL` names. */
export async function connectS3(env: Environment): Promise<ObjectStore> {
  // Its notice about later releases would land amid the command's output and the server's JSON logs.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
  const sdk = await loadOptional(() => import('@aws-sdk/client-s3'), 'An s3:// bucket', ['@aws-sdk/client-s3']);
  const config = configOf(env);
  const configured = new sdk.S3(config);
  // With no region in the environment or the profile, S3 redirects to the bucket's own.
  const s3 = await configured.config.region().then(
    () => configured,
    () => new sdk.S3({ ...config, region: 'us-east-1' }),
  );

  return {
    async open(path) {
      const { ContentLength: size = 0, ETag, ContentEncoding } = await s3.headObject(objectAt(path));
      async function read(start: number, end: number): Promise<Uint8Array> {
        const { Body } = await s3.getObject({ ...objectAt(path), IfMatch: ETag, Range: `bytes=${start}-${end - 1}` });
        return (await Body?.transformToByteArray()) ?? new Uint8Array();
      }
      return { size, read, contentEncoding: ContentEncoding };
    },
    async put(path, upload) {
      if (upload.size > PART_BYTES) return putInParts(s3, path, upload);
      await s3.putObject({
        ...objectAt(path),
        ...checked(await readFile(upload.file)),
        ContentType: upload.contentType,
      });
    },
    async page({ bucket, key }, token) {
      const page = await s3.listObjectsV2({ Bucket: bucket, Prefix: key, ContinuationToken: token });
      const keys = (page.Contents ?? []).map(({ Key = '', Size = 0 }) => ({ key: Key, size: Size }));
      return { keys, next: page.NextContinuationToken };
    },
    async delete(path) {
      await s3.deleteObject(objectAt(path));
    },
    refusalOf,
    signInAdvice: 'Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE.',
    close: () => s3.destroy(),
  };
}

function configOf(env: Environment): S3ClientConfig {
  const { AWS_ACCESS_KEY_ID: accessKeyId, AWS_SECRET_ACCESS_KEY: secretAccessKey } = env;
  const endpoint = env.AWS_ENDPOINT_URL_S3 || env.AWS_ENDPOINT_URL || undefined;
  return {
    endpoint,
    region: env.AWS_REGION || env.AWS_DEFAULT_REGION || undefined,
    profile: env.AWS_PROFILE || undefined,
    credentials:
      accessKeyId && secretAccessKey
        ? { accessKeyId, secretAccessKey, sessionToken: env.AWS_SESSION_TOKEN }
        : undefined,
    forcePathStyle: endpoint !== undefined && env.WORDFERRY_S3_ADDRESSING !== 'virtual',
    followRegionRedirects: true,
    maxAttempts: 1,
    // Many compatible stores refuse the newer checksums. All of them check Content-MD5.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
    requestHandler: { connectionTimeout: SILENCE_MS, socketTimeout: SILENCE_MS },
  };
}

function objectAt({ bucket, key }: BucketPath): { Bucket: string; Key: string } {
  return { Bucket: bucket, Key: key };
}

function checked(bytes: Uint8Array): { Body: Uint8Array; ContentMD5: string } {
  return { Body: bytes, ContentMD5: createHash('md5').update(bytes).digest('base64') };
}

async function putInParts(s3: S3, path: BucketPath, { file, size, contentType }: Upload): Promise<void> {
  const { UploadId } = await s3.createMultipartUpload({ ...objectAt(path), ContentType: contentType });
  const upload = { ...objectAt(path), UploadId };
  try {
    const Parts: CompletedPart[] = [];
    for await (const part of createReadStream(file, {
      highWaterMark: Math.max(PART_BYTES, Math.ceil(size / MAX_PARTS)),
    })) {
      const PartNumber = Parts.length + 1;
      const { ETag } = await s3.uploadPart({ ...upload, ...checked(part), PartNumber });
      Parts.push({ PartNumber, ETag });
    }
    await s3.completeMultipartUpload({ ...upload, MultipartUpload: { Parts } });
  } catch (error) {
    // The failure that led here matters more than one in cleaning up.
    await s3.abortMultipartUpload(upload).catch(() => undefined);
    throw error;
  }
}

function refusalOf(error: unknown): Refusal {
  if (!(error instanceof Error)) return {};
  const status = numberAt(error, '$metadata', 'httpStatusCode');
  // A reply to HEAD has no code, but the SDK has seen its date and will sign the next request by that clock.
  if (status === 403 && valueAt(error, '$metadata', 'clockSkewCorrected'))
    return { status, code: 'RequestTimeTooSkewed' };
  return {
    // S3 can fail to complete an upload after it has answered 200.
    status: status !== undefined && status < 300 ? 500 : status,
    code: codeOf(error) ?? error.name.replace(/^Unknown(?:Error)?$/, ''),
    signedOut: /^(?:CredentialsProviderError|TokenProviderError|ExpiredToken)$/.test(error.name),
  };
}
