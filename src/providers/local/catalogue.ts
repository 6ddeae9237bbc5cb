import { baseLanguage, closestLanguage } from '../../core/language.ts';
import type { Download } from '../provider.ts';
import { type Directions, m2mDirections, onlyLanguage } from './directions.ts';

/** The name of the default: the OPUS-MT model of each direction. */
export const OPUS_MT = 'opus-mt';

const M2M_100 = 'facebook/m2m100_418M';
const ALIASES: Readonly<Record<string, string>> = { m2m100: M2M_100 };

const words = (list: string): string[] => list.split(/\s+/);
const opus = (name: string): string => `Helsinki-NLP/opus-mt-${name}`;
const each = (languages: string, model: (language: string) => string): Record<string, string> =>
  Object.fromEntries(words(languages).map((language) => [language, model(baseLanguage(language))]));

/** Where OPUS-MT has no model of just one language, that of its family serves. */
const FROM_ENGLISH: Readonly<Record<string, string>> = {
  ...each(
    `af ar az bg ca cs cy da de el eo es et eu fi fr ga gl he hi hu hy id is it mk ml mr mt nl ro ru sk sq sv sw uk ur vi
    xh zh-Hans zh-Hant`,
    (language) => opus(`en-${language}`),
  ),
  ...each('lt lv pt pt-BR tr', (language) => opus(`tc-big-en-${language}`)),
  ...each('bs hr sr sr-Latn', () => opus('tc-base-en-sh')),
  fil: opus('en-tl'),
  // opus-mt-en-jap was trained on the Bible alone.
  ja: 'Helsinki-NLP/opus-tatoeba-en-ja',
  nb: opus('en-gmq'),
  pl: opus('en-zlw'),
  sl: opus('en-sla'),
};

const INTO_ENGLISH: Readonly<Record<string, string>> = {
  ...each(
    `af ar az bg bn ca cs cy da de eo es et eu fi fr ga gl hi hu hy id is it ja ka ko lv mk ml mr mt nl pa pl ru sk sq sv
    th tr uk ur vi xh zh-Hans zh-Hant`,
    (language) => opus(`${language}-en`),
  ),
  ...each('bs hr sl sr sr-Latn', () => opus('tc-big-zls-en')),
  ...each('el he lt', (language) => opus(`tc-big-${language}-en`)),
  ...each('pt ro', () => opus('roa-en')),
  fil: opus('tl-en'),
  nb: opus('gmq-en'),
};

/** OPUS-MT has many more, but most were trained on so little text that the way through English is better. */
const DIRECT = new Set(
  words('ca-es de-es de-fr de-it de-nl de-pl es-ca es-de es-fr es-it es-ru fr-de fr-es fr-ru ru-es ru-fr ru-uk uk-ru'),
);

/** Any other model is taken at the head of its main branch, and then stays as it was fetched. */
const REVISIONS: Readonly<Record<string, string>> = {
  [M2M_100]: '55c2e61bbf05dfb8d7abccdc3fae6fc8512fd636',
  [opus('en-de')]: '6183067f769a302e3861815543b9f312c71b0ca4',
  [opus('en-es')]: '5bc4493d463cf000c1f0b50f8d56886a392ed4ab',
  [opus('en-fr')]: 'dd7f6540a7a48a7f4db59e5c0b9c42c8eea67f18',
  [opus('en-it')]: 'be5a254d936f1a8c8da080406ca582a6615e6658',
  [opus('en-zlw')]: '92ffd5aa936924688bd715b26d6bb75393082c03',
  [opus('es-en')]: 'c96e2c5399ebfae4fc43d9669556b9afa74bb69d',
  [opus('fr-en')]: 'c4aed37b318c763fd177aa449b44e3b783cc6c02',
  [opus('fr-es')]: 'f4263aff464dbfb2650a4b1793baf6f82b91ae91',
  [opus('it-en')]: '42556a0848fc726f4d27399f20b19ff6f01afe11',
  [opus('pl-en')]: '7f2bb874fdfb6139f9842b91a9b75c4a6c93401c',
};

/** One model's part of a translation. There are two where it goes through English. */
export interface Hop {
  readonly model: string;
  readonly source: string;
  readonly target: string;
}

export const OPUS_TARGETS: readonly string[] = ['en', ...Object.keys(FROM_ENGLISH)].sort();

/** Undefined if OPUS-MT cannot translate the pair. */
export function opusHops(source: string, target: string): Hop[] | undefined {
  const [from, to] = [baseLanguage(source), baseLanguage(target)];
  if (from === to) return undefined;
  if (DIRECT.has(`${from}-${to}`)) return [{ model: opus(`${from}-${to}`), source, target }];
  const find = (models: Readonly<Record<string, string>>, language: string): string | undefined =>
    models[closestLanguage(language, Object.keys(models)) ?? ''];
  const hops = [
    ...(from === 'en' ? [] : [{ model: find(INTO_ENGLISH, source), source, target: 'en' }]),
    ...(to === 'en' ? [] : [{ model: find(FROM_ENGLISH, target), source: 'en', target }]),
  ];
  return hops.every((hop): hop is Hop => hop.model !== undefined) ? hops : undefined;
}

export function fullName(model: string): string {
  return ALIASES[model.toLowerCase()] ?? model;
}

export function pinnedRevision(model: string): string | undefined {
  return REVISIONS[model];
}

/** What is known of a model before the hub is asked. The sizes are typical of each kind. */
export function expectedDownload(model: string): Download {
  if (model === M2M_100) return { model, bytes: 1940e6, licence: 'MIT' };
  if (!model.startsWith('Helsinki-NLP/opus-')) return { model };
  return { model, bytes: model.includes('tc-big') ? 470e6 : 300e6, licence: 'Apache-2.0 or CC-BY-4.0' };
}

/** What a model's name says of its languages, until the model itself is there. */
export function expectedDirections(model: string): Directions {
  if (/m2m100/i.test(model)) return m2mDirections();
  const [, source, target] = /opus-.*?-([a-z]+)-([a-z]+)(?:@|$)/i.exec(model) ?? [];
  // The models of Chinese and of Serbo-Croatian each write several languages or scripts.
  return {
    sources: onlyLanguage(source),
    targets: target === 'zh' || target === 'sh' ? undefined : onlyLanguage(target),
  };
}
