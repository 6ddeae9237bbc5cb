import { listAt } from '../core/json.ts';
import { plainText } from '../core/segment.ts';
import { HttpClient } from './kit/http/client.ts';
import type { Diagnosis, Refusal, Service } from './kit/http/faults.ts';
import { LanguageTable } from './kit/language-table.ts';
import { type Dialect, HTML } from './kit/markup/dialect.ts';
import { writeText } from './kit/markup/write.ts';
import { countCodePoints } from './kit/measure.ts';
import { onlyTarget, readAnswers } from './kit/one-language.ts';
import { Settings } from './kit/settings.ts';
import type { ProviderFactory, ProviderText } from './provider.ts';

/** The models that Argos publishes, by the codes that every version of the server takes. An operator picks among them. */
const LANGUAGES = `ar az bg bn ca cs da de el en eo es et eu fa fi fr ga gl he hi hu id it ja ko ky lt lv ms nb nl pl pt
  pt-BR=pb ro ru sk sl sq sv th tl tr uk ur vi zh-Hans=zh zh-Hant=zt`;

const NUMBER_IN_BRACKETS = /\[\s*(\d+)\s*\]/g;

/** Argos translates each text node of HTML alone, so a placeholder goes as `[1]` to keep its sentence whole. */
const BRACKETS: Dialect = { tag: (code) => (code.kind === 'word' ? `[${code.id}]` : HTML.tag(code)) };

/** A text with numbers in brackets of its own keeps to tags. */
function dialectOf({ content }: ProviderText): Dialect {
  return plainText(content).search(NUMBER_IN_BRACKETS) < 0 ? BRACKETS : HTML;
}

function withTags(answer: unknown, text: ProviderText | undefined): unknown {
  if (typeof answer !== 'string' || !text || dialectOf(text) === HTML) return answer;
  return answer.replace(NUMBER_IN_BRACKETS, (_, id: string) => HTML.tag({ kind: 'word', id: Number(id) }));
}

function diagnose({ status, message, sent }: Refusal): Diagnosis | undefined {
  const [, size, limit] = /\((\d+)\) exceeds text limit \((\d+)\)/.exec(message) ?? [];
  if (limit) {
    // The same words serve for both limits. That on characters is for a request, or in newer versions for each text.
    const exceeded = Number(size) === listAt(sent, 'q').length ? 'maxTexts' : 'maxCharacters';
    return { kind: 'too-large', exceeded, limits: { [exceeded]: Number(limit) } };
  }
  if (/is not (supported|available as a target language)/.test(message)) return { kind: 'language' };
  if (/API key/i.test(message)) return { kind: 'setup' };
  // It sends no Retry-After, and counts each further try towards a ban.
  if (status === 429 && /per (\d+ day|(?!1 )\d+ hour)/.test(message)) return { kind: 'exhausted' };
  if (status === 403 && /violations/.test(message)) {
    return { kind: 'exhausted', advice: 'It bans those who keep passing its rate limit. Wait, and state its quota.' };
  }
  return undefined;
}

export const libretranslate: ProviderFactory = (section, env) => {
  const settings = new Settings('libretranslate', section, env);
  const key = settings.text('key', 'LIBRETRANSLATE_API_KEY');
  const languages = new LanguageTable(LANGUAGES, settings.list('languages'));
  const service: Service = {
    title: 'LibreTranslate',
    endpoint: settings.endpoint('LIBRETRANSLATE_URL') ?? 'http://127.0.0.1:5000',
    secrets: [key],
    signInAdvice: 'Check the key in LIBRETRANSLATE_API_KEY.',
    connectionAdvice: 'Start it, or set LIBRETRANSLATE_URL.',
    diagnose,
  };
  const http = new HttpClient(service, env);

  return {
    name: 'libretranslate',
    // Each server has its own models.
    variant: service.endpoint,
    formerly: {},
    account: `${service.endpoint} ${key}`,
    // Modest, since it often runs on a CPU. A refusal tells the operator's limits, if they are lower.
    limits: { maxCharacters: 5000, maxTexts: 100, maxLanguages: 1 },
    concurrency: 2,
    price: 0,
    detectsSource: true,
    languages: () => languages.tags(),
    supports: (source, target) => languages.translates(source, target),
    caveats: ({ target }) => languages.caveats(target, service.title),
    measure: (text, markup) => ({ size: countCodePoints(writeText(text.content, markup, dialectOf(text))) }),
    timeoutMs: (size) => 60_000 + size * 30,
    close: () => http.close(),

    async send(request, signal) {
      const { source, texts, markup } = request;
      const body = {
        q: texts.map((text) => writeText(text.content, markup, dialectOf(text))),
        source: source ? languages.code(source) : 'auto',
        target: languages.code(onlyTarget(request, service)),
        format: markup ? 'html' : 'text',
        api_key: key,
      };
      const { json } = await http.json({ path: '/translate', body }, signal);
      const answers = listAt(json, 'translatedText').map((answer, at) =>
        markup ? withTags(answer, texts[at]) : answer,
      );
      return { translations: readAnswers(answers, request, service) };
    },
  };
};
