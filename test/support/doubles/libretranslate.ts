// LibreTranslate, held to the limits that an operator sets, in the words of its source.
import { decodeHTML } from 'entities/decode';
import { type Accepted, type Call, type Double, type DoubleOptions, KEY, type Reply, startDouble } from './double.ts';
import { countCodePoints, pseudoTranslateMarkup } from './pseudo-translation.ts';

export interface LibreTranslateOptions extends DoubleOptions {
  readonly charLimit?: number;
  readonly batchLimit?: number;
}

const LANGUAGES = 'ar de en es fr it ja nb pb pt ru zh zt'.split(' ');

const refuse = (status: number, error: string): Reply => ({ status, body: { error } });
const overLimit = (size: number, limit: number) =>
  refuse(400, `Invalid request: request (${size}) exceeds text limit (${limit})`);

const FAULTS = {
  throttled: refuse(429, 'Slowdown: 20 per 1 minute'),
  exhausted: refuse(403, 'Too many request limits violations'),
  unavailable: refuse(500, 'Cannot translate text'),
  'too-large': overLimit(2000, 1000),
  refused: refuse(400, 'Invalid request: missing q parameter'),
  language: refuse(400, 'es is not supported'),
};

export function startLibreTranslate(options: LibreTranslateOptions = {}): Promise<Double> {
  const { charLimit = 5000, batchLimit = 100 } = options;

  function accept({ url, body }: Call): Accepted | Reply {
    if (url.pathname !== '/translate') return refuse(404, 'Not Found');
    if (body?.api_key !== KEY) return refuse(403, 'Invalid API key');
    if (!body.q || !body.source || !body.target) return FAULTS.refused;
    const texts: string[] = [body.q].flat();
    const characters = countCodePoints(texts.join(''));
    if (texts.length > batchLimit) return overLimit(texts.length, batchLimit);
    const longest = Math.max(...texts.map(countCodePoints));
    if (longest > charLimit) return overLimit(longest, charLimit);
    const unknown = [body.source.replace('auto', 'en'), body.target].find((code) => !LANGUAGES.includes(code));
    if (unknown) return refuse(400, `${unknown} is not supported`);

    // The server decodes the entities in every answer, be it plain text or HTML.
    const translateLine = (line: string) => decodeHTML(pseudoTranslateMarkup(line, body.target));
    const translate = (text: string) =>
      body.format === 'html' ? translateLine(text) : text.replace(/[^\n<>]+/g, translateLine);
    return {
      texts,
      languages: [body.target],
      characters,
      answer(alter) {
        const answers = texts.map((text) => alter(translate(text), text, body.target));
        return { status: 200, body: { translatedText: Array.isArray(body.q) ? answers : answers[0] } };
      },
    };
  }

  const env = (url: string) => ({
    WORDFERRY_PROVIDER: 'libretranslate',
    LIBRETRANSLATE_API_KEY: KEY,
    LIBRETRANSLATE_URL: url,
  });
  return startDouble({ env, accept, faults: FAULTS }, options);
}
