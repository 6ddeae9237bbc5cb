import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { chunks } from '../core/collections.ts';
import { codePointsIn } from './access/allowance.ts';
import { projectOf } from './access/guard.ts';
import { readJsonAndForms } from './bodies.ts';
import { type ErrorBody, errorHandler } from './http-errors.ts';
import type { TranslatedText } from './jobs/errands/texts/order.ts';
import { howToRaise } from './jobs/limits.ts';
import { CODES, invalid, type Status, StatusError } from './jobs/status.ts';
import { languageIn } from './languages.ts';
import type { Services } from './services.ts';
import { LONGEST_TIMEOUT_MS } from './timeouts.ts';

const QUERY = z.object({
  'api-version': z.literal('3.0', { error: 'give api-version=3.0' }),
  to: z.union([z.string(), z.array(z.string())], { error: 'give one or more language codes, as in to=es&to=fr' }),
  from: z.string().optional(),
  textType: z
    .string()
    .regex(/^(?:[Pp]lain|[Hh]tml|HTML)$/, 'use plain or html')
    .optional(),
  /** A model's id. */
  category: z.string().optional(),
});
const BODY = z
  .array(z.union([z.object({ text: z.string() }), z.object({ Text: z.string() })], { error: 'give {"text": "…"}' }))
  .min(1);

/** The last three digits of Azure's error codes, by the field at fault. */
const DETAILS: readonly (readonly [RegExp, number])[] = [
  [/^api-version\b/, 21],
  [/^from\b/, 35],
  [/^to\b/, 36],
  [/^textType\b/, 71],
  [/^The body is not valid JSON/, 74],
  [/^There is no translation/, 23],
  [/^The text is too long/, 77],
  [/^\d+ is not valid/, 5],
];

const MOST_TARGETS = 200;
/** The reply is held in memory, where each translation costs about this many characters beside its own. */
const TEXT_WEIGHT = 100;
/** A translation takes kilobytes while it is under way, so a large request is run in parts of this many. */
const TRANSLATIONS_A_PART = 20_000;
// Its requests may be far larger than those of the other routes.
const TIMEOUT_MS = 5 * LONGEST_TIMEOUT_MS;

function errorOf({ message }: Status, httpStatus: number): { code: number; message: string } {
  return { code: httpStatus * 1000 + (DETAILS.find(([cause]) => cause.test(message))?.[1] ?? 0), message };
}

const azureError: ErrorBody = (status, httpStatus) => ({ error: errorOf(status, httpStatus) });

/** Azure Translator's one route, for any number of texts and languages. */
export function azureRoutes(app: FastifyInstance, { allowance, interactive, models, limits }: Services): void {
  readJsonAndForms(app, limits);
  app.setErrorHandler(errorHandler(azureError));
  const config = { role: 'user', summary: 'Translate texts (Azure Translator 3.0)', query: QUERY, body: BODY } as const;

  app.post('/translate', { config }, async (request, reply) => {
    const { caller } = request;
    const query = QUERY.parse(request.query);
    const texts = BODY.parse(request.body).map((element) => ('text' in element ? element.text : element.Text));
    const codes = [query.to].flat().flatMap((list) => list.split(','));
    if (codes.length > MOST_TARGETS) throw invalid(`to has more than ${MOST_TARGETS} languages. Split the request.`);
    const asked = codes.map((code) => ({ code, tag: languageIn('to', code) }));
    const targets = [...new Set(asked.map(({ tag }) => tag))];
    const source = query.from ? languageIn('from', query.from) : undefined;
    const provider = models.chainOf(/^general(?:nn)?$/.test(query.category ?? '') ? undefined : query.category);
    for (const target of targets) await models.serving(provider, source, target);
    const characters = codePointsIn(texts) * targets.length;
    if (characters + TEXT_WEIGHT * texts.length * targets.length > limits.batchCharacters) {
      throw invalid(
        `The text is too long for one reply, in all of its languages. Split it. ${howToRaise('batchCharacters')}`,
      );
    }
    // A limit that was set on the key itself holds on every route.
    if (caller.key?.maxCharacters) allowance.checkCharacters(caller, characters);
    await allowance.charge(caller, characters);

    const settings = {
      project: projectOf(request),
      source,
      targets,
      html: query.textType?.toLowerCase() === 'html',
      provider,
    };
    const deadline = Date.now() + TIMEOUT_MS;
    const translated: TranslatedText[] = [];
    for (const part of chunks(texts, Math.ceil(TRANSLATIONS_A_PART / targets.length))) {
      translated.push(...(await interactive.translate({ settings, texts: part, deadline })).texts);
    }
    const failure = translated.flatMap(({ failures }) => Object.values(failures))[0];
    if (failure && translated.every(({ translations }) => Object.keys(translations).length === 0))
      throw StatusError.from(failure);
    reply
      .code(failure ? 206 : 200)
      .header('x-requestid', request.id)
      .header('x-metered-usage', characters);
    return translated.map((text) => elementOf(text, asked));
  });
}

function elementOf(
  { detected, translations, failures }: TranslatedText,
  asked: readonly { code: string; tag: string }[],
): object {
  const errors = asked.flatMap(({ code, tag }) => {
    const failure = failures[tag];
    return failure ? { to: code, ...errorOf(failure, failure.httpStatus ?? CODES[failure.code].http) } : [];
  });
  return {
    detectedLanguage: detected && { language: detected.language, score: detected.confidence },
    translations: asked.flatMap(({ code, tag }) => (failures[tag] ? [] : { text: translations[tag], to: code })),
    errors: errors.length > 0 ? errors : undefined,
  };
}
