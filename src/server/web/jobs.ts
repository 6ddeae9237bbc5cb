import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { sum } from '../../core/collections.ts';
import { projectOf } from '../access/guard.ts';
import { listFiles } from '../jobs/records/files.ts';
import { type Batch, isBatch, listJobs } from '../jobs/records/jobs.ts';
import { type JobOutput, listOutputs } from '../jobs/records/outputs.ts';
import type { BatchInput, BatchSpec } from '../jobs/spec.ts';
import { StatusError } from '../jobs/status.ts';
import type { Services } from '../services.ts';
import { checkReadable, fileNameOf, isStored, LOCATION, newDestination, newId, withoutFolders } from './storage.ts';
import type { JobDetails, JobSummary, OutputView } from './types.ts';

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
    const query = { project: projectOf(request), ...listQuery.parse(request.query), batchesOnly: true };
    const found = (await listJobs(store.db, { ...query, limit: JOBS_A_PAGE + 1 })).filter(isBatch);
    const all = await Promise.all(found.slice(0, JOBS_A_PAGE).map((job) => detailsOf(services, job)));
    return { jobs: all.map(({ files: _, ...summary }) => summary), more: found.length > JOBS_A_PAGE };
  });

  const reading = { role: 'viewer', summary: "A batch, with each file's progress and failures by language" } as const;
  app.get('/api/jobs/:name', { config: reading }, async (request) =>
    detailsOf(services, await jobIn(request, services)),
  );

  app.post('/api/jobs/:name/cancel', { config: { role: 'user', summary: 'Stops a batch' } }, async (request) => {
    await jobs.cancel(await jobIn(request, services));
    return {};
  });

  const retrying = {
    role: 'user',
    summary: 'Starts a batch on the files and languages that one did not finish',
  } as const;
  app.post('/api/jobs/:name/retry', { config: retrying }, async (request) => {
    const job = await jobIn(request, services);
    const unfinished = job.endedAt ? (await listOutputs(store.db, job.id)).filter(isUnfinished) : [];
    if (unfinished.length === 0) {
      throw new StatusError('FAILED_PRECONDITION', 'There is nothing to retry: the job is running, or had no failure.');
    }
    const inputs = (await listFiles(store.db, job.id)).flatMap(({ uri, format, problem, position }) => {
      const languages = unfinished.filter(({ file }) => file === position).map(({ language }) => language);
      return languages.length > 0 ? { uri, languages, mimeType: problem ? undefined : format } : [];
    });
    const earlier = job.spec.destination;
    const destination = isStored(earlier) ? newDestination(job.project) : `${earlier}retry-${newId().slice(0, 6)}/`;
    for (const uri of [destination, ...inputs.map((input) => input.uri)]) checkReadable(request.caller, uri);
    const targets = job.spec.targets.filter(({ tag }) => unfinished.some(({ language }) => language === tag));
    return startJob(request, services, { location: job.location, spec: { ...job.spec, targets, destination }, inputs });
  });
}

export async function jobIn(request: FastifyRequest, { jobs }: Services): Promise<Batch> {
  const { name } = request.params as { name: string };
  const job = await jobs.get(projectOf(request), name);
  if (isBatch(job)) return job;
  throw new StatusError('NOT_FOUND', `The operation "${name}" is no batch. Pick one from the list of jobs.`);
}

interface Start {
  readonly location?: string;
  readonly spec: BatchSpec;
  readonly inputs: readonly BatchInput[];
}

export async function startJob(request: FastifyRequest, services: Services, start: Start): Promise<JobDetails> {
  const { location = LOCATION, spec, inputs } = start;
  const { caller } = request;
  // Its characters are charged once they are counted.
  await services.allowance.charge(caller);
  const origin = { project: projectOf(request), location, api: 'v3', keyId: caller.key?.id } as const;
  return detailsOf(services, await services.jobs.submit(origin, spec, inputs));
}

function isUnfinished({ delivered, result }: JobOutput): boolean {
  return !delivered || (result?.failures.length ?? 0) > 0;
}

async function detailsOf({ store }: Services, job: Batch): Promise<JobDetails> {
  const { id, name, state, error, createdAt, endedAt, spec } = job;
  const [files, outputs] = await Promise.all([listFiles(store.db, id), listOutputs(store.db, id)]);
  const byPlace = new Map(outputs.map((output) => [`${output.file} ${output.language}`, output]));
  return {
    name,
    state,
    error: error && withoutFolders(error.message),
    createdAt,
    endedAt,
    cursor: id,
    source: spec.source,
    targets: spec.targets.map(({ tag }) => tag),
    fileCount: files.length,
    firstFile: fileNameOf(files[0]?.uri ?? ''),
    characters: {
      total: sum(files, ({ characters = 0, languages }) => characters * languages.length),
      translated: sum(outputs, ({ translated }) => translated),
      failed: sum(outputs, ({ failed }) => failed),
    },
    unfinished: endedAt ? outputs.filter(isUnfinished).length : 0,
    files: files.map(({ position, uri, characters, languages }) => ({
      position,
      name: isStored(uri) ? fileNameOf(uri) : uri,
      characters,
      outputs: languages.flatMap((language) => byPlace.get(`${position} ${language}`) ?? []).map(viewOf),
    })),
  };
}

function viewOf({ language, translated, delivered, result }: JobOutput): OutputView {
  const failures = result?.failures.map(({ id, reason }) => ({ id, reason: withoutFolders(reason) })) ?? [];
  return { language, translated, delivered, settled: result !== undefined, failures };
}
