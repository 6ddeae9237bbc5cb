import { listAt, valueAt } from '../core/json.ts';
import { baseLanguage } from '../core/language.ts';
import { HttpClient } from './kit/http/client.ts';
import type { Diagnosis, Refusal, Service } from './kit/http/faults.ts';
import { LanguageTable } from './kit/language-table.ts';
import { type Dialect, XML } from './kit/markup/dialect.ts';
import { writeText } from './kit/markup/write.ts';
import { clip, codePointsOf, countJsonBytes } from './kit/measure.ts';
import { onlyTarget, readAnswers } from './kit/one-language.ts';
import { Settings } from './kit/settings.ts';
import type { ProviderFactory } from './provider.ts';

const LANGUAGES = `ace af an ar as ay az ba be bg bho bn br bs ca ceb ckb cs cy da de de-CH el eo es et eu fa fi fr fr-CA ga
  gl gn gom gu ha he hi hr ht hu hy id ig is it ja jv ka kk kmr ko ky la lb lmo ln lt lv mai mg mi mk ml mn mr ms mt my nb
  ne nl oc om pa pag pam pl prs ps qu ro ru sa scn sk sl sq sr st su sv sw ta te tg th tk tl tn tr ts tt uk ur uz vi wo xh
  yi yue zh-Hans zh-Hant zu
  en=en-US en-GB en-AU=en-GB en-IE=en-GB en-IN=en-GB en-NZ=en-GB en-ZA=en-GB
  es-419 es-AR=es-419 es-CL=es-419 es-CO=es-419 es-MX=es-419 es-PE=es-419 es-US=es-419
  pt=pt-BR pt-PT pt-AO=pt-PT pt-MZ=pt-PT`;

const LONGEST_CONTEXT = 1000;

/** 128 KiB, less room for the context at its most escaped and for the other fields. */
const MAX_BYTES = 128 * 1024 - LONGEST_CONTEXT * 6 - 512;

/** DeepL hangs an empty tag on a neighbouring word, while an ignored element takes a word's own place. */
const DIALECT: Dialect = { tag: (code) => (code.kind === 'word' ? `<x>${code.id}</x>` : XML.tag(code)) };

/** With outline detection, a tag could be taken for the end of a sentence. */
const MARKUP_FIELDS = { tag_handling: 'xml', tag_handling_version: 'v2', outline_detection: false, ignore_tags: ['x'] };

/** The `prefer_` forms do not fail on a language that has no formality. */
const FORMALITIES = { formal: 'prefer_more', informal: 'prefer_less' };

function diagnose({ status, message }: Refusal): Diagnosis | undefined {
  if (status === 456) return { kind: 'exhausted' };
  if (status === 413) return { kind: 'too-large', exceeded: 'maxBytes' };
  if (status === 400 && /(source|target)_lang/.test(message)) return { kind: 'language' };
  return undefined;
}

export const deepl: ProviderFactory = (section, env) => {
  const settings = new Settings('deepl', section, env);
  const key = settings.text('key', 'DEEPL_AUTH_KEY', 'DEEPL_API_KEY');
  const isFree = key?.endsWith(':fx');
  const model = settings.choice('model', ['quality_optimized', 'prefer_quality_optimized', 'latency_optimized']);
  const formality = settings.formality();
  const languages = new LanguageTable(LANGUAGES, settings.list('languages'));
  const service: Service = {
    title: 'DeepL',
    endpoint: settings.endpoint('DEEPL_SERVER_URL') ?? `https://${isFree ? 'api-free' : 'api'}.deepl.com`,
    secrets: [key],
    signInAdvice: 'Check the key in DEEPL_AUTH_KEY.',
    diagnose,
  };
  const http = new HttpClient(service, env);
  const headers = { authorization: `DeepL-Auth-Key ${key}` };

  return {
    name: 'deepl',
    model,
    variant: formality,
    account: key,
    limits: { maxCharacters: MAX_BYTES, maxTexts: 50, maxLanguages: 1, maxBytes: MAX_BYTES },
    price: isFree ? 0 : 25,
    detectsSource: true,
    reads: 'context',
    languages: () => languages.tags(),
    supports: (source, target) => languages.has(source) && languages.has(target),
    problem: () => (key ? undefined : settings.missing('key', 'DEEPL_AUTH_KEY')),
    close: () => http.close(),

    // Tags are free, and count only towards the size of the body.
    measure: ({ content }, markup) => ({
      size: codePointsOf({ content }),
      bytes: countJsonBytes(writeText(content, markup, DIALECT)),
    }),

    async send(request, signal) {
      const { source, texts, markup, context } = request;
      const body = {
        text: texts.map(({ content }) => writeText(content, markup, DIALECT)),
        source_lang: source && baseLanguage(languages.code(source)).toUpperCase(),
        target_lang: languages.code(onlyTarget(request, service)).toUpperCase(),
        preserve_formatting: true,
        context: clip(context, LONGEST_CONTEXT),
        formality: formality && FORMALITIES[formality],
        model_type: model,
        ...(markup && MARKUP_FIELDS),
      };
      const { json } = await http.post({ path: '/v2/translate', headers, body }, signal);
      const answers = listAt(json, 'translations').map((answer) => valueAt(answer, 'text'));
      return { translations: readAnswers(answers, request, service) };
    },
  };
};
