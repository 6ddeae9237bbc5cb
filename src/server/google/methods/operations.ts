import { type Batch, hideJob, insertJob, isBatch, listJobs, type Operation } from '../../jobs/records/jobs.ts';
import { type Counts, countsOf } from '../../jobs/records/outputs.ts';
import type { InstantSpec } from '../../jobs/spec.ts';
import { CODES, invalid } from '../../jobs/status.ts';
import { errorDetails } from '../error-details.ts';
import { type Call, deadlineOf, type Method } from '../method.ts';
import { type Name, parseName } from '../names.ts';
import { type ListRequest, pageOf } from '../paging.ts';
import { anyOf, timestamp } from '../protos.ts';

interface NamedRequest {
  readonly name?: string;
}

const LONGEST_WAIT_MS = 600_000;
const DEFAULT_WAIT_MS = 30_000;
// The reply must reach the client before its own deadline does.
const REPLY_MS = 250;

/** A job as a `google.longrunning.Operation`. */
export async function operationOf(job: Operation, { services }: Call, { parent }: Name): Promise<object> {
  const done = job.endedAt !== undefined;
  const { metadata, response } = isBatch(job)
    ? describeBatch(job, await countsOf(services.store.db, job.id))
    : (job.spec as InstantSpec);
  const error = job.error && {
    code: CODES[job.error.code].grpc,
    message: job.error.message,
    details: errorDetails(job.error),
  };
  return {
    name: `${parent}/operations/${job.name}`,
    metadata,
    ...(done && { done, ...(error ? { error } : { response }) }),
  };
}

/** Records work that is already done as an operation, for the methods that must answer with one. */
export async function finishedOperation(call: Call, scope: Name, metadata: object, response: object): Promise<object> {
  const origin = { project: scope.project, location: scope.location, api: call.api };
  return operationOf(
    await insertJob(call.services.store.db, origin, { kind: 'instant', metadata, response }),
    call,
    scope,
  );
}

function describeBatch(job: Batch, counts: Counts): Omit<InstantSpec, 'kind'> {
  const { totalCharacters, translatedCharacters, failedCharacters, totalPages, translatedPages, failedPages } = counts;
  const isText = job.spec.kind === 'text';
  const billable = { totalBillablePages: translatedPages, totalBillableCharacters: counts.unpagedCharacters };
  const numbers = {
    totalCharacters,
    translatedCharacters,
    failedCharacters,
    ...(!isText && { totalPages, translatedPages, failedPages, ...billable }),
  };
  // JSON carries an int64 as a string.
  const figures = {
    ...Object.fromEntries(Object.entries(numbers).map(([name, count]) => [name, String(count)])),
    submitTime: timestamp(job.createdAt),
  };
  const type = isText ? 'BatchTranslate' : 'BatchTranslateDocument';
  return {
    metadata: anyOf(job.api, `${type}Metadata`, { state: job.state, ...figures }),
    response: anyOf(job.api, `${type}Response`, { ...figures, endTime: timestamp(job.endedAt) }),
  };
}

async function jobNamed(request: NamedRequest, call: Call): Promise<[Operation, Name]> {
  const name = parseName(call, 'name', request.name, 'operations');
  return [await call.services.jobs.get(name.project, name.ids[0] ?? '', name.location), name];
}

async function getOperation(request: NamedRequest, call: Call): Promise<object> {
  const [job, name] = await jobNamed(request, call);
  return operationOf(job, call, name);
}

async function listOperations(request: NamedRequest & ListRequest, call: Call): Promise<object> {
  const scope = parseName(call, 'name', request.name?.replace(/\/operations$/, ''));
  const filter = request.filter?.replace(/\s+/g, '').toLowerCase();
  if (filter && filter !== 'done=true' && filter !== 'done=false')
    throw invalid('filter can be done=true or done=false.');
  const query = { project: scope.project, location: scope.location, done: filter ? filter === 'done=true' : undefined };
  const { rows, nextPageToken } = await pageOf(request, ({ after, limit }) =>
    listJobs(call.services.store.db, { ...query, before: after, limit }),
  );
  const operations: object[] = [];
  for (const job of rows) operations.push(await operationOf(job, call, scope));
  return { operations, nextPageToken };
}

async function cancelOperation(request: NamedRequest, call: Call): Promise<object> {
  await call.services.jobs.cancel((await jobNamed(request, call))[0]);
  return {};
}

/** As Google defines it, this loses interest in the result, and does not cancel. */
async function deleteOperation(request: NamedRequest, call: Call): Promise<object> {
  await hideJob(call.services.store.db, (await jobNamed(request, call))[0].id);
  return {};
}

async function waitOperation(
  request: NamedRequest & { readonly timeout?: { readonly seconds?: number; readonly nanos?: number } },
  call: Call,
): Promise<object> {
  const { jobs, stopping } = call.services;
  const [job, name] = await jobNamed(request, call);
  const { timeout } = request;
  const askedMs = timeout ? (timeout.seconds ?? 0) * 1000 + (timeout.nanos ?? 0) / 1e6 : DEFAULT_WAIT_MS;
  const waitMs = Math.min(askedMs, deadlineOf(call, LONGEST_WAIT_MS) - REPLY_MS - Date.now());
  return operationOf(await jobs.wait(job, waitMs, stopping), call, name);
}

export const OPERATION_METHODS: Readonly<Record<string, Method>> = {
  GetOperation: { role: 'viewer', run: getOperation },
  ListOperations: { role: 'viewer', run: listOperations },
  WaitOperation: { role: 'viewer', run: waitOperation },
  CancelOperation: { role: 'user', run: cancelOperation },
  DeleteOperation: { role: 'editor', run: deleteOperation },
};
