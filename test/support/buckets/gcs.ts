// The part of Cloud Storage's JSON API that Wordferry uses, held to its documented rules.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { CRC32C } from '@google-cloud/storage';

const PAGE = 20;
const ROUTE = /^(\/upload)?\/storage\/v1\/b\/([^/]+)\/o(?:\/([^/]+))?$/;

const failure = (code, reason, message = reason) => ({
  status: code,
  body: { error: { code, message, errors: [{ reason }] } },
});

function crc32c(bytes) {
  const sum = new CRC32C();
  sum.update(bytes);
  return sum.toString();
}

export async function startGcs() {
  const buckets = new Map();
  const sessions = [];
  let generations = 0;

  function store(objects, metadata, bytes) {
    const md5Hash = createHash('md5').update(bytes).digest('base64');
    if ((metadata.md5Hash ?? md5Hash) !== md5Hash) {
      return failure(400, 'invalid', `Provided MD5 hash "${metadata.md5Hash}" doesn't match calculated MD5 hash.`);
    }
    const resource = {
      ...metadata,
      size: String(bytes.length),
      generation: String(++generations),
      crc32c: crc32c(bytes),
    };
    objects.set(metadata.name, { resource, bytes });
    return { status: 200, body: resource };
  }

  function upload(objects, query, headers, body) {
    const name = query.get('name');
    if (query.get('uploadType') === 'resumable') {
      const metadata = { ...JSON.parse(body), name, contentType: headers['x-upload-content-type'] };
      const location = `http://${headers.host}/sessions/${sessions.push({ objects, metadata }) - 1}`;
      return { status: 200, headers: { location } };
    }
    if (query.get('uploadType') !== 'multipart') return failure(400, 'invalid');
    const [, boundary] = /^multipart\/related; boundary=(.+)$/.exec(headers['content-type']);
    const [metadata, media] = body
      .toString('latin1')
      .split(`--${boundary}`)
      .slice(1, 3)
      .map((part) => Buffer.from(part.slice(part.indexOf('\r\n\r\n') + 4, -2), 'latin1'));
    return store(objects, { ...JSON.parse(metadata), name }, media);
  }

  function list(objects, query) {
    // A page may be empty and yet not the last.
    if (!query.has('pageToken')) return { status: 200, body: { nextPageToken: '00' } };
    const after = Buffer.from(query.get('pageToken'), 'hex');
    const names = [...objects.keys()]
      .filter((name) => name.startsWith(query.get('prefix') ?? ''))
      .map((name) => Buffer.from(name))
      .filter((name) => name.compare(after) > 0)
      .sort(Buffer.compare);
    const items = names.slice(0, PAGE).map((name) => objects.get(name.toString()).resource);
    const nextPageToken = names.length > PAGE ? names[PAGE - 1].toString('hex') : undefined;
    return { status: 200, body: { items: items.length > 0 ? items : undefined, nextPageToken } };
  }

  function download({ bytes }, range) {
    if (!range) return { status: 200, body: bytes };
    const [first, last] = range.slice('bytes='.length).split('-').map(Number);
    if (first >= bytes.length) return failure(416, 'requestedRangeNotSatisfiable');
    return { status: 206, body: bytes.subarray(first, last + 1) };
  }

  function answer({ method, headers, url: target }, body) {
    const { pathname, searchParams: query } = new URL(target, url);
    const session = method === 'PUT' && sessions[pathname.slice('/sessions/'.length)];
    if (session) return store(session.objects, session.metadata, body);
    const [, isUpload, bucket, name] = ROUTE.exec(pathname) ?? [];
    const objects = buckets.get(bucket);
    if (!objects) return failure(404, 'notFound');
    if (isUpload) return upload(objects, query, headers, body);
    if (!name) return list(objects, query);
    const object = objects.get(decodeURIComponent(name));
    const generation = query.get('generation');
    if (!object || (generation && generation !== object.resource.generation)) return failure(404, 'notFound');
    if (method === 'DELETE') return objects.delete(object.resource.name) && { status: 204 };
    return query.get('alt') === 'media' ? download(object, headers.range) : { status: 200, body: object.resource };
  }

  const server = createServer(async (request, response) => {
    const received = await buffer(request).catch(() => undefined);
    if (!received) return;
    const { status, headers, body = Buffer.alloc(0) } = answer(request, received);
    const isJson = !Buffer.isBuffer(body);
    response.writeHead(status, { ...headers, ...(isJson && { 'content-type': 'application/json' }) });
    response.end(isJson ? JSON.stringify(body) : body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  return {
    url,
    env: { GOOGLE_STORAGE_ENDPOINT: url },
    createBucket: (name) => buckets.set(name, new Map()),
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
