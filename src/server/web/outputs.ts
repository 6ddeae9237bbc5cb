// The outputs that a route names: one file in one language, or all of a job's.
import type { FastifyRequest } from 'fastify';
import type { BatchOutput } from '../jobs/calls/review/recording.ts';
import { StatusError } from '../jobs/status.ts';
import type { Services } from '../services.ts';
import { attemptsIn, fileIn, wholeJobIn } from './jobs.ts';
import { checkReadable } from './storage.ts';

export const OUTPUT = '/api/jobs/:name/files/:file/:language';

export async function outputIn(request: FastifyRequest, services: Services): Promise<BatchOutput> {
  const { language } = request.params as { language: string };
  const output = fileIn(request, await attemptsIn(request, services)).outputs.find((it) => it.language === language);
  if (output) return { job: output.job, file: output.file, language };
  throw new StatusError('NOT_FOUND', 'The job has no such file in that language. Pick one from its list.');
}

/** The job's outputs that have ended, in one language or in all. */
export async function outputsIn(request: FastifyRequest, services: Services, only?: string): Promise<BatchOutput[]> {
  const { files } = await wholeJobIn(request, services);
  return files
    .flatMap(({ outputs }) => outputs)
    .filter(({ result, language }) => result && (only === undefined || language === only))
    .map(({ job, file, language }) => ({ job, file, language }));
}

/** The same, for a route that shows their text. */
export async function readableOutputsIn(
  request: FastifyRequest,
  services: Services,
  only?: string,
): Promise<BatchOutput[]> {
  const outputs = await outputsIn(request, services, only);
  for (const { file } of outputs) checkReadable(request.caller, file.uri);
  if (outputs.length > 0) return outputs;
  throw new StatusError('NOT_FOUND', `The job has finished no file${only ? ' in that language' : ''} yet.`);
}
