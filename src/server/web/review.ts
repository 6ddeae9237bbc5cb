import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { correctSegment, correctText, type ReviewRequest } from '../jobs/calls/review/correcting.ts';
import { type Review, reviewOutput } from '../jobs/calls/review/listing.ts';
import { replaceInOutputs } from '../jobs/calls/review/replacing.ts';
import { suggestFor } from '../jobs/calls/review/suggestions.ts';
import type { Services } from '../services.ts';
import { OUTPUT, outputIn, outputsIn, readableOutputsIn } from './outputs.ts';
import { checkReadable, withoutFolders } from './storage.ts';

const SEGMENT = `${OUTPUT}/segments/:position`;
const MOST_SEGMENTS = 2000;

const index = z.coerce
  .number()
  .int()
  .nonnegative()
  .max(2 ** 31 - 1);
const code = z.object({ kind: z.enum(['open', 'close', 'word', 'mark', 'break']), id: z.int().positive() });
const content = z.array(z.union([z.string().max(1_000_000), code])).max(10_000);

const segmentParams = z.object({ position: index });
const segmentQuery = z.object({
  search: z
    .string()
    .max(1000)
    .optional()
    .describe('Found in a place, a source or a translation, in any case and accents'),
  state: z.enum(['failed', 'flagged', 'translated', 'approved', 'unreviewed', 'changed']).optional(),
  warning: z.string().max(100).optional().describe('The code of a quality warning'),
  positions: z
    .string()
    .max(8000)
    .regex(/^\d{1,9}(?:,\d{1,9})*$/, 'it must be numbers with commas between them')
    .optional(),
  order: z.enum(['attention', 'reading']).default('attention'),
  start: index.default(0).describe("An earlier answer's next or previous"),
  offset: index.default(0),
  limit: index.min(1).max(MOST_SEGMENTS).default(MOST_SEGMENTS),
});
const revision = index.optional().describe('It is refused if the segment has another revision by now');
const segmentEdit = z.object({
  target: content,
  scope: z
    .enum(['place', 'everywhere'])
    .optional()
    .describe('Default: every equal text, but a short label under its key'),
  revision,
});
const withdrawal = z.object({ revision });
const correction = z.object({
  from: z.string().optional(),
  source: content,
  target: content,
  key: z.string().optional(),
});
const replacement = z.object({
  language: z.string(),
  find: z.string().min(1).max(1000),
  replace: z.string().max(1000),
  matchCase: z.boolean().default(false),
  wholeWords: z.boolean().default(false),
  apply: z.boolean().default(false).describe('Without this, it only tells what would change'),
});

/** A job's stored segments: to search, to correct and to approve. */
export function reviewRoutes(app: FastifyInstance, services: Services): void {
  const { interactive } = services;

  async function reviewRequestIn(request: FastifyRequest): Promise<ReviewRequest> {
    const output = await outputIn(request, services);
    return { output, siblings: await outputsIn(request, services, output.language), author: request.caller.key?.name };
  }

  async function segmentIn(request: FastifyRequest): Promise<ReviewRequest & { position: number }> {
    const asked = await reviewRequestIn(request);
    checkReadable(request.caller, asked.output.file.uri);
    return { ...asked, ...segmentParams.parse(request.params) };
  }

  const listing = {
    role: 'viewer',
    summary: 'Segments beside their translations, by default with the failed and flagged ones first',
    query: segmentQuery,
  } as const;
  app.get(`${OUTPUT}/segments`, { config: listing }, async (request): Promise<Review> => {
    const output = await outputIn(request, services);
    checkReadable(request.caller, output.file.uri);
    const { positions, ...rest } = segmentQuery.parse(request.query);
    const query = { ...rest, positions: positions?.split(',').map(Number) };
    const review = await interactive.runOnFile(reviewOutput, { output, query });
    const segments = review.segments.map((segment) => ({ ...segment, doubts: segment.doubts.map(withoutFolders) }));
    return { ...review, segments };
  });

  const suggesting = {
    role: 'editor',
    summary: "A segment's fuzzy matches, approved sentences and equal texts",
  } as const;
  app.get(`${SEGMENT}/suggestions`, { config: suggesting }, async (request) =>
    interactive.runOnFile(suggestFor, await segmentIn(request)),
  );

  const editing = {
    role: 'editor',
    summary: "Approves a segment's translation, or a new one",
    body: segmentEdit,
  } as const;
  app.put(`${SEGMENT}/correction`, { config: editing }, async (request) =>
    interactive.runOnFile(correctSegment, { ...(await segmentIn(request)), ...segmentEdit.parse(request.body) }),
  );

  const withdrawing = { role: 'editor', summary: "Withdraws a segment's correction", query: withdrawal } as const;
  app.delete(`${SEGMENT}/correction`, { config: withdrawing }, async (request) =>
    interactive.runOnFile(correctSegment, { ...(await segmentIn(request)), ...withdrawal.parse(request.query) }),
  );

  const correcting = { role: 'editor', summary: "Stores a person's translation of a text", body: correction } as const;
  app.post(`${OUTPUT}/corrections`, { config: correcting }, async (request) =>
    interactive.runOnFile(correctText, { ...(await reviewRequestIn(request)), ...correction.parse(request.body) }),
  );

  const replacing = {
    role: 'editor',
    summary: "Finds and replaces text in a job's translations into one language",
    body: replacement,
  } as const;
  app.post('/api/jobs/:name/replacements', { config: replacing }, async (request) => {
    const { language, ...order } = replacement.parse(request.body);
    const outputs = await readableOutputsIn(request, services, language);
    return interactive.runOnFile(replaceInOutputs, { ...order, outputs, author: request.caller.key?.name });
  });
}
