import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { parseLanguage } from '../../core/language.ts';
import { MAX_TERM_BYTES, tidyTerm } from '../../glossary/read/collector.ts';
import { listGlossaries, type StoredGlossary } from '../../store/glossaries.ts';
import { projectOf } from '../access/guard.ts';
import { glossaryWithId } from '../glossaries.ts';
import { numberIn } from '../google/names.ts';
import { importGlossary } from '../jobs/calls/glossary.ts';
import { exportGlossary, searchEntries } from '../jobs/calls/glossary-browsing.ts';
import { editEntry } from '../jobs/calls/glossary-editing.ts';
import { importPreviewedGlossary, previewGlossary } from '../jobs/calls/glossary-upload.ts';
import { invalid } from '../jobs/status.ts';
import { languageIn } from '../languages.ts';
import type { Services } from '../services.ts';
import { asDownload } from './download.ts';
import { LOCATION, newId, safeName, shownDiagnostic, uploadUri } from './storage.ts';
import type { GlossaryPreview, GlossaryView } from './types.ts';
import { uploadId } from './uploads.ts';

const columnUse = z
  .string()
  .overwrite((use) => (['', '-', 'description'].includes(use) ? use : languageIn('uses', use)));
const reading = z.object({
  encoding: z.string().max(40).optional(),
  headerRows: z.int().min(0).max(100).optional(),
  uses: z
    .array(columnUse)
    .max(1000)
    .optional()
    .describe('For each column: a language, "description", or "-" to leave it out'),
});
const previewBody = z.object({ upload: uploadId, reading: reading.default({}) });
const draft = z.object({
  name: z.string().trim().min(1).max(200),
  upload: uploadId.optional(),
  languages: z.array(z.string()).length(2).optional().describe('Source and target. Default: those that the file names'),
  reading: reading.default({}).describe('As in the preview. It is used where `languages` are not given'),
  oneWay: z.boolean().optional().describe("Use a file's two languages only from the first into the second"),
});
const term = z
  .string()
  .overwrite(tidyTerm)
  .refine((text) => Buffer.byteLength(text) <= MAX_TERM_BYTES, 'it is over 1,024 bytes');
const entry = z.object({ terms: z.record(z.string(), term), description: z.string().trim().max(10_000).optional() });
const storedEntry = z.object({
  id: z.int32(),
  terms: z.record(z.string(), z.string()),
  description: z.string().optional(),
});
const edit = z.object({
  was: storedEntry.optional().describe('The entry as it was last read. Without it, one is added'),
  now: entry.optional().describe('Without it, the entry is removed'),
});
const entryQuery = z.object({
  search: z.string().max(1000).default(''),
  offset: z.coerce.number().int().nonnegative().default(0),
  limit: z.coerce.number().int().positive().max(1000).default(200),
});
const exportQuery = z.object({ format: z.enum(['csv', 'tsv', 'xlsx', 'tmx', 'tbx', 'yaml']).default('csv') });

/** A glossary is deleted through Google's own routes. */
export function glossaryRoutes(app: FastifyInstance, services: Services): void {
  const { store, interactive } = services;
  const glossaryIn = (request: FastifyRequest): Promise<StoredGlossary> =>
    glossaryWithId(services, projectOf(request), numberIn((request.params as { id: string }).id));

  app.get(
    '/api/glossaries',
    { config: { role: 'viewer', summary: "The project's glossaries, in every location" } },
    async (request) => ({
      glossaries: (await listGlossaries(store.db, projectOf(request))).map(viewOf),
    }),
  );

  const previewing = {
    role: 'editor',
    summary: 'How an upload would be read as a glossary. It stores nothing',
    body: previewBody,
  } as const;
  app.post('/api/glossaries/preview', { config: previewing }, async (request): Promise<GlossaryPreview> => {
    const { upload, reading: choices } = previewBody.parse(request.body);
    const preview = await interactive.runOnFile(previewGlossary, {
      uri: uploadUri(projectOf(request), upload),
      choices,
    });
    const { warnings, problem } = preview;
    return { ...preview, warnings: warnings.map(shownDiagnostic), problem: problem && shownDiagnostic(problem) };
  });

  const creating = { role: 'editor', summary: 'Makes a glossary, from an upload or empty', body: draft } as const;
  app.post('/api/glossaries', { config: creating }, async (request) => {
    const { name: displayName, upload, languages: pair = [], reading: choices, oneWay } = draft.parse(request.body);
    const project = projectOf(request);
    const uri = upload && uploadUri(project, upload);
    const kind = pair.length > 0 || oneWay ? 'pair' : 'set';
    const name = resourceId(displayName);
    const details = {
      project,
      location: LOCATION,
      name,
      displayName,
      kind,
      inputUri: uri,
      submitTime: Date.now(),
    } as const;
    if (uri && pair.length === 0) {
      const { glossary, warnings } = await interactive.runOnFile(importPreviewedGlossary, {
        uri,
        choices,
        draft: details,
      });
      return { ...viewOf(glossary), warnings: warnings.map(shownDiagnostic) };
    }
    const languages = [...new Set(pair.map((code) => languageIn('languages', code)))];
    if (languages.length < 2) throw invalid('A glossary needs two languages. Pick the source and the target.');
    return viewOf(await interactive.runOnFile(importGlossary, { draft: { ...details, languages }, replace: false }));
  });

  const searching = { role: 'viewer', summary: "Searches a glossary's entries", query: entryQuery } as const;
  app.get('/api/glossaries/:id/entries', { config: searching }, async (request) => {
    const order = { glossary: await glossaryIn(request), ...entryQuery.parse(request.query) };
    return interactive.runOnFile(searchEntries, order);
  });

  const editing = {
    role: 'editor',
    summary: 'Adds, changes or removes an entry, unless someone else has changed the same fields',
    body: edit,
  } as const;
  app.post('/api/glossaries/:id/edits', { config: editing }, async (request) =>
    interactive.runOnFile(editEntry, { glossary: await glossaryIn(request), ...edit.parse(request.body) }),
  );

  const exporting = { role: 'viewer', summary: 'A glossary as a file', query: exportQuery } as const;
  app.get('/api/glossaries/:id/export', { config: exporting }, async (request, reply) => {
    const order = { glossary: await glossaryIn(request), ...exportQuery.parse(request.query) };
    const bytes = await interactive.runOnFile(exportGlossary, order);
    return asDownload(reply, safeName(`${order.glossary.displayName}.${order.format}`)).send(Buffer.from(bytes));
  });
}

/** Its id in Google's API. */
function resourceId(displayName: string): string {
  const stem = displayName.toLowerCase().replace(/[^a-z\d]+/g, '-');
  return `${stem.slice(0, 40)}-${newId().slice(0, 6)}`.replace(/^-+/, '');
}

function viewOf({
  id,
  project,
  location,
  name,
  displayName,
  kind,
  languages,
  entryCount,
}: StoredGlossary): GlossaryView {
  const resource = `projects/${project}/locations/${location}/glossaries/${name}`;
  return { id, resource, displayName, kind, languages: languages.map(parseLanguage), entryCount };
}
