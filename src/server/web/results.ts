import { posix } from 'node:path';
import { Readable } from 'node:stream';
import type { FastifyInstance } from 'fastify';
import { findFile } from '../../store/stored-files.ts';
import type { Caller } from '../access/caller.ts';
import { mergeOutput } from '../jobs/calls/review/merging.ts';
import { type BatchOutput, outputIdOf } from '../jobs/calls/review/recording.ts';
import { outputUri } from '../jobs/output-names.ts';
import { asReviewed, findOutput } from '../jobs/records/outputs.ts';
import { countSegments } from '../jobs/records/segment-search.ts';
import { StatusError } from '../jobs/status.ts';
import type { Services } from '../services.ts';
import { asDownload } from './download.ts';
import { wholeJobIn } from './jobs.ts';
import { OUTPUT, outputIn } from './outputs.ts';
import { checkReadable, fileNameOf, isStored, projectFolder, shownName } from './storage.ts';
import { type ZipEntry, zip } from './zip.ts';

/** A job's translated files, with their corrections. */
export function resultRoutes(app: FastifyInstance, services: Services): void {
  const downloading = {
    role: 'viewer',
    summary: 'One translated file, with its corrections. It buys nothing',
  } as const;
  app.get(OUTPUT, { config: downloading }, async (request, reply) => {
    const download = await downloadOf(await outputIn(request, services), request.caller, services);
    if (!download) throw new StatusError('NOT_FOUND', 'That translation was not written. See the job for the reason.');
    const chunks = await download.open();
    return asDownload(reply, `${posix.basename(download.stem)}.${download.language}${download.extension}`).send(
      Readable.from(chunks),
    );
  });

  app.get(
    '/api/jobs/:name/zip',
    { config: { role: 'viewer', summary: 'All translated files of a job' } },
    async (request, reply) => {
      const { first: job, files } = await wholeJobIn(request, services);
      const entries: ZipEntry[] = [];
      for (const output of files.flatMap(({ outputs }) => outputs)) {
        const download = await downloadOf(output, request.caller, services);
        if (download) entries.push({ ...download, stem: `${output.language}/${download.stem}` });
      }
      if (entries.length === 0) throw new StatusError('NOT_FOUND', 'The job has written no translation yet.');
      return asDownload(reply, `translations-${job.name.slice(0, 15)}.zip`).send(Readable.from(zip(entries)));
    },
  );
}

async function isCorrected(output: BatchOutput, { store: { db } }: Services): Promise<boolean> {
  const { job, language } = output;
  // An older release, which stored no segments, left this file to say that a language has corrections.
  const mark = `${projectFolder(job.project)}corrected/${job.name}/${language}`;
  return (await countSegments(db, outputIdOf(output))).changed > 0 || (await findFile(db, mark)) !== undefined;
}

/** Undefined if there is nothing to download. */
async function downloadOf(
  { job, file, language }: BatchOutput,
  caller: Caller,
  services: Services,
): Promise<(ZipEntry & { language: string }) | undefined> {
  const { store, buckets, interactive } = services;
  const output = { job, file, language };
  const outcome = await findOutput(store.db, outputIdOf(output));
  if (!outcome || !asReviewed(outcome).delivered) return undefined;
  const written = outcome.result?.files.glossaryTranslations ?? outcome.result?.files.translations;
  const current = (await isCorrected(output, services)) ? undefined : written;
  checkReadable(caller, current ?? file.uri);
  const { dir, name } = posix.parse(isStored(file.uri) ? shownName(file.uri) : fileNameOf(file.uri));
  return {
    stem: posix.join(dir, name),
    extension: posix.extname(written ?? outputUri(job.spec.destination, file.names.translations, language)),
    language,
    open: async () =>
      current ? (await buckets.input(current)).chunks() : [await interactive.runOnFile(mergeOutput, output)],
  };
}
