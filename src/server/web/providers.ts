import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { sameLanguage } from '../../core/language.ts';
import type { Provider } from '../../providers/provider.ts';
import { languageIn } from '../languages.ts';
import type { Models } from '../models.ts';
import type { Services } from '../services.ts';
import type { ProviderOffer } from './types.ts';

const query = z.object({
  source: z.string().optional().describe('Narrows the targets to those that it is translated into'),
});

export function providerRoutes(app: FastifyInstance, { models }: Services): void {
  const summary = 'The default provider and the others on offer, with their languages';
  app.get('/api/providers', { config: { role: 'viewer', summary, query } }, async (request) => {
    const typed = query.parse(request.query).source;
    const source = typed ? languageIn('source', typed) : undefined;
    return { offers: await Promise.all([undefined, ...models.names].map((model) => offerOf(models, model, source))) };
  });
}

async function offerOf(models: Models, model: string | undefined, source: string | undefined): Promise<ProviderOffer> {
  const chain = models.chainOf(model);
  const [providers, languages] = await Promise.all([models.providers(chain), models.languages(chain)]);
  const routed = chain ? [] : models.routedLanguages;
  const isServed = (target: string): boolean =>
    !source || routed.includes(target) || providers.some((provider) => provider.supports(source, target));
  return {
    model,
    providers: providers.map(({ name }) => name),
    sources: languages.filter(({ isSource }) => isSource).map(({ tag }) => tag),
    targets: languages.map(({ tag }) => tag).filter((tag) => isServed(tag) || (source && sameLanguage(source, tag))),
    usesContext: providers.some(({ reads }) => reads !== undefined),
    usesFormality: providers.some(({ follows }) => follows?.includes('formality')),
    // Its routes may still work, and an estimate then tells which languages do not.
    problem: routed.length > 0 ? undefined : setupProblem(providers),
  };
}

/** Why none of the providers can send, at all or in one direction, if none can. */
export function setupProblem(
  providers: readonly Provider[],
  direction?: { source: string; target: string },
): string | undefined {
  const able = providers.filter((provider) => !direction || provider.supports(direction.source, direction.target));
  const problems = able.map((provider) => provider.problem?.(direction));
  return problems.every(Boolean) ? problems.join(' ') || undefined : undefined;
}
