// A model hub on loopback, with the routes, hashes and redirects of Hugging Face's.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

export const COMMIT = 'c0ffee'.padEnd(40, '0');

const hex = (algorithm, ...parts) =>
  parts.reduce((hash, part) => hash.update(part), createHash(algorithm)).digest('hex');
const isLarge = (name) => name.endsWith('.safetensors');

export async function listen(handle) {
  const server = createServer(handle).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { server, url: `http://127.0.0.1:${server.address().port}` };
}

/** `models` maps names to folders. `sendWeights(response, bytes, count)` may answer in place of the file server. */
export async function startHub(models, { token = undefined, sendWeights = undefined, resumes = true } = {}) {
  const requests = [];
  const weightRequests = [];

  const send = (request, response, path) => {
    const from = resumes ? Number(/^bytes=(\d+)-$/.exec(request.headers.range ?? '')?.[1] ?? 0) : 0;
    const bytes = readFileSync(path).subarray(from);
    response.writeHead(from > 0 ? 206 : 200, { 'content-length': bytes.length });
    if (isLarge(path) && sendWeights) sendWeights(response, bytes, weightRequests.length);
    else response.end(bytes);
  };
  const files = await listen((request, response) => {
    weightRequests.push(request.headers);
    send(request, response, join(models[request.url.slice(1)], 'model.safetensors'));
  });
  const { url } = await listen((request, response) => {
    requests.push(request.url);
    const [, name, route, file] =
      /^(?:\/api\/models)?\/([^/]+\/[^/]+)\/(revision|tree|resolve)\/[^/]+\/?(.*)$/.exec(request.url) ?? [];
    const folder = models[name];
    if (!folder || (token && request.headers.authorization !== `Bearer ${token}`)) response.writeHead(401).end();
    else if (route === 'revision') response.end(JSON.stringify({ sha: COMMIT, cardData: { license: 'cc-by-4.0' } }));
    else if (route === 'tree') response.end(JSON.stringify(readdirSync(folder).map((path) => entryOf(folder, path))));
    else if (isLarge(file)) response.writeHead(302, { location: `${files.url}/${name}` }).end();
    else send(request, response, join(folder, file));
  });
  return { url, requests, weightRequests };
}

function entryOf(folder, path) {
  const bytes = readFileSync(join(folder, path));
  const entry = { type: 'file', path, size: bytes.length, oid: hex('sha1', `blob ${bytes.length}\0`, bytes) };
  return isLarge(path) ? { ...entry, oid: COMMIT, lfs: { oid: hex('sha256', bytes), size: bytes.length } } : entry;
}
