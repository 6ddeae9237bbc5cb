import type { Upload } from '../../src/server/web/types.ts';

export type * from '../../src/server/web/types.ts';

/** Fired on `window` when the server turns the key down. */
export const SIGNED_OUT = 'signed-out';

/** These last as long as the tab does. Only the operator picks a project. */
export const savedKey = tabSetting('wordferry-key');
export const savedProject = tabSetting('wordferry-project');

function tabSetting(name: string): { get(): string | null; set(value: string | null): void } {
  return {
    get: () => sessionStorage.getItem(name),
    set: (value) => (value ? sessionStorage.setItem(name, value) : sessionStorage.removeItem(name)),
  };
}

export class ApiError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

/** Text that a header can hold goes as it is. The rest would make `fetch` throw, so it is escaped, and then refused. */
function headerValue(text: string): string {
  return text.replace(/[^ -\xff]/gu, (character) => encodeURIComponent(character.toWellFormed()));
}

function noAnswer(): never {
  throw new ApiError(0, 'The server does not answer. Check that it is running, and try again.');
}

async function send(method: string, path: string, body?: object, signal?: AbortSignal): Promise<Response> {
  const [key, project] = [savedKey.get(), savedProject.get()];
  const isFile = body instanceof Blob;
  const headers = {
    ...(key && { 'x-api-key': headerValue(key) }),
    ...(project && { 'x-goog-user-project': headerValue(project) }),
    ...(body && { 'content-type': isFile ? 'application/octet-stream' : 'application/json' }),
  };
  // Paths are relative, so that the page also works below a proxy's prefix.
  const reply = await fetch(path, {
    method,
    headers,
    signal,
    body: isFile ? body : body && JSON.stringify(body),
  }).catch(noAnswer);
  if (reply.ok) return reply;
  if (reply.status === 401 && path !== 'api/session') dispatchEvent(new Event(SIGNED_OUT));
  const failure = await reply.json().catch(() => undefined);
  throw new ApiError(reply.status, failure?.error?.message ?? `The server answered ${reply.status}. Try again.`);
}

export async function call<Result>(method: string, path: string, body?: object, signal?: AbortSignal): Promise<Result> {
  return (await send(method, path, body, signal)).json().catch(noAnswer);
}

export function get<Result>(path: string, signal?: AbortSignal): Promise<Result> {
  return call('GET', path, undefined, signal);
}

/** `folder` is the path that the file has in a folder that was picked. */
export function upload(file: File, folder = '', signal?: AbortSignal): Promise<Upload> {
  return call('POST', `api/uploads?${new URLSearchParams({ name: file.name, folder })}`, file, signal);
}

/** A link cannot carry the key in a header, so the file is fetched and then handed to the browser. */
export async function download(path: string): Promise<void> {
  const reply = await send('GET', path);
  const [, name = 'download'] = /UTF-8''(.+)/.exec(reply.headers.get('content-disposition') ?? '') ?? [];
  const href = URL.createObjectURL(await reply.blob().catch(noAnswer));
  Object.assign(document.createElement('a'), { href, download: decodeURIComponent(name) }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
