import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { parseLanguage } from '../../core/language.ts';
import { listGlossaries, type StoredGlossary } from '../../store/glossaries.ts';
import { projectOf } from '../access/guard.ts';
import { glossaryWithId } from '../glossaries.ts';
import { numberIn } from '../google/names.ts';
import { importGlossary } from '../jobs/errands/glossary.ts';
import { exportGlossary, languagesInFile, searchEntries } from '../jobs/errands/glossary-browsing.ts';
import { invalid } from '../jobs/status.ts';
import { languageIn } from '../languages.ts';
import type { Services } from '../services.ts';
import { asDownload } from './download.ts';
import { fileNameOf, LOCATION, newId, safeName, uploadUri } from './storage.ts';
import type { GlossaryView } from './types.ts';
import { uploadId } from './uploads.ts';

const draft = z.object({
  name: z.string().trim().min(1).max(200),
  upload: uploadId.optional(),
  languages: z.array(z.string()).length(2).optional().describe('Source and target. Default: those that the file names'),
});
const entryQuery = z.object({
  search: z.string().max(1000).default(''),
  offset: z.coerce.number().int().nonnegative().default(0),
  limit: z.coerce.number().int().positive().max(1000).default(200),
});
const exportQuery = z.object({ format: z.enum(['csv', 'tsv', 'xlsx', 'tmx', 'tbx', 'yaml']).default('csv') });

/** Entries are edited, and glossaries deleted, through Google's own routes. */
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

  const creating = { role: 'editor', summary: 'Makes a glossary, from an upload or empty', body: draft } as const;
  app.post('/api/glossaries', { config: creating }, async (request) => {
    const { name: displayName, upload, languages: pair } = draft.parse(request.body);
    const project = projectOf(request);
    const inputUri = upload && uploadUri(project, upload);
    const named = !pair && inputUri ? await interactive.runOnFile(languagesInFile, inputUri) : [];
    const languages = [...new Set(pair?.map((code) => languageIn('languages', code)) ?? named)];
    if (languages.length < 2) {
      const cause =
        inputUri && !pair ? `${fileNameOf(inputUri)} does not name two languages` : 'A glossary needs two languages';
      throw invalid(`${cause}. Pick the source and the target.`);
    }
    const name = `${displayName
      .toLowerCase()
      .replace(/[^a-z\d]+/g, '-')
      .slice(0, 40)}-${newId().slice(0, 6)}`.replace(/^-+/, '');
    const details = { displayName, kind: pair ? 'pair' : 'set', languages, inputUri, submitTime: Date.now() } as const;
    const order = { draft: { project, location: LOCATION, name, ...details }, replace: false };
    return viewOf(await interactive.runOnFile(importGlossary, order));
  });

  const searching = { role: 'viewer', summary: "Searches a glossary's entries", query: entryQuery } as const;
  app.get('/api/glossaries/:id/entries', { config: searching }, async (request) => {
    const order = { glossary: await glossaryIn(request), ...entryQuery.parse(request.query) };
    return interactive.runOnFile(searchEntries, order);
  });

  const exporting = { role: 'viewer', summary: 'A glossary as a file', query: exportQuery } as const;
  app.get('/api/glossaries/:id/export', { config: exporting }, async (request, reply) => {
    const order = { glossary: await glossaryIn(request), ...exportQuery.parse(request.query) };
    const bytes = await interactive.runOnFile(exportGlossary, order);
    return asDownload(reply, safeName(`${order.glossary.displayName}.${order.format}`)).send(Buffer.from(bytes));
  });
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
