import type { Upload } from '../../src/server/web/types.ts';

export type * from '../../src/server/web/types.ts';

const KEY = 'wordferry-key';
/** Fired on `window` when the server turns the key down. */
export const SIGNED_OUT = 'signed-out';

/** The file that typed text is uploaded as. */
export const TYPED_TEXT = 'Typed text.txt';

/** The key lasts as long as the tab does. */
export const savedKey = {
  get: (): string | null => sessionStorage.getItem(KEY),
  set: (key: string | null): void => (key ? sessionStorage.setItem(KEY, key) : sessionStorage.removeItem(KEY)),
};

export class ApiError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

async function send(method: string, path: string, body?: object, signal?: AbortSignal): Promise<Response> {
  const key = savedKey.get();
  const isFile = body instanceof Blob;
  const headers = {
    ...(key && { 'x-api-key': encodeURI(key) }),
    ...(body && { 'content-type': isFile ? 'application/octet-stream' : 'application/json' }),
  };
  // Paths are relative, so that the page also works below a proxy's prefix.
  const reply = await fetch(path, {
    method,
    headers,
    signal,
    body: isFile ? body : body && JSON.stringify(body),
  }).catch(() => {
    throw new ApiError(0, 'The server does not answer. Check that it is running, and try again.');
  });
  if (reply.ok) return reply;
  if (reply.status === 401 && path !== 'api/session') dispatchEvent(new Event(SIGNED_OUT));
  const failure = await reply.json().catch(() => undefined);
  throw new ApiError(reply.status, failure?.error?.message ?? `The server answered ${reply.status}. Try again.`);
}

export async function call<Result>(method: string, path: string, body?: object, signal?: AbortSignal): Promise<Result> {
  return (await send(method, path, body, signal)).json();
}

export function get<Result>(path: string, signal?: AbortSignal): Promise<Result> {
  return call('GET', path, undefined, signal);
}

export async function getText(path: string, signal?: AbortSignal): Promise<string> {
  return (await send('GET', path, undefined, signal)).text();
}

export function upload(file: File): Promise<Upload> {
  return call('POST', `api/uploads?name=${encodeURIComponent(file.name)}`, file);
}

/** A link cannot carry the key in a header, so the file is fetched and then handed to the browser. */
export async function download(path: string): Promise<void> {
  const reply = await send('GET', path);
  const [, name = 'download'] = /UTF-8''(.+)/.exec(reply.headers.get('content-disposition') ?? '') ?? [];
  const href = URL.createObjectURL(await reply.blob());
  Object.assign(document.createElement('a'), { href, download: decodeURIComponent(name) }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
