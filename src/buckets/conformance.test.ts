import { randomBytes } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { startFaultyProxy } from '../../test/support/buckets/faulty-proxy.ts';
import { startGcs } from '../../test/support/buckets/gcs.ts';
import { startS3 } from '../../test/support/buckets/s3.ts';
import { folder } from '../../test/support/command.ts';
import { openBuckets } from './buckets.ts';
import { PART_BYTES } from './cloud/object-store.ts';

vi.mock('./cloud/object-store.ts', async (original) => ({ ...(await original()), SILENCE_MS: 3000 }));

const s3Error = (status, code) => ({ status, body: `<Error><Code>${code}</Code></Error>` });
const gcsError = (code, reason) => ({
  status: code,
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify({ error: { code, message: reason, errors: [{ reason }] } }),
});

const PASSING_FAULTS = {
  s3: { 'a conflict': s3Error(409, 'OperationAborted'), 'a lost upload': s3Error(404, 'NoSuchUpload') },
  gs: { 'a rate limit': gcsError(403, 'rateLimitExceeded'), 'a lost upload': gcsError(410, 'gone') },
};

function startFolder() {
  const root = folder();
  return { folder: root, createBucket: (name) => mkdirSync(join(root, name)), close() {} };
}

describe.each([
  { name: 'a local folder', scheme: 'gs', start: startFolder },
  { name: 'S3', scheme: 's3', start: startS3, endpoint: 'AWS_ENDPOINT_URL' },
  { name: 'Cloud Storage', scheme: 'gs', start: startGcs, endpoint: 'GOOGLE_STORAGE_ENDPOINT' },
])('$name', ({ scheme, start, endpoint }) => {
  let service;
  let proxy;
  let buckets;
  let bucket;
  let made = 0;

  beforeAll(async () => {
    service = await start();
    proxy = await startFaultyProxy(service.url);
    buckets = openBuckets({ folder: service.folder, env: { ...service.env, [endpoint]: proxy.url } });
  });
  beforeEach(async () => {
    bucket = `bucket-${++made}`;
    await service.createBucket(bucket);
  });
  afterEach(() => {
    proxy.fault = () => undefined;
  });
  afterAll(async () => {
    buckets.close();
    proxy.close();
    await service.close();
  });

  const uri = (key) => `${scheme}://${bucket}/${key}`;
  const read = async (key) => Buffer.from(await (await buckets.input(uri(key))).bytes());

  async function write(key, ...chunks) {
    const output = buckets.output(uri(key));
    for (const chunk of chunks) await output.write(Buffer.from(chunk));
    await output.commit();
  }

  async function keys(inputs = buckets.list(uri(''))) {
    const found = [];
    for await (const { name } of inputs) found.push(name.slice(uri('').length));
    return found;
  }

  test('gives back what was written, with its size', async () => {
    await write('a/b.txt', 'Grüße, ', 'Welt');
    await write('empty.txt');
    await write('one.txt', 'x');
    expect(await buckets.input(uri('a/b.txt'))).toMatchObject({ name: uri('a/b.txt'), size: 13 });
    expect((await Promise.all(['a/b.txt', 'empty.txt', 'one.txt'].map(read))).map(String)).toEqual([
      'Grüße, Welt',
      '',
      'x',
    ]);
  });

  test('streams a large file', async () => {
    const bytes = randomBytes(PART_BYTES + 1234);
    await write('large.bin', bytes);
    const chunks = [];
    for await (const chunk of (await buckets.input(uri('large.bin'))).chunks()) chunks.push(chunk);
    expect(chunks.length).toBeGreaterThan(1);
    expect(Buffer.concat(chunks).equals(bytes)).toBe(true);
  });

  test('takes every name literally', async () => {
    const names = [
      ' a ',
      '007',
      '100%.txt',
      ':a',
      'a b+c.txt',
      'a%2Fb.txt',
      'q?x=1&y#z.txt',
      'x<y>&"z".txt',
      '翻訳/é😀.txt',
    ];
    for (const name of names) await write(name, name);
    expect(await keys()).toEqual(names);
    for (const name of names) expect(String(await read(name))).toBe(name);
  });

  test('shows nothing before the commit, and nothing after a discard', async () => {
    await write('old.txt', 'old');
    const outputs = ['old.txt', 'new.txt'].map((key) => buckets.output(uri(key)));
    for (const output of outputs) await output.write(Buffer.from('new')).then(output.end);
    expect([await keys(), String(await read('old.txt'))]).toEqual([['old.txt'], 'old']);
    await outputs[1].discard();
    await outputs[0].commit();
    expect([await keys(), String(await read('old.txt'))]).toEqual([['old.txt'], 'new']);
  });

  test('lists by prefix, in the order of bytes, over several pages', async () => {
    const many = Array.from({ length: 45 }, (_, index) => `in/n${String(index).padStart(2, '0')}`);
    const all = ['in-x', 'in/a.txt', 'in/a/b.txt', ...many, 'in0', 'out/c'];
    await Promise.all(all.map((key) => write(key, 'x')));
    expect(await keys()).toEqual(all);
    expect(await keys(buckets.list(uri('in/n')))).toEqual(many);
    expect(await keys(buckets.list(uri('none/')))).toEqual([]);
  });

  test('matches wildcards, and a name that only looks like one', async () => {
    for (const key of ['a.txt', 'b.md', 'd/c.txt', 'd/e/f.txt', 'r [1].txt']) await write(key, 'x');
    const match = (pattern) => keys(buckets.match(uri(pattern)));
    expect(await match('*.txt')).toEqual(['a.txt', 'r [1].txt']);
    expect(await match('d/**')).toEqual(['d/c.txt', 'd/e/f.txt']);
    expect(await match('**/[a-c].???')).toEqual(['a.txt', 'd/c.txt']);
    expect(await match('r [1].txt')).toEqual(['r [1].txt']);
    expect(await match('*.pdf')).toEqual([]);
  });

  test('deletes a file, and counts a missing one as deleted', async () => {
    await write('a.txt', 'x');
    await buckets.delete(uri('a.txt'));
    await buckets.delete(uri('a.txt'));
    expect(await keys()).toEqual([]);
  });

  test('names a file or a bucket that is not there', async () => {
    await expect(read('gone.txt')).rejects.toMatchObject({ fault: 'not-found', place: { file: uri('gone.txt') } });
    bucket = 'no-such-bucket';
    for (const attempt of [() => read('a'), () => write('a', 'x'), () => keys()]) {
      await expect(attempt()).rejects.toMatchObject({ fault: 'not-found' });
    }
  });

  test.each(['../other/a.txt', 'a/../../b', 'a/./b', 'a\\..\\b', 'a\0b', 'folder/'])(
    'refuses the path %j',
    async (key) => {
      await expect(read(key)).rejects.toMatchObject({ fault: 'invalid' });
      await expect(write(key, 'x')).rejects.toMatchObject({ fault: 'invalid' });
    },
  );

  // A folder has no network to fail.
  describe.runIf(endpoint)('when the service fails', () => {
    test.each([503, 429, 'reset'])('rides out a passing %s', async (fault) => {
      const once = () => {
        const faults = [fault];
        proxy.fault = () => faults.pop();
      };
      once();
      await write('a.txt', 'whole');
      once();
      expect(await keys()).toEqual(['a.txt']);
      once();
      expect(String(await read('a.txt'))).toBe('whole');
    });

    const uploadFaults = { ...PASSING_FAULTS[scheme], 'a 503': 503, silence: 'hang' };
    test.each(Object.entries(uploadFaults))('begins a large upload again after %s', async (_, fault) => {
      const faults = [fault];
      proxy.fault = ({ method }) => method === 'PUT' && faults.pop();
      await write('large.bin', Buffer.alloc(PART_BYTES + 1));
      expect([faults, (await buckets.input(uri('large.bin'))).size]).toEqual([[], PART_BYTES + 1]);
    });

    test.each([3, 2 ** 21])('keeps the old file while uploads of %i bytes arrive damaged', async (size) => {
      await write('a.txt', 'old');
      proxy.fault = ({ method }) => (method === 'PUT' || method === 'POST') && 'garble';
      await expect(write('a.txt', 'new'.padEnd(size))).rejects.toMatchObject({ fault: 'unavailable' });
      expect(String(await read('a.txt'))).toBe('old');
    });

    test.each(['cut', 'stall'])('reads again after a %s in the body', async (fault) => {
      await write('a.txt', 'whole');
      const faults = [fault];
      proxy.fault = ({ headers }) => headers.range && faults.pop();
      expect(String(await read('a.txt'))).toBe('whole');
      expect(faults).toEqual([]);
    });

    test.each([
      [403, 'denied'],
      [507, 'full'],
      [500, 'unavailable'],
    ])('reports %i as %s, and keeps the old file', async (status, fault) => {
      await write('a.txt', 'old');
      proxy.fault = ({ method }) => method !== 'GET' && method !== 'HEAD' && status;
      await expect(write('a.txt', 'new')).rejects.toMatchObject({
        fault,
        message: expect.stringContaining(uri('a.txt')),
      });
      expect(String(await read('a.txt'))).toBe('old');
    });

    test('never joins two versions of a file', async () => {
      await write('large.bin', Buffer.alloc(PART_BYTES + 1));
      const chunks = (await buckets.input(uri('large.bin'))).chunks()[Symbol.asyncIterator]();
      await chunks.next();
      await write('large.bin', Buffer.alloc(PART_BYTES + 1, 1));
      await expect(chunks.next()).rejects.toMatchObject({ fault: 'not-found' });
    });

    test.runIf(scheme === 's3')("signs by the service's clock once it was refused for its own", async () => {
      await write('a.txt', 'whole');
      const faults = [{ status: 403, headers: { date: new Date(Date.now() + 600_000).toUTCString() } }];
      proxy.fault = () => faults.pop();
      expect(String(await read('a.txt'))).toBe('whole');
    });

    test.runIf(scheme === 's3')('says that an archived object must be restored', async () => {
      await write('a.txt', 'cold');
      proxy.fault = ({ method }) => method === 'GET' && s3Error(403, 'InvalidObjectState');
      await expect(read('a.txt')).rejects.toThrow(/archived.*Restore it/);
    });

    test.runIf(scheme === 's3')('leaves no parts of a failed upload to be paid for', async () => {
      proxy.fault = ({ url }) => url.includes('partNumber=2') && 403;
      await expect(write('large.bin', Buffer.alloc(PART_BYTES + 1))).rejects.toMatchObject({ fault: 'denied' });
      expect((await service.client.listMultipartUploads({ Bucket: bucket })).Uploads).toBeUndefined();
      expect(await keys()).toEqual([]);
    });
  });
});
