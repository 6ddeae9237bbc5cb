import { afterAll, beforeAll, expect, test } from 'vitest';
import { startGcs } from './support/buckets/gcs.ts';
import { startS3 } from './support/buckets/s3.ts';
import { folder, wordferry } from './support/command.ts';
import { pseudoTranslate, startAzure } from './support/doubles/azure.ts';

let s3;
let gcs;
let azure;
let env;

beforeAll(async () => {
  [s3, gcs, azure] = await Promise.all([startS3(), startGcs(), startAzure()]);
  env = { ...s3.env, ...gcs.env, ...azure.env };
  await s3.createBucket('docs');
  gcs.createBucket('site');
  await s3.client.putObject({ Bucket: 'docs', Key: 'en/a.txt', Body: 'Good morning\n', ContentEncoding: 'utf-8' });
  await s3.client.putObject({ Bucket: 'docs', Key: 'en/deep/b.html', Body: '<p>Good night</p>' });
  await s3.client.putObject({ Bucket: 'docs', Key: 'en/logo.png', Body: 'not text' });
  await s3.client.putObject({ Bucket: 'docs', Key: 'packed.txt', Body: 'x', ContentEncoding: 'gzip' });
  await s3.client.putObject({ Bucket: 'docs', Key: 'brotli.txt', Body: 'x', ContentEncoding: 'br' });
});
afterAll(() => Promise.all([s3, gcs, azure].map((service) => service.close())));

const translate = (args, options = {}) => wordferry(['--from', 'en', ...args], { env, ...options });

test('translates a folder of S3 into S3', async () => {
  const run = await translate(['--to', 'es,fr', '-f', 's3://docs/en/', '-o', 's3://docs/{lang}/{path}']);
  expect(run.code, run.stderr).toBe(0);
  expect(run.stderr).not.toMatch(/\(node:\d+\)/);
  const page = await s3.client.getObject({ Bucket: 'docs', Key: 'fr/deep/b.html' });
  expect(await page.Body.transformToString()).toBe(`<p>${pseudoTranslate('Good night', 'fr')}</p>`);
  expect(page.ContentType).toBe('text/html; charset=utf-8');
  const { Contents } = await s3.client.listObjectsV2({ Bucket: 'docs', Prefix: 'es/' });
  expect(Contents.map(({ Key }) => Key)).toEqual(['es/a.txt', 'es/deep/b.html']);
});

test('takes a folder without its last slash', async () => {
  const run = await translate(['--to', 'de', '-f', 's3://docs/en/deep', '-o', 's3://docs/de/']);
  expect(run.code, run.stderr).toBe(0);
  expect((await s3.client.headObject({ Bucket: 'docs', Key: 'de/b.html' })).ContentLength).toBeGreaterThan(0);
});

test('translates from the disk into Cloud Storage, and from there to standard output', async () => {
  const cwd = folder({ 'a.txt': '12 {count}\n' });
  expect((await translate(['--to', 'es', '-f', 'a.txt', '-o', 'gs://site'], { cwd })).code).toBe(0);
  expect(await translate(['--to', 'es', '-f', 'gs://site/*.txt'])).toMatchObject({ code: 0, stdout: '12 {count}\n' });
});

test.each([
  ['s3://docs/gone.txt', {}, /s3:\/\/docs\/gone.txt: there is no such file/],
  ['s3://docs/packed.txt', {}, /gzip encoding. Upload it uncompressed/],
  ['s3://docs/brotli.txt', {}, /br encoding. Upload it uncompressed/],
  ['s3://docs/en/', { AWS_SECRET_ACCESS_KEY: 'mistyped-secret' }, /denied \(403 SignatureDoesNotMatch\)/],
  ['s3://docs/en/', { AWS_ACCESS_KEY_ID: '' }, /no usable credentials. Set AWS_ACCESS_KEY_ID/],
  ...['https://127.0.0.1:1', '127.0.0.1:1'].map((GOOGLE_STORAGE_ENDPOINT) => [
    'gs://site/a.txt',
    { GOOGLE_STORAGE_ENDPOINT, GOOGLE_APPLICATION_CREDENTIALS: 'gone.json' },
    /no usable credentials. Run `gcloud/,
  ]),
])('explains why %s cannot be read with %j', async (uri, changes, message) => {
  const run = await translate(['--to', 'es', '-f', uri], { env: { ...env, ...changes } });
  expect(run).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  expect(run.stderr).not.toMatch(/mistyped-secret|\n\s+at /);
});

test('refuses to write over an input', async () => {
  const run = await translate(['--to', 'es', '-f', 's3://docs/en/a.txt', '-o', 'S3://docs/en/{path}']);
  expect(run).toMatchObject({ code: 2, stderr: expect.stringContaining('is an input') });
});

test('fails where the output cannot be written', async () => {
  const run = await translate(['--to', 'es', '-f', 's3://docs/en/a.txt', '-o', 's3://no-such-bucket/a.txt']);
  expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining('its bucket does not exist') });
});
