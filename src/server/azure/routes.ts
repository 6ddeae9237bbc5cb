import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { isRightToLeft, sameLanguage, tryLanguage } from '../../core/language.ts';
import { codePointsIn } from '../access/allowance.ts';
import { readJsonAndForms } from '../bodies.ts';
import { errorHandler } from '../http-errors.ts';
import { detectLanguages } from '../jobs/calls/texts/detect.ts';
import { StatusError } from '../jobs/status.ts';
import { languageNamer } from '../languages.ts';
import type { Services } from '../services.ts';
import { timeoutFor } from '../timeouts.ts';
import { azureError, errorOf } from './errors.ts';
import { type AzureResult, translateAll } from './translate.ts';
import { BODY_3, QUERY_3, readVersion3, textsIn } from './version-3.ts';
import { BODY_2026, readVersion2026 } from './version-2026.ts';

const VERSION = z.object({
  'api-version': z.enum(['3.0', '2026-06-06'], { error: 'give api-version=3.0 or api-version=2026-06-06' }),
});
const ONLY_VERSION_3 = z.object({ 'api-version': z.literal('3.0', { error: 'give api-version=3.0' }) });
const LANGUAGES = VERSION.extend({
  scope: z
    .string()
    .regex(/^(?:(?:translation|transliteration|dictionary|models)(?:, ?|$))+$/, 'use translation or models')
    .default('translation,transliteration,dictionary,models'),
});

/** Azure Translator's routes, for any number of texts and languages. */
export function azureRoutes(app: FastifyInstance, services: Services): void {
  readJsonAndForms(app, services.limits);
  app.setErrorHandler(errorHandler(azureError));
  app.addHook('onRequest', async (request, reply) => void reply.header('x-requestid', request.id));

  const query = VERSION.extend(QUERY_3.partial().shape);
  const body = z.union([BODY_3, BODY_2026]);
  app.post(
    '/translate',
    { config: { role: 'user', summary: 'Translate texts (Azure)', query, body } },
    (request, reply) => translate(request, reply, services),
  );
  app.post(
    '/detect',
    { config: { role: 'user', summary: 'Detect languages (Azure 3.0)', query: ONLY_VERSION_3, body: BODY_3 } },
    (request) => detect(request, services),
  );
  app.get(
    '/languages',
    { config: { role: 'viewer', summary: 'List languages (Azure)', query: LANGUAGES } },
    (request) => listLanguages(request, services),
  );
}

async function translate(request: FastifyRequest, reply: FastifyReply, services: Services): Promise<object> {
  const isVersion3 = VERSION.parse(request.query)['api-version'] === '3.0';
  const texts = await (isVersion3 ? readVersion3 : readVersion2026)(request, services);
  const { results, characters } = await translateAll(texts, request, services);
  const outcomes = results.flatMap(({ outcomes }) => outcomes);
  const failure = outcomes.find((outcome) => outcome.failure)?.failure;
  // Only 3.0 has a reply that is partly a failure. What was translated is remembered, so a retry does not buy it.
  if (failure && (!isVersion3 || outcomes.every((outcome) => outcome.failure))) throw StatusError.from(failure);
  reply.code(failure ? 206 : 200).header('x-metered-usage', characters);
  return isVersion3 ? results.map(resultIn3) : { value: results.map(resultIn2026) };
}

function resultIn3({ detected, outcomes }: AzureResult): object {
  const errors = outcomes.flatMap(({ code, failure }) => (failure ? { to: code, ...errorOf(failure) } : []));
  return {
    detectedLanguage: detected && { language: detected.language, score: detected.confidence },
    translations: outcomes.flatMap(({ code, text, failure }) => (failure ? [] : { text, to: code })),
    errors: errors.length > 0 ? errors : undefined,
  };
}

function resultIn2026({ detected, outcomes, characters }: AzureResult): object {
  return {
    detectedLanguage: detected && { language: detected.language, score: detected.confidence },
    translations: outcomes.map(({ code, text }) => ({ language: code, sourceCharacters: characters, text })),
  };
}

async function detect(request: FastifyRequest, { allowance, interactive, models }: Services): Promise<object> {
  ONLY_VERSION_3.parse(request.query);
  const texts = textsIn(request.body);
  const characters = codePointsIn(texts);
  allowance.checkTexts(request.caller, texts.length, characters);
  await allowance.charge(request.caller);
  const deadline = Date.now() + timeoutFor(characters);
  const guesses = await interactive.runOnTexts(detectLanguages, { texts, html: true }, deadline);
  const sources = (await models.languages(undefined)).filter(({ isSource }) => isSource);
  return guesses.map((guess) => ({
    language: guess?.language ?? 'und',
    score: guess?.confidence ?? 0,
    isTranslationSupported: sources.some(({ tag }) => guess && sameLanguage(tag, guess.language)),
    isTransliterationSupported: false,
  }));
}

async function listLanguages({ query, headers }: FastifyRequest, { models }: Services): Promise<object> {
  const { scope, 'api-version': version } = LANGUAGES.parse(query);
  const display = tryLanguage(/^[\w-]{2,40}/.exec(headers['accept-language'] ?? '')?.[0] ?? 'en') ?? 'en';
  const nameOf = languageNamer('Accept-Language', display);
  const isVersion3 = version === '3.0';
  const offers = await Promise.all(
    (isVersion3 ? [] : models.names).map(async (name) => {
      return { name, tags: (await models.languages(models.chainOf(name))).map(({ tag }) => tag) };
    }),
  );
  const translation = (await models.languages(undefined)).map(({ tag }) => [
    tag,
    {
      name: nameOf(tag),
      nativeName: languageNamer('language', tag)(tag),
      dir: isRightToLeft(tag) ? 'rtl' : 'ltr',
      models: isVersion3 ? undefined : offers.flatMap(({ name, tags }) => (tags.includes(tag) ? name : [])),
    },
  ]);
  const groups = {
    translation: Object.fromEntries(translation),
    transliteration: {},
    ...(isVersion3 ? { dictionary: {} } : { models: models.names }),
  };
  return Object.fromEntries(Object.entries(groups).filter(([name]) => scope.includes(name)));
}
