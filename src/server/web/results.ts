import { posix } from 'node:path';
import { Readable } from 'node:stream';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { approvedEntry } from '../../memory/approve.ts';
import { remember } from '../../store/memory.ts';
import { findFile } from '../../store/stored-files.ts';
import { transaction } from '../../store/transaction.ts';
import type { Caller } from '../access/caller.ts';
import { type BatchOutput, mergeOutput, outputIdOf, reviewOutput } from '../jobs/errands/review.ts';
import { listOutputs } from '../jobs/records/outputs.ts';
import { correctSegments, countSegments } from '../jobs/records/segments.ts';
import { invalid, StatusError } from '../jobs/status.ts';
import { memoryOf } from '../jobs/workbench.ts';
import type { Services } from '../services.ts';
import { asDownload } from './download.ts';
import { attemptsIn, fileIn, wholeJobIn } from './jobs.ts';
import { checkReadable, fileNameOf, isStored, projectFolder, shownName } from './storage.ts';
import { type ZipEntry, zip } from './zip.ts';

const OUTPUT = '/api/jobs/:name/files/:file/:language';

const code = z.object({ kind: z.enum(['open', 'close', 'word', 'mark', 'break']), id: z.int().positive() });
const content = z.array(z.union([z.string().max(1_000_000), code])).max(10_000);
const correction = z.object({
  from: z.string().optional(),
  source: content,
  target: content,
  key: z.string().optional(),
});
const reviewQuery = z.object({ offset: z.coerce.number().int().nonnegative().default(0) });

/** A batch's translations: to download, to review and to correct. */
export function resultRoutes(app: FastifyInstance, services: Services): void {
  const { store, buckets, interactive } = services;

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

  const reviewing = {
    role: 'viewer',
    summary: 'Segments beside their translations, doubtful ones first',
    query: reviewQuery,
  } as const;
  app.get(`${OUTPUT}/segments`, { config: reviewing }, async (request) => {
    const output = await outputIn(request, services);
    checkReadable(request.caller, output.file.uri);
    const order = { ...output, ...reviewQuery.parse(request.query) };
    return interactive.runOnFile(reviewOutput, order);
  });

  const correcting = {
    role: 'editor',
    summary: "Stores a person's translation of one segment",
    body: correction,
  } as const;
  app.post(`${OUTPUT}/corrections`, { config: correcting }, async (request) => {
    const output = await outputIn(request, services);
    const { job, language } = output;
    const { from, source, target, key } = correction.parse(request.body);
    const entry = approvedEntry({ from, source, target, key, to: language, project: memoryOf(job.project) });
    if (typeof entry === 'string') {
      throw invalid(`The correction cannot be kept: ${entry}. Keep the source's placeholders and tags.`);
    }
    await remember(store, [entry]);
    for (const { id } of (await wholeJobIn(request, services)).all) {
      await transaction(store, (db) => correctSegments(db, { job: id, language }, entry));
    }
    const outputs = await listOutputs(store.db, job.id);
    if (outputs.some(({ result }) => result && !result.reading)) await buckets.output(correctedMark(output)).commit();
    return {};
  });
}

async function outputIn(request: FastifyRequest, services: Services): Promise<BatchOutput> {
  const { language } = request.params as { language: string };
  const output = fileIn(request, await attemptsIn(request, services)).outputs.find((it) => it.language === language);
  if (output) return { job: output.job, file: output.file, language };
  throw new StatusError('NOT_FOUND', 'The job has no such file in that language. Pick one from its list.');
}

/** For a batch that ran before segments were stored: its presence says that the files in this language are corrected. */
function correctedMark({ job, language }: BatchOutput): string {
  return `${projectFolder(job.project)}corrected/${job.name}/${language}`;
}

async function isCorrected(output: BatchOutput, { store: { db } }: Services): Promise<boolean> {
  const { corrected } = await countSegments(db, outputIdOf(output));
  return corrected > 0 || (await findFile(db, correctedMark(output))) !== undefined;
}

/** Undefined if there is nothing to download. */
async function downloadOf(
  output: BatchOutput,
  caller: Caller,
  services: Services,
): Promise<(ZipEntry & { language: string }) | undefined> {
  const { store, buckets, interactive } = services;
  const { job, file, language } = output;
  const { result } =
    (await listOutputs(store.db, job.id, [file.position])).find((it) => it.language === language) ?? {};
  const uri = result?.files.glossaryTranslations ?? result?.files.translations;
  if (!uri) return undefined;
  // Google's table of results is merged from several passes, and stays as the batch wrote it.
  const isStale = !file.table && (await isCorrected(output, services));
  checkReadable(caller, isStale ? file.uri : uri);
  const { dir, name } = posix.parse(isStored(file.uri) ? shownName(file.uri) : fileNameOf(file.uri));
  return {
    stem: posix.join(dir, name),
    extension: posix.extname(uri),
    language,
    async open() {
      if (!isStale) return (await buckets.input(uri)).chunks();
      return [await interactive.runOnFile(mergeOutput, output)];
    },
  };
}
