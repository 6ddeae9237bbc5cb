import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { projectOf } from '../access/guard.ts';
import {
  exportOutputs,
  type ImportOutcome,
  importIntoOutputs,
  type NamedOutputs,
} from '../jobs/calls/review/handoff.ts';
import type { Services } from '../services.ts';
import { asDownload } from './download.ts';
import { readableOutputsIn } from './outputs.ts';
import { shownName, uploadUri } from './storage.ts';
import { uploadId } from './uploads.ts';

const exportQuery = z.object({
  format: z.enum(['xliff-1.2', 'xliff-2.1', 'xlsx']).default('xliff-1.2'),
  language: z.string().optional().describe("Default: all of the job's"),
  only: z.enum(['unreviewed', 'flagged']).optional(),
});
const returnedFile = z.object({ upload: uploadId });

/** Hands a job's segments to a translator, and takes them back. */
export function handoffRoutes(app: FastifyInstance, services: Services): void {
  const { interactive } = services;

  async function namedOutputsIn(request: FastifyRequest, language?: string): Promise<NamedOutputs> {
    const outputs = await readableOutputsIn(request, services, language);
    return { outputs, names: Object.fromEntries(outputs.map(({ file: { uri } }) => [uri, shownName(uri)])) };
  }

  const exporting = {
    role: 'viewer',
    summary: "A job's segments as XLIFF or a workbook. It buys nothing",
    query: exportQuery,
  } as const;
  app.get('/api/jobs/:name/export', { config: exporting }, async (request, reply) => {
    const { language, format, only } = exportQuery.parse(request.query);
    const bytes = await interactive.runOnFile(exportOutputs, {
      ...(await namedOutputsIn(request, language)),
      format,
      only,
    });
    const { name } = request.params as { name: string };
    const parts = [`segments-${name.slice(0, 15)}`, language, format === 'xlsx' ? 'xlsx' : 'xlf'];
    return asDownload(reply, parts.filter(Boolean).join('.')).send(Buffer.from(bytes));
  });

  const importing = {
    role: 'editor',
    summary: 'Takes what a translator changed or approved in an export',
    body: returnedFile,
  } as const;
  app.post('/api/jobs/:name/import', { config: importing }, async (request): Promise<ImportOutcome> => {
    const outputs = await namedOutputsIn(request);
    const uri = uploadUri(projectOf(request), returnedFile.parse(request.body).upload);
    return interactive.runOnFile(importIntoOutputs, { ...outputs, uri, author: request.caller.key?.name });
  });
}
