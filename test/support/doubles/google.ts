// Google Cloud Translation v2 and v3, held to their documented limits, sign-in and errors.
import { type Accepted, type Call, type Double, type DoubleOptions, KEY, type Reply, startDouble } from './double.ts';
import { countCodePoints, pseudoTranslate, pseudoTranslateMarkup } from './pseudo-translation.ts';
import { createServiceAccount, PROJECT } from './service-account.ts';

const LANGUAGES = new Set('ar de en es fil fr fr-ca he it ja ku no pt pt-pt ru sr zh-cn zh-tw'.split(' '));

export function googleError(code: number, message: string, more: object = {}): Reply {
  return { status: code, body: { error: { code, message, ...more } } };
}

export const invalid = (message: string, more?: object) =>
  googleError(400, message, { status: 'INVALID_ARGUMENT', ...more });

const overLimit = (message: string, reason: string) =>
  googleError(403, message, { errors: [{ message, domain: 'usageLimits', reason }] });

export const BAD_KEY = invalid('API key not valid. Please pass a valid API key.', {
  details: [{ reason: 'API_KEY_INVALID' }],
});

const V2_FAULTS = {
  throttled: overLimit('User Rate Limit Exceeded', 'userRateLimitExceeded'),
  exhausted: overLimit('Daily Limit Exceeded', 'dailyLimitExceeded'),
  unavailable: googleError(503, 'The service is currently unavailable.', { status: 'UNAVAILABLE' }),
  'too-large': invalid('Request payload size exceeds the limit: 100000 bytes.'),
  refused: invalid('Request contains an invalid argument.'),
  language: invalid('Invalid Value'),
};

export interface Job {
  readonly texts: string[];
  readonly source: string | undefined;
  readonly target: string;
  readonly html: boolean;
}

function speaks({ source, target }: Job, model = ''): boolean {
  const variants = model.endsWith('translation-llm') ? ['en-gb', 'es-419', 'es-mx'] : [];
  return [source ?? 'en', target].every((code) => [...LANGUAGES, ...variants].includes(String(code).toLowerCase()));
}

function translate(text: string, { html, target }: Job): string {
  return (html ? pseudoTranslateMarkup : pseudoTranslate)(text, target);
}

function orderOf({ texts, target }: Job) {
  return { texts, languages: [target], characters: countCodePoints(texts.join('')) };
}

/** The v2 route without its sign-in and its limit on size, which differ among the services that speak it. */
export function acceptV2({ url, body }: Call, translateText = translate): Accepted | Reply {
  if (url.pathname.replace(/\/$/, '') !== '/language/translate/v2') return googleError(404, 'Not found.');
  if (!body?.q || !body.target) return invalid('Missing required field');
  const job = { texts: [body.q].flat(), source: body.source, target: body.target, html: body.format !== 'text' };
  if (job.texts.length > 128) return invalid('Too many text segments');
  if (!speaks(job, body.model)) return V2_FAULTS.language;
  if (job.source === job.target) return invalid(`Bad language pair: ${job.source}|${job.target}`);
  return {
    ...orderOf(job),
    answer(alter) {
      const translations = job.texts.map((text) => ({
        translatedText: alter(translateText(text, job), text, job.target),
        detectedSourceLanguage: job.source ? undefined : 'en',
      }));
      return { status: 200, body: { data: { translations } } };
    },
  };
}

function acceptWithKey(call: Call): Accepted | Reply {
  const key = call.headers['x-goog-api-key'] ?? call.url.searchParams.get('key');
  if (!key) return googleError(403, "Method doesn't allow unregistered callers.", { status: 'PERMISSION_DENIED' });
  if (key !== KEY) return BAD_KEY;
  return call.raw.length > 100_000 ? V2_FAULTS['too-large'] : acceptV2(call);
}

export function startGoogleV2(options?: DoubleOptions): Promise<Double> {
  const env = (url: string) => ({
    WORDFERRY_PROVIDER: 'google-v2',
    GOOGLE_TRANSLATE_API_KEY: KEY,
    GOOGLE_TRANSLATE_ENDPOINT: url,
  });
  return startDouble({ env, accept: acceptWithKey, faults: V2_FAULTS }, options);
}

const V3_FAULTS = {
  ...V2_FAULTS,
  throttled: googleError(429, "Quota exceeded for quota metric 'Characters' and limit 'Characters per minute'.", {
    status: 'RESOURCE_EXHAUSTED',
  }),
  'too-large': invalid('Text is too long.'),
  language: invalid('Target language is invalid.'),
};

function acceptV3({ url, body }: Call): Accepted | Reply {
  const [, project, location] = /^\/v3\/projects\/([^/]+)\/locations\/([^/]+):translateText$/.exec(url.pathname) ?? [];
  if (!project) return googleError(404, 'Not found.');
  if (project !== PROJECT) return googleError(403, 'Permission denied.', { status: 'PERMISSION_DENIED' });
  if (body.model && !body.model.startsWith(`projects/${project}/locations/${location}/models/`)) {
    return invalid('The model must have the same location as the parent.');
  }
  const { contents: texts, sourceLanguageCode: source, targetLanguageCode: target } = body;
  if (!texts?.length || texts.includes('')) return invalid('Empty request.');
  const job = { texts, source, target, html: body.mimeType !== 'text/plain' };
  const order = orderOf(job);
  if (texts.length > 1024) return invalid('Too many text segments');
  if (order.characters > 30_000) return V3_FAULTS['too-large'];
  if (!speaks(job, body.model)) return V3_FAULTS.language;
  if (source === target) return invalid("Target language can't be equal to source language.");
  return {
    ...order,
    answer: (alter) => ({
      status: 200,
      body: { translations: texts.map((text) => ({ translatedText: alter(translate(text, job), text, target) })) },
    }),
  };
}

export async function startGoogleV3(options?: DoubleOptions): Promise<Double> {
  const account = createServiceAccount();
  const env = (url: string) => ({
    WORDFERRY_PROVIDER: 'google-v3',
    GOOGLE_APPLICATION_CREDENTIALS: account.keyFile,
    GOOGLE_CLOUD_PROJECT: PROJECT,
    GOOGLE_TRANSLATE_ENDPOINT: url,
  });
  const unsigned = googleError(401, 'Request had invalid authentication credentials.', { status: 'UNAUTHENTICATED' });
  const accept = (call: Call) => (account.signed(call.headers.authorization) ? acceptV3(call) : unsigned);
  const double = await startDouble({ env, accept, faults: V3_FAULTS }, options);
  return { ...double, close: () => double.close().finally(account.remove) };
}
