// Azure Translator v3, held to its documented limits, sign-in and error codes.
import { type Accepted, type Call, type Double, type DoubleOptions, KEY, type Reply, startDouble } from './double.ts';
import { pseudoTranslate, pseudoTranslateMarkup } from './pseudo-translation.ts';

export { pseudoTranslate } from './pseudo-translation.ts';

const REGION = 'westeurope';
const LANGUAGES = new Set(
  `ar ba bg ca cs cy da de el en es es-mx fa fi fil fr fr-ca he hi hu id it ja kk kmr ko ku ky mk mn-cyrl nb nl pl pt pt-pt ro
  ru sk sl sr-cyrl sr-latn sv th tr tt uk ur vi zh-hans zh-hant`.split(/\s+/),
);
const DICTIONARY = /<mstrans:dictionary translation=(?:"([^"]*)"|'([^']*)')>(.*?)<\/mstrans:dictionary>/gs;

function azureError(code: number, message = 'The request failed.', headers?: Record<string, string>): Reply {
  return { status: Math.floor(code / 1000), body: { error: { code, message } }, headers };
}

function translate(text: string, from: string | null, to: string, html: boolean): string {
  if (from === to) return text;
  const words = (part: string) => (html ? pseudoTranslateMarkup : pseudoTranslate)(part, to);
  const dictionaryWorks = from !== null && (from === 'en' || to === 'en');
  let result = '';
  let position = 0;
  for (const entry of text.matchAll(DICTIONARY)) {
    result += words(text.slice(position, entry.index)) + (dictionaryWorks ? (entry[1] ?? entry[2]) : words(entry[3]));
    position = entry.index + entry[0].length;
  }
  return result + words(text.slice(position));
}

function accept({ url, headers, body }: Call): Accepted | Reply {
  if (url.pathname === '/languages') {
    return { status: 200, body: { translation: Object.fromEntries([...LANGUAGES].map((code) => [code, {}])) } };
  }
  if (url.pathname !== '/translate') return { status: 404, body: { error: { code: '404', message: 'Not found.' } } };
  if (headers['ocp-apim-subscription-key'] !== KEY || headers['ocp-apim-subscription-region'] !== REGION) {
    return azureError(401000, 'The credentials are missing or invalid.');
  }
  if (url.searchParams.get('api-version') !== '3.0') return azureError(400021);
  if (!headers['content-type']?.startsWith('application/json')) return azureError(415000);
  if (!Array.isArray(body)) return azureError(400074);

  const from = url.searchParams.get('from');
  const languages = url.searchParams.getAll('to').flatMap((to) => to.split(','));
  const known = (code: string) => LANGUAGES.has(code.toLowerCase());
  if (from !== null && !known(from)) return azureError(400035, 'The source language is not valid.');
  if (languages.length === 0 || !languages.every(known)) return azureError(400036, 'The target language is not valid.');

  // The one custom system has only Russian. Unless told not to, the general model stands in for it.
  const lacksSystem = url.searchParams.has('category') && languages.some((to) => to !== 'ru');
  if (lacksSystem && url.searchParams.get('allowFallback') === 'false') return azureError(400075);

  const texts: string[] = body.map((element) => element?.text ?? element?.Text);
  if (texts.some((text) => typeof text !== 'string')) return azureError(400005);
  if (texts.length > 1000) return azureError(400072);
  if (texts.some((text) => text.length > 50_000)) return azureError(400050);
  const characters = texts.join('').length * languages.length;
  if (characters > 50_000) return azureError(400077);

  const html = url.searchParams.get('textType')?.toLowerCase() === 'html';
  return {
    texts,
    languages,
    characters,
    answer: (alter) => ({
      status: 200,
      headers: { 'x-metered-usage': String(characters) },
      body: texts.map((text) => ({
        ...(from === null && { detectedLanguage: { language: 'en', score: 1 } }),
        translations: languages.map((to) => ({ text: alter(translate(text, from, to, html), text, to), to })),
      })),
    }),
  };
}

export function startAzure(options?: DoubleOptions): Promise<Double> {
  const env = (url: string) => ({
    WORDFERRY_PROVIDER: 'azure',
    AZURE_TRANSLATOR_KEY: KEY,
    AZURE_TRANSLATOR_REGION: REGION,
    AZURE_TRANSLATOR_ENDPOINT: url,
  });
  const faults = {
    throttled: azureError(429001, 'Too many requests.'),
    unavailable: azureError(503000, 'The service is unavailable for now.'),
    'too-large': azureError(400077, 'The request is too large.'),
    refused: azureError(400005, 'An input text is invalid.'),
    language: azureError(400036, 'The target language is not valid.'),
    exhausted: azureError(403001, 'The free quota is spent.'),
  };
  return startDouble({ env, accept, faults }, options);
}
