// What the page asks to have translated, and how that becomes a batch's specification.

import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { closestLanguage, parseLanguage } from '../../core/language.ts';
import { remoteFormatOptions } from '../../formats/registry.ts';
import type { StoredGlossary } from '../../store/glossaries.ts';
import { projectOf } from '../access/guard.ts';
import { choiceOf, glossaryWithId } from '../glossaries.ts';
import { checkTargetCount } from '../jobs/inputs.ts';
import type { BatchSpec, Target } from '../jobs/spec.ts';
import { languageIn } from '../languages.ts';
import type { Services } from '../services.ts';
import { newDestination } from './storage.ts';
import { uploadId } from './uploads.ts';

export const costCap = z.number().nonnegative().describe('In US dollars. A job that would cost more does not start');

const settings = z.object({
  source: z.string().optional(),
  targets: z.array(z.string()).min(1).max(1000),
  model: z.string().optional(),
  glossary: z.int().optional(),
  ignoreCase: z.boolean().optional(),
  context: z.string().max(2000).optional(),
  formality: z.enum(['formal', 'informal']).optional(),
  maxCost: costCap.optional(),
  formatOptions: z.record(z.string(), z.unknown()).optional().describe("The library's, but for those that name a file"),
  pdfToWord: z.boolean().optional(),
});

export const fileOrder = settings.extend({ uploads: z.array(uploadId).min(1).max(10_000) });
export const textOrder = settings.extend({ text: z.string().min(1) });

export async function specOf(
  order: z.output<typeof settings>,
  request: FastifyRequest,
  services: Services,
): Promise<BatchSpec> {
  const { context, formality, maxCost } = order;
  const project = projectOf(request);
  const source = order.source ? languageIn('source', order.source) : undefined;
  const tags = [...new Set(order.targets.map((code) => languageIn('targets', code)))];
  checkTargetCount(services.limits, tags.length);
  const provider = services.models.chainOf(order.model);
  const glossary = order.glossary === undefined ? undefined : await glossaryWithId(services, project, order.glossary);
  const covered = glossary ? coveredBy(glossary, tags) : [];

  const targets: Target[] = [];
  for (const tag of tags) {
    await services.models.serving(provider, source, tag);
    const choice = glossary && covered.includes(tag) ? choiceOf(glossary, source, tag) : undefined;
    targets.push({ code: tag, tag, provider, glossary: choice && { ...choice, ignoreCase: order.ignoreCase } });
  }
  return {
    kind: 'document',
    source,
    targets,
    destination: newDestination(project),
    formatOptions: { ...remoteFormatOptions(order.formatOptions), ...(order.pdfToWord && { convertTo: 'docx' }) },
    context,
    formality,
    maxCost,
    glossaryOnly: true,
    keepPartial: true,
  };
}

/** A glossary need not have every target. If it has none, all are returned, so that choosing it is refused. */
function coveredBy({ languages }: StoredGlossary, targets: readonly string[]): readonly string[] {
  const covered = targets.filter((target) => closestLanguage(target, languages.map(parseLanguage)));
  return covered.length > 0 ? covered : targets;
}
