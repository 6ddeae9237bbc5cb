import { InputError } from '../../core/errors.ts';
import { languageName, sameLanguage } from '../../core/language.ts';
import { type Detection, detect } from '../detect.ts';
import type { ReportBuilder } from './report-builder.ts';
import type { Routes } from './routes.ts';

// The detector cannot tell these languages' scripts apart, and a service can.
const SEVERAL_SCRIPTS = new Set(['zh', 'sr']);

/** On a word or two the detector's scores lie close, so how often a language is the source decides. */
const HEAD_STARTS: Readonly<Record<string, number>> = { en: 0.1, es: 0.03 };
const ENGLISH_BY_DEFAULT = { language: 'en', score: 0.64 };

function byLikelihood({ guesses }: Detection, texts: readonly string[]): Detection['guesses'] {
  const isAscii = texts.every((text) => /^\p{ASCII}*$/u.test(text));
  const likelihood = ({ language, score }: Detection['guesses'][number]): number =>
    score + (HEAD_STARTS[language] ?? 0);
  return [...guesses, ...(isAscii ? [ENGLISH_BY_DEFAULT] : [])].sort((a, b) => likelihood(b) - likelihood(a));
}

/** Settles the language of documents that come without one. */
export class SourceLanguages {
  readonly #routes: Routes;
  readonly #report: ReportBuilder;
  readonly #allTexts: readonly string[];
  /** What the rest of the job is in, which decides for a text too short to tell. */
  #usual: Detection | undefined;

  /** `allTexts` are the job's texts, if they are known beforehand. */
  constructor(routes: Routes, report: ReportBuilder, allTexts: readonly string[]) {
    this.#report = report;
    this.#routes = routes;
    this.#allTexts = allTexts;
  }

  /** Undefined leaves it to the providers. */
  async of(file: string, texts: readonly string[], targets: readonly string[]): Promise<string | undefined> {
    const serves = async (source: string | undefined): Promise<boolean> => {
      const others = targets.filter((target) => !source || !sameLanguage(source, target));
      return (await Promise.all(others.map((target) => this.#routes.supports({ source, target })))).every(Boolean);
    };
    const detection = await detect(texts);
    const best = detection.guesses[0]?.language;
    const providersDetect = await serves(undefined);
    if (best && detection.sure) {
      this.#usual = this.#allTexts.length > 0 ? this.#usual : detection;
      return providersDetect && (SEVERAL_SCRIPTS.has(best) || !(await serves(best))) ? undefined : best;
    }
    if (providersDetect) return undefined;

    if (this.#allTexts.length > 1) this.#usual ??= await detect(this.#allTexts);
    const usual = this.#usual?.sure ? this.#usual.guesses.slice(0, 1) : [];
    for (const { language } of [...usual, ...byLikelihood(detection, texts)]) {
      const isTarget = targets.every((target) => sameLanguage(language, target));
      if (isTarget || !(await serves(language))) continue;
      if (usual[0]?.language !== language && this.#allTexts.length === 0) {
        this.#report.warn({
          file,
          code: 'language-guessed',
          message: `It is too short to be sure of its language, and was taken for ${languageName(language)}.`,
          hint: { option: 'from', text: 'If that is wrong, give it with {option}.' },
        });
      }
      return language;
    }
    throw new InputError({ file }, 'its language cannot be told from so little text.', {
      code: 'unknown-source-language',
      hint: { option: 'from', text: 'Give it with {option}.' },
    });
  }
}
