// Azure Translator 3.0, whose options are in the query and hold for all of a request's texts.
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { detectLanguages } from '../jobs/calls/texts/detect.ts';
import { languageIn } from '../languages.ts';
import type { Services } from '../services.ts';
import { LONGEST_TIMEOUT_MS } from '../timeouts.ts';
import { isHtml, refuseUnsupported, textType } from './fields.ts';
import { type AzureText, chainFor, checkTargetCount } from './translate.ts';

export const QUERY_3 = z.looseObject({
  to: z.union([z.string(), z.array(z.string())], { error: 'give one or more language codes, as in to=es&to=fr' }),
  from: z.string().optional(),
  /** The language of a text that gives no clue to its own. */
  suggestedFrom: z.string().optional(),
  textType,
  /** A model's id. */
  category: z.string().optional(),
  allowFallback: z.stringbool().optional(),
});

export const BODY_3 = z
  .array(z.union([z.object({ text: z.string() }), z.object({ Text: z.string() })], { error: 'give {"text": "…"}' }))
  .min(1);

export function textsIn(body: unknown): string[] {
  return BODY_3.parse(body).map((element) => ('text' in element ? element.text : element.Text));
}

export async function readVersion3(request: FastifyRequest, services: Services): Promise<AzureText[]> {
  const query = QUERY_3.parse(request.query);
  refuseUnsupported(query);
  const texts = textsIn(request.body);
  const codes = [query.to].flat().flatMap((list) => list.split(','));
  checkTargetCount('to', codes.length);
  const provider = chainFor(services, query.category, query.allowFallback);
  const targets = codes.map((code) => ({ code, tag: languageIn('to', code), provider }));
  const html = isHtml(query.textType);
  const source = query.from ? languageIn('from', query.from) : undefined;
  if (source || !query.suggestedFrom) return texts.map((text) => ({ text, source, html, targets }));

  const suggested = languageIn('suggestedFrom', query.suggestedFrom);
  const deadline = Date.now() + LONGEST_TIMEOUT_MS;
  const guesses = await services.interactive.runOnFile(detectLanguages, { texts, html }, deadline);
  return texts.map((text, at) => ({ text, source: guesses[at] ? undefined : suggested, html, targets }));
}
