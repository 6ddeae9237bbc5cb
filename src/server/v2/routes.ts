import type { FastifyInstance, FastifyRequest } from 'fastify';
import { type ZodType, z } from 'zod';
import type { Role } from '../../store/keys.ts';
import { codePointsIn } from '../access/allowance.ts';
import { projectOf } from '../access/guard.ts';
import { readJsonAndForms } from '../bodies.ts';
import { glossaryNamed } from '../glossaries.ts';
import { errorDetails } from '../google/error-details.ts';
import { type ErrorBody, errorHandler, noSuchRoute } from '../http-errors.ts';
import { detectLanguages } from '../jobs/calls/texts/detect.ts';
import { translationsInto } from '../jobs/calls/texts/order.ts';
import { type Code, invalid } from '../jobs/status.ts';
import { languageIn, languageNamer } from '../languages.ts';
import type { Services } from '../services.ts';
import { addReceiptHeaders, deadlineOf, type Receipt } from './headers.ts';

const texts = z.union([z.string(), z.array(z.string()).min(1)], { error: 'give a text, or a list of texts' });
const optional = z.string().nullish();

const term = z.string().trim().min(1).max(1000);
const MOST_TERMS = 200;

const DETECT = z.object({ q: texts });
const LANGUAGES = z.object({ target: optional, model: optional });
const TRANSLATE = z.object({
  q: texts,
  target: z.string({ error: 'give a language code, such as es' }),
  source: optional,
  format: z.enum(['html', 'text']).nullish(),
  model: optional,
  glossary: z
    .union([z.string(), z.array(z.object({ source: term, target: term })).max(MOST_TERMS)], {
      error: `give a stored glossary's id, or up to ${MOST_TERMS} pairs such as {"source": "cloud", "target": "nube"}`,
    })
    .nullish(),
  context: z.string().max(2000).nullish(),
  instructions: z.string().max(2000).nullish(),
  formality: z.enum(['auto', 'neutral', 'formal', 'informal']).nullish(),
});

const REASONS: Readonly<Partial<Record<Code, string>>> = {
  INVALID_ARGUMENT: 'invalid',
  UNAUTHENTICATED: 'authError',
  PERMISSION_DENIED: 'forbidden',
  NOT_FOUND: 'notFound',
  RESOURCE_EXHAUSTED: 'rateLimitExceeded',
};

const v2Error: ErrorBody = (status, httpStatus) => {
  const { code, message } = status;
  const errors = [{ message, domain: 'global', reason: REASONS[code] ?? 'backendError' }];
  return { error: { code: httpStatus, message, errors, status: code, details: errorDetails(status) } };
};

/** Cloud Translation Basic, with Langbly's headers. */
export function v2Routes(root: FastifyInstance, services: Services): void {
  root.register(
    async (app) => {
      readJsonAndForms(app, services.limits);
      await addReceiptHeaders(app, services);
      app.setErrorHandler(errorHandler(v2Error));
      app.setNotFoundHandler(() => {
        throw noSuchRoute();
      });

      function route<Fields>(
        url: string,
        role: Role,
        summary: string,
        schema: ZodType<Fields>,
        answer: Answer<Fields>,
      ): void {
        const handler = async (request: FastifyRequest): Promise<object> => {
          const fields = schema.parse(
            Object.assign({}, request.query, isFields(request.body) ? request.body : undefined),
          );
          return { data: await answer(fields, request, services) };
        };
        app.get(url, { config: { role, summary, query: schema }, exposeHeadRoute: false }, handler);
        app.post(url, { config: { role, summary, body: schema } }, handler);
      }
      route('', 'user', 'Translate texts (v2)', TRANSLATE, translate);
      route('/detect', 'user', 'Detect languages (v2)', DETECT, detect);
      route('/languages', 'viewer', 'List languages (v2)', LANGUAGES, listLanguages);
    },
    { prefix: '/language/translate/v2' },
  );
}

type Answer<Fields> = (fields: Fields, request: FastifyRequest, services: Services) => Promise<object>;

function isFields(body: unknown): body is object {
  if (body === undefined) return false;
  if (typeof body === 'object' && !Array.isArray(body)) return true;
  throw invalid('The body must be a JSON object, such as {"q": "Hello", "target": "es"}.');
}

function receive(q: string | string[], request: FastifyRequest, { allowance }: Services): [string[], Receipt] {
  const texts = typeof q === 'string' ? [q] : q;
  request.receipt = { charactersIn: codePointsIn(texts), charactersOut: 0 };
  allowance.checkTexts(request.caller, texts.length, request.receipt.charactersIn);
  return [texts, request.receipt];
}

const translate: Answer<z.output<typeof TRANSLATE>> = async (fields, request, services) => {
  const { allowance, interactive, models } = services;
  const [texts, receipt] = receive(fields.q, request, services);
  const deadline = deadlineOf(request, receipt.charactersIn);
  const project = projectOf(request);
  const target = languageIn('target', fields.target);
  const source = fields.source && fields.source !== 'auto' ? languageIn('source', fields.source) : undefined;
  if (source === target)
    throw invalid(`Bad language pair: ${source}|${target}. The target must differ from the source.`);
  const provider = models.chainOf(fields.model?.replace(/^projects\/.*\/models\//, ''));
  const { name: providerName, follows = [] } = await models.serving(provider, source, target);
  const formality = fields.formality === 'formal' || fields.formality === 'informal' ? fields.formality : undefined;
  const style = fields.instructions || undefined;
  receipt.provider = providerName;
  receipt.ignoredFields = [
    ...(formality && !follows.includes('formality') ? ['formality'] : []),
    ...(style && !follows.includes('style') ? ['instructions'] : []),
  ];
  const terms = Array.isArray(fields.glossary) && fields.glossary.length > 0 ? fields.glossary : undefined;
  const name = typeof fields.glossary === 'string' && fields.glossary;
  const glossary = name ? await glossaryNamed(services, project, name, source, target) : undefined;
  receipt.glossaryEntries = glossary?.entryCount ?? terms?.length;
  const charge = await allowance.charge(request.caller, receipt.charactersIn);

  const html = fields.format !== 'text';
  const settings = {
    project,
    source,
    targets: [target],
    html,
    provider,
    glossary: glossary?.choice,
    terms,
    formality,
    style,
    context: fields.context ?? undefined,
  };
  const order = { settings, texts, deadline };
  const answer = await charge.settle(order, interactive.translate(order));
  receipt.answer = answer;
  const translations = translationsInto(target, answer);
  receipt.charactersOut = codePointsIn(translations);
  return {
    translations: translations.map((translatedText, index) => ({
      translatedText,
      detectedSourceLanguage: source ? undefined : (answer.texts[index]?.detected?.language ?? 'und'),
      model: fields.model ?? undefined,
    })),
  };
};

const detect: Answer<z.output<typeof DETECT>> = async ({ q }, request, services) => {
  const [texts, { charactersIn }] = receive(q, request, services);
  await services.allowance.charge(request.caller);
  const guesses = await services.interactive.runOnTexts(
    detectLanguages,
    { texts, html: true },
    deadlineOf(request, charactersIn),
  );
  return { detections: guesses.map((guess) => [{ language: 'und', confidence: 0, ...guess, isReliable: false }]) };
};

const listLanguages: Answer<z.output<typeof LANGUAGES>> = async ({ target, model }, _request, { models }) => {
  const nameOf = languageNamer('target', target ?? undefined);
  const languages = await models.languages(models.chainOf(model ?? undefined));
  return { languages: languages.map(({ tag }) => ({ language: tag, name: nameOf(tag) })) };
};
