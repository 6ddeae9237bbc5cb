import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { closestLanguage, parseLanguage } from '../../core/language.ts';
import type { Estimate } from '../../engine/report.ts';
import { remoteFormatOptions } from '../../formats/registry.ts';
import type { StoredGlossary } from '../../store/glossaries.ts';
import { projectOf } from '../access/guard.ts';
import { choiceOf, glossaryWithId } from '../glossaries.ts';
import { estimateBatch } from '../jobs/errands/estimate.ts';
import { checkTargetCount, resolveInputs } from '../jobs/inputs.ts';
import type { BatchSpec, Target } from '../jobs/spec.ts';
import { languageIn } from '../languages.ts';
import type { Services } from '../services.ts';
import { startJob } from './jobs.ts';
import { fileNameOf, newDestination, uploadUri, withoutFolders } from './storage.ts';
import { uploadId } from './uploads.ts';

const body = z.object({
  uploads: z.array(uploadId).min(1).max(10_000),
  source: z.string().optional(),
  targets: z.array(z.string()).min(1).max(1000),
  model: z.string().optional(),
  glossary: z.int().optional(),
  ignoreCase: z.boolean().optional(),
  formatOptions: z.record(z.string(), z.unknown()).optional().describe("The library's, but for those that name a file"),
});

export function orderRoutes(app: FastifyInstance, services: Services): void {
  const { buckets, limits, interactive } = services;

  const estimating = {
    role: 'user',
    summary: 'What translating some uploads would spend. It sends nothing',
    body,
  } as const;
  app.post('/api/estimates', { config: estimating }, async (request): Promise<Estimate> => {
    const { spec, inputs } = await orderIn(request, services);
    const files = await resolveInputs(buckets, limits, spec, inputs);
    const order = {
      project: projectOf(request),
      spec,
      uris: files.flatMap(({ uri, problem }) => (problem ? [] : uri)),
    };
    const estimate = await interactive.runOnFile(estimateBatch, order);
    const unknown = files.flatMap(({ uri, problem }) =>
      problem ? { file: uri, code: 'unknown-format', reason: problem } : [],
    );
    return {
      ...estimate,
      detected: Object.fromEntries(Object.entries(estimate.detected).map(([uri, tag]) => [fileNameOf(uri), tag])),
      warnings: estimate.warnings.map((it) => ({
        ...it,
        file: it.file && fileNameOf(it.file),
        message: withoutFolders(it.message),
      })),
      failures: [...unknown, ...estimate.failures].map((it) => ({
        ...it,
        file: fileNameOf(it.file),
        reason: withoutFolders(it.reason),
      })),
    };
  });

  app.post(
    '/api/jobs',
    { config: { role: 'user', summary: 'Starts a batch on some uploads', body } },
    async (request) => {
      const { spec, inputs } = await orderIn(request, services);
      return startJob(request, services, { spec, inputs });
    },
  );
}

async function orderIn(
  request: FastifyRequest,
  services: Services,
): Promise<{ spec: BatchSpec; inputs: { uri: string }[] }> {
  const order = body.parse(request.body);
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
    spec: {
      kind: 'document',
      source,
      targets,
      destination: newDestination(project),
      formatOptions: remoteFormatOptions(order.formatOptions),
      glossaryOnly: true,
      keepPartial: true,
    },
    inputs: order.uploads.map((id) => ({ uri: uploadUri(project, id) })),
  };
}

/** A glossary need not have every target. If it has none, all are returned, so that choosing it is refused. */
function coveredBy({ languages }: StoredGlossary, targets: readonly string[]): readonly string[] {
  const covered = targets.filter((target) => closestLanguage(target, languages.map(parseLanguage)));
  return covered.length > 0 ? covered : targets;
}
