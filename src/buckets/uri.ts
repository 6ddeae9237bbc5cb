import { StorageError } from '../files/storage-error.ts';

/** `store` is a server's own database, which holds the web page's files. No user can name it. */
export type Scheme = 'gs' | 's3' | 'store';

/** A file in a bucket, or a prefix of files. The key is literal: nothing in it is percent-decoded. */
export interface BucketPath {
  readonly scheme: Scheme;
  readonly bucket: string;
  readonly key: string;
}

const URI = /^(gs|s3|store):\/\/([^/]*)\/?(.*)$/is;
const BUCKET_NAME = /^[a-z\d](?:[\w.-]{0,220}[a-z\d])?$/i;
const MAX_KEY_BYTES = 1024;

export function isBucketUri(text: string): boolean {
  return /^(?:gs|s3):\/\//i.test(text);
}

/** Refuses whatever a file system or a URL parser could resolve to a place outside the bucket. */
export function parseUri(uri: string): BucketPath {
  const [, scheme, bucket = '', key = ''] = URI.exec(uri) ?? [];
  const refuse = (reason: string): never => {
    throw new StorageError(uri, 'invalid', reason);
  };
  if (!scheme) return refuse('this is not a bucket URI. Write it as gs://BUCKET/PATH or s3://BUCKET/PATH.');
  if (!BUCKET_NAME.test(bucket)) {
    refuse('a bucket\'s name is letters and digits, with ".", "_" or "-" between them. Check the name.');
  }
  if (key.split(/[/\\]/).some((part) => part === '.' || part === '..')) {
    refuse('a path in a bucket cannot hold "." or "..". Give the full path.');
  }
  if (/[\p{Cc}\p{Cs}]/u.test(key)) refuse('the path holds a control character or broken Unicode. Rename the file.');
  if (Buffer.byteLength(key) > MAX_KEY_BYTES) refuse(`the path is over ${MAX_KEY_BYTES} bytes long. Shorten it.`);
  return { scheme: scheme.toLowerCase() as Scheme, bucket, key };
}

export function formatUri({ scheme, bucket, key }: BucketPath): string {
  return `${scheme}://${bucket}/${key}`;
}
