import type { Diagnostic } from '../core/diagnostics.ts';
import { listAt, valueAt } from '../core/json.ts';
import { baseLanguage, languageName } from '../core/language.ts';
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
  en=en-US en-GB es-419 pt=pt-BR pt-PT`;

const LONGEST_CONTEXT = 1000;

/** Custom instructions: the target languages that take them, how many, and how long each may be. */
const INSTRUCTED_LANGUAGES = ['de', 'en', 'es', 'fr', 'it', 'ja', 'ko', 'zh'];
const MOST_INSTRUCTIONS = 10;
const LONGEST_INSTRUCTION = 300;

/** 128 KiB, less room for the context at its most escaped, for the instructions and for the other fields. */
const MAX_BYTES = 128 * 1024 - LONGEST_CONTEXT * 6 - MOST_INSTRUCTIONS * LONGEST_INSTRUCTION * 3 - 512;

/** XML has no way to write these, and DeepL refuses a whole request for one. */
const NOT_IN_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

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

/** A style guide as instructions: its sentences and lines, packed in order. */
function instructionsIn(style = ''): string[] {
  const instructions: string[] = [];
  const piece = new RegExp(`\\S.{0,${LONGEST_INSTRUCTION - 1}}(?=\\s|$)|\\S{1,${LONGEST_INSTRUCTION}}`, 'gu');
  for (const sentence of style.split(/\n|(?<=[.!?。])\s/).flatMap((part) => part.trim().match(piece) ?? [])) {
    const joined = `${instructions.at(-1)}\n${sentence}`;
    if (instructions.length > 0 && joined.length <= LONGEST_INSTRUCTION) instructions.splice(-1, 1, joined);
    else instructions.push(sentence);
  }
  return instructions;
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
  const takesInstructions = (target: string): boolean =>
    model !== 'latency_optimized' && INSTRUCTED_LANGUAGES.includes(baseLanguage(target));
  // Between two variants of a language, DeepL changes nothing unless it is instructed to, and bills all the same.
  const isAdaptation = (source: string | undefined, target: string): boolean =>
    source !== undefined && baseLanguage(languages.code(source)) === baseLanguage(languages.code(target));

  function instructionsFor(
    source: string | undefined,
    target: string,
    style: string | undefined,
  ): string[] | undefined {
    const adaptation = isAdaptation(source, target)
      ? [`Use the spelling and vocabulary of ${languageName(target)}.`]
      : [];
    const instructions = [...adaptation, ...instructionsIn(style)].slice(0, MOST_INSTRUCTIONS);
    return takesInstructions(target) && instructions.length > 0 ? instructions : undefined;
  }

  function styleCaveats(target: string, style: string | undefined): Diagnostic[] {
    if (!style || (takesInstructions(target) && instructionsIn(style).length <= MOST_INSTRUCTIONS)) return [];
    const message = takesInstructions(target)
      ? `DeepL reads only the start of the style guide for ${languageName(target)}: ${MOST_INSTRUCTIONS} instructions of ${LONGEST_INSTRUCTION} characters. Shorten it.`
      : `DeepL takes no style guide for ${languageName(target)}, or with this model, so it is not followed.`;
    return [{ code: 'style-ignored', message }];
  }

  return {
    name: 'deepl',
    model,
    variant: formality,
    account: key,
    limits: { maxCharacters: MAX_BYTES, maxTexts: 50, maxLanguages: 1, maxBytes: MAX_BYTES },
    price: isFree ? 0 : 25,
    detectsSource: true,
    reads: 'context',
    follows: ['style', 'formality'],
    languages: () => languages.tags(),
    supports: (source, target) =>
      languages.translates(source, target) && (!isAdaptation(source, target) || takesInstructions(target)),
    caveats: ({ target, style }) => styleCaveats(target, style),
    problem: () => (key ? undefined : settings.missing('key', 'DEEPL_AUTH_KEY')),
    close: () => http.close(),

    // Tags are free, and count only towards the size of the body.
    measure: ({ content }, markup) => ({
      size: codePointsOf({ content }),
      bytes: countJsonBytes(writeText(content, markup, DIALECT)),
    }),

    async send(request, signal) {
      const { source, texts, markup, context, style, formality: register = formality } = request;
      const target = onlyTarget(request, service);
      const written = texts.map(({ content }) => writeText(content, markup, DIALECT));
      const body = {
        text: markup ? written.map((text) => text.replace(NOT_IN_XML, ' ')) : written,
        source_lang: source && baseLanguage(languages.code(source)).toUpperCase(),
        target_lang: languages.code(target).toUpperCase(),
        preserve_formatting: true,
        context: clip(context, LONGEST_CONTEXT),
        formality: register && FORMALITIES[register],
        custom_instructions: instructionsFor(source, target, style),
        // DeepL's own default is its faster model.
        model_type: model ?? 'prefer_quality_optimized',
        ...(markup && MARKUP_FIELDS),
      };
      const { json } = await http.json({ path: '/v2/translate', headers, body }, signal);
      const answers = listAt(json, 'translations').map((answer) => valueAt(answer, 'text'));
      return { translations: readAnswers(answers, request, service) };
    },
  };
};
