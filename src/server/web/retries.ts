// Finishing a job that went wrong: its files are retried, replaced or dropped.

import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { projectOf } from '../access/guard.ts';
import { updateFile } from '../jobs/records/files.ts';
import type { BatchInput } from '../jobs/spec.ts';
import { invalid, StatusError } from '../jobs/status.ts';
import type { Services } from '../services.ts';
import { type AttemptedFile, outstandingOutputs } from './attempts.ts';
import { estimateFiles } from './estimate.ts';
import { fileIn, type JobStart, startJob, wholeJobIn } from './jobs.ts';
import { costCap } from './order.ts';
import { checkReadable, uploadUri } from './storage.ts';
import { uploadId } from './uploads.ts';

const retry = z.object({
  replacements: z
    .record(z.string(), uploadId)
    .default({})
    .describe('Uploads to translate in place of files, by their positions'),
  maxCost: costCap.nullish().describe('For this retry. Null is no cap. Default: that of the last attempt'),
});
const fileChange = z.object({ dropped: z.boolean() });

export function retryRoutes(app: FastifyInstance, services: Services): void {
  const estimating = { role: 'user', summary: 'What a retry would spend. It sends nothing', body: retry } as const;
  app.post('/api/jobs/:name/retry/estimate', { config: estimating }, async (request) => {
    const { spec, inputs } = await retryIn(request, services);
    return estimateFiles(request, services, spec, inputs);
  });

  const retrying = {
    role: 'user',
    summary: 'Starts a batch on what a job did not finish, as part of that job',
    body: retry,
  } as const;
  app.post('/api/jobs/:name/retry', { config: retrying }, async (request) =>
    startJob(request, services, await retryIn(request, services)),
  );

  const dropping = {
    role: 'user',
    summary: 'Drops what a file lacks from a job, or restores it',
    body: fileChange,
  } as const;
  app.patch('/api/jobs/:name/files/:file', { config: dropping }, async (request) => {
    const attempts = await wholeJobIn(request, services);
    const { original } = fileIn(request, attempts);
    if (!attempts.last.endedAt)
      throw new StatusError('FAILED_PRECONDITION', 'The job is running. Wait for it, or cancel it.');
    await updateFile(services.store.db, attempts.first.id, { ...original, ...fileChange.parse(request.body) });
    return {};
  });
}

async function retryIn(request: FastifyRequest, services: Services): Promise<JobStart> {
  const { first, last, all, files } = await wholeJobIn(request, services);
  const { replacements, maxCost = last.spec.maxCost } = retry.parse(request.body ?? {});
  const due = last.endedAt ? files.filter((file) => outstandingOutputs(file).length > 0) : [];
  if (due.length === 0) {
    throw new StatusError('FAILED_PRECONDITION', 'There is nothing to retry: the job is running, or had no failure.');
  }
  const retriedFiles = due.map(({ original }) => original.position);
  const stray = Object.keys(replacements).find((position) => !retriedFiles.map(String).includes(position));
  if (stray) throw invalid(`The job has no unfinished file at position ${stray}. Replace one that failed.`);

  const inputs = due.map((file) => {
    const replacement = replacements[file.original.position];
    return replacement
      ? { uri: uploadUri(projectOf(request), replacement), languages: file.original.languages }
      : remainderOf(file);
  });
  if (new Set(inputs.map(({ uri }) => uri)).size < inputs.length)
    throw invalid('One upload stands for two files. Upload it again.');
  // Of two retries at once, the second finds this folder taken, and is refused.
  const destination = `${first.spec.destination}retry-${all.length}/`;
  for (const uri of [destination, ...inputs.map((input) => input.uri)]) checkReadable(request.caller, uri);
  const targets = first.spec.targets.filter(({ tag }) => inputs.some(({ languages }) => languages?.includes(tag)));
  const spec = { ...first.spec, targets, destination, retriedFiles, maxCost: maxCost ?? undefined };
  return { retryOf: first.id, location: first.location, spec, inputs };
}

function remainderOf(file: AttemptedFile): BatchInput {
  const { uri, format, problem } = file.latest;
  return {
    uri,
    languages: outstandingOutputs(file).map(({ language }) => language),
    mimeType: problem ? undefined : format,
  };
}
