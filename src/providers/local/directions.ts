import { isJsonObject, type JsonObject, valueAt } from '../../core/json.ts';
import { baseLanguage, closestLanguage, languageName, scriptOf, tryLanguage } from '../../core/language.ts';
import type { Family } from './checkpoint/architecture.ts';

/** A model's languages: each tag with the text or the token that names it to the model, which may be none. */
export type LanguageMarks = Readonly<Record<string, string>>;

/** What a model says that it translates. Where it does not say, any language is tried. */
export interface Directions {
  readonly sources?: LanguageMarks;
  readonly targets?: LanguageMarks;
}

/** In the order of their tokens, which follow the vocabulary's. */
export const M2M_CODES: readonly string[] =
  `af am ar ast az ba be bg bn br bs ca ceb cs cy da de el en es et fa ff fi fr fy ga gd gl gu ha he hi hr ht
  hu hy id ig ilo is it ja jv ka kk km kn ko lb lg ln lo lt lv mg mk ml mn mr ms my ne nl no ns oc or pa pl ps pt ro ru
  sd si sk sl so sq sr ss su sv sw ta th tl tn tr uk ur uz vi wo xh yi yo zh zu`.split(/\s+/);

/** Codes of OPUS-MT and M2M-100 that are no standard ones. */
const PRIVATE_CODES: Readonly<Record<string, string>> = { pob: 'pt-BR', ns: 'nso', jap: 'ja' };

function tagOf(code: string): string | undefined {
  return PRIVATE_CODES[code] ?? tryLanguage(code);
}

function marksOf(codes: readonly string[], markOf: (code: string) => string): LanguageMarks {
  return Object.fromEntries(codes.flatMap((code) => (tagOf(code) ? [[tagOf(code), markOf(code)]] : [])));
}

export function m2mDirections(): Directions {
  const marks = marksOf(M2M_CODES, (code) => `__${code}__`);
  return { sources: marks, targets: marks };
}

/** A code such as `sla` names a family of languages, and so tells nothing here. */
export function onlyLanguage(code: unknown): LanguageMarks | undefined {
  const tag = typeof code === 'string' ? tagOf(code) : undefined;
  return tag && baseLanguage(tag).length === 2 ? { [tag]: '' } : undefined;
}

export interface DirectionClues {
  readonly config: JsonObject;
  readonly tokenizerConfig: unknown;
  readonly subwords: Iterable<string>;
}

export function directionsOf(family: Family, { config, tokenizerConfig, subwords }: DirectionClues): Directions {
  if (family === 'm2m_100') return m2mDirections();
  if (family === 't5') {
    const tasks = isJsonObject(config.task_specific_params) ? Object.keys(config.task_specific_params) : [];
    const pairs = tasks.flatMap((task) => /^translation_(\w+)_to_(\w+)$/.exec(task)?.slice(1) ?? []);
    const side = (parity: number): LanguageMarks =>
      marksOf(
        pairs.filter((_, at) => at % 2 === parity),
        languageName,
      );
    return pairs.length > 0 ? { sources: side(0), targets: side(1) } : {};
  }
  // A Marian model with several target languages is told which by a token such as >>por<<.
  const codes = [...subwords].flatMap((subword) => /^>>(\w+)<<$/.exec(subword)?.[1] ?? []);
  const declared = onlyLanguage(valueAt(tokenizerConfig, 'target_lang'));
  // Of two codes for one language, the commoner comes first in the vocabulary, and must win.
  const targets = codes.length > 0 ? { ...declared, ...marksOf(codes.reverse(), (code) => `>>${code}<<`) } : declared;
  return { sources: onlyLanguage(valueAt(tokenizerConfig, 'source_lang')), targets };
}

/** How a model is told a language. Undefined if it does not have it. */
export function markFor(language: string, marks: LanguageMarks | undefined): string | undefined {
  if (!marks) return '';
  // A token that names the script is surer than one that leaves it to the model.
  const withScript = `${baseLanguage(language)}-${scriptOf(language)}`;
  const closest = marks[withScript] ? withScript : closestLanguage(language, Object.keys(marks));
  return closest && marks[closest];
}

export function translates({ sources, targets }: Directions, source: string, target: string): boolean {
  // A model of Chinese reads both of its scripts.
  return (
    (markFor(source, sources) ?? markFor(baseLanguage(source), sources)) !== undefined &&
    markFor(target, targets) !== undefined
  );
}
