// DeepL, held to its documented limits, sign-in and statuses. It takes JSON, and the forms that its own client sends.
import { decodeXML } from 'entities/decode';
import { SaxesParser } from 'saxes';
import { type Accepted, type Call, type Double, type DoubleOptions, KEY, type Reply, startDouble } from './double.ts';
import { countCodePoints, pseudoTranslate, pseudoTranslateMarkup } from './pseudo-translation.ts';

const COMMON = 'AR DE EN ES FR IT JA NB PT RU ZH'.split(' ');
const TARGETS = [...COMMON, ...'EN-GB EN-US ES-419 PT-BR PT-PT ZH-HANS ZH-HANT'.split(' ')];
const WITH_FORMALITY = /^(DE|ES|FR|IT|JA|PT|RU)/;

const refuse = (status: number, message: string): Reply => ({ status, body: { message } });
const unsupported = (parameter: string) => refuse(400, `Value for '${parameter}' not supported.`);

const FAULTS = {
  throttled: { status: 429, body: '' },
  exhausted: refuse(456, 'Quota Exceeded'),
  unavailable: refuse(503, 'Service unavailable'),
  'too-large': refuse(413, 'Payload too large.'),
  refused: refuse(400, 'Bad request.'),
  language: unsupported('target_lang'),
};

function isWellFormed(fragment: string): boolean {
  try {
    new SaxesParser().write(`<root>${fragment}</root>`).close();
    return true;
  } catch {
    return false;
  }
}

function accept({ url, headers, raw, body }: Call): Accepted | Reply {
  if (url.pathname !== '/v2/translate') return refuse(404, 'Not found');
  if (headers.authorization !== `DeepL-Auth-Key ${KEY}`) return refuse(403, 'Forbidden.');
  if (raw.length > 128 * 1024) return FAULTS['too-large'];
  if (!body?.text) return refuse(400, "Parameter 'text' not specified.");

  const texts: string[] = [body.text].flat();
  const target = String(body.target_lang).toUpperCase();
  const { source_lang: source, formality = 'default' } = body;
  if (texts.length > 50) return refuse(400, 'Too many texts.');
  if (!TARGETS.includes(target)) return FAULTS.language;
  if (source && !COMMON.includes(source.toUpperCase())) return unsupported('source_lang');
  const formalities = [
    'default',
    'prefer_more',
    'prefer_less',
    ...(WITH_FORMALITY.test(target) ? ['more', 'less'] : []),
  ];
  if (!formalities.includes(formality)) return unsupported('formality');
  const { custom_instructions: instructions = [], model_type: modelType } = body;
  const mayBeInstructed = /^(DE|EN|ES|FR|IT|JA|KO|ZH)/.test(target) && modelType !== 'latency_optimized';
  if (instructions.length > (mayBeInstructed ? 10 : 0) || instructions.some(({ length }) => length > 300)) {
    return unsupported('custom_instructions');
  }
  // Between variants of one language, the text comes back as it went, and is billed.
  const isEchoed = source?.toUpperCase() === target.slice(0, 2) && instructions.length === 0;
  const xml = body.tag_handling === 'xml';
  if (xml && !texts.every(isWellFormed)) return refuse(400, 'Tag handling parsing failed, please check input.');

  const billed = (text: string) => countCodePoints(xml ? decodeXML(text.replace(/<[^<>]*>/g, '')) : text);
  return {
    texts,
    languages: [target],
    characters: texts.reduce((sum, text) => sum + billed(text), 0),
    answer(alter) {
      const translations = texts.map((text) => ({
        detected_source_language: 'EN',
        text: isEchoed ? text : alter((xml ? pseudoTranslateMarkup : pseudoTranslate)(text, target), text, target),
        billed_characters: body.show_billed_characters && billed(text),
      }));
      return { status: 200, body: { translations } };
    },
  };
}

export function startDeepl(options?: DoubleOptions): Promise<Double> {
  const env = (url: string) => ({ WORDFERRY_PROVIDER: 'deepl', DEEPL_AUTH_KEY: KEY, DEEPL_SERVER_URL: url });
  return startDouble({ env, accept, faults: FAULTS }, options);
}
