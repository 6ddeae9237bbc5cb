import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { projectOf } from '../access/guard.ts';
import { type Batch, isBatch, jobById, listJobs } from '../jobs/records/jobs.ts';
import type { BatchInput, BatchSpec } from '../jobs/spec.ts';
import { StatusError } from '../jobs/status.ts';
import type { Services } from '../services.ts';
import { type AttemptedFile, type Attempts, attemptsOf } from './attempts.ts';
import { detailsOf, summaryOf } from './job-view.ts';
import { LOCATION } from './storage.ts';
import type { JobDetails, JobSummary } from './types.ts';

const JOBS_A_PAGE = 25;

const listQuery = z.object({ before: z.coerce.number().int().positive().optional() });

export function jobRoutes(app: FastifyInstance, services: Services): void {
  const { store, jobs } = services;

  const listing = {
    role: 'viewer',
    summary: "The project's batches from any client, newest first",
    query: listQuery,
  } as const;
  app.get('/api/jobs', { config: listing }, async (request): Promise<{ jobs: JobSummary[]; more: boolean }> => {
    const query = {
      project: projectOf(request),
      ...listQuery.parse(request.query),
      batchesOnly: true,
      withoutRetries: true,
    };
    const found = (await listJobs(store.db, { ...query, limit: JOBS_A_PAGE + 1 })).filter(isBatch);
    const all = await Promise.all(found.slice(0, JOBS_A_PAGE).map((job) => attemptsOf(store.db, job)));
    return { jobs: all.map(summaryOf), more: found.length > JOBS_A_PAGE };
  });

  const reading = {
    role: 'viewer',
    summary: "A batch and its retries as one job, with each file's progress and failures by language",
  } as const;
  app.get('/api/jobs/:name', { config: reading }, async (request) =>
    detailsOf(store.db, await attemptsIn(request, services)),
  );

  app.post('/api/jobs/:name/cancel', { config: { role: 'user', summary: 'Stops a batch' } }, async (request) => {
    await jobs.cancel((await attemptsIn(request, services)).last);
    return {};
  });
}

async function batchIn(request: FastifyRequest, { jobs }: Services): Promise<Batch> {
  const { name } = request.params as { name: string };
  const job = await jobs.get(projectOf(request), name);
  if (isBatch(job)) return job;
  throw new StatusError('NOT_FOUND', `The operation "${name}" is no batch. Pick one from the list of jobs.`);
}

/** The job that a route names. A retry's own name gives that attempt alone. */
export async function attemptsIn(request: FastifyRequest, services: Services): Promise<Attempts> {
  return attemptsOf(services.store.db, await batchIn(request, services));
}

/** The whole job, by the name of any of its attempts. */
export async function wholeJobIn(request: FastifyRequest, services: Services): Promise<Attempts> {
  const { db } = services.store;
  const batch = await batchIn(request, services);
  const first = batch.retryOf === undefined ? undefined : await jobById(db, batch.retryOf);
  return attemptsOf(db, first && isBatch(first) ? first : batch);
}

export function fileIn(request: FastifyRequest, { files }: Attempts): AttemptedFile {
  const typed = (request.params as { file: string }).file;
  const file = files.find(({ original }) => String(original.position) === typed);
  if (file) return file;
  throw new StatusError('NOT_FOUND', 'The job has no such file. Pick one from its list.');
}

export interface JobStart {
  /** The id of the batch that it retries. */
  readonly retryOf?: number;
  readonly location?: string;
  readonly spec: BatchSpec;
  readonly inputs: readonly BatchInput[];
}

export async function startJob(request: FastifyRequest, services: Services, start: JobStart): Promise<JobDetails> {
  const { location = LOCATION, retryOf, spec, inputs } = start;
  const { caller } = request;
  // Its characters are charged once they are counted.
  await services.allowance.charge(caller);
  const origin = { project: projectOf(request), location, api: 'v3', keyId: caller.key?.id, retryOf } as const;
  const { db } = services.store;
  return detailsOf(db, await attemptsOf(db, await services.jobs.submit(origin, spec, inputs)));
}
