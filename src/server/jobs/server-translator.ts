import { explain } from '../../core/diagnostics.ts';
import type { Report } from '../../engine/report.ts';
import type { JobOptions, Translator } from '../../engine/types.ts';
import { asField } from './spelling.ts';

export type ServerTranslator = Omit<Translator, 'close'>;

/** The engine as a server uses it: its hints name the API's fields. */
export function serverTranslator(translator: Translator): ServerTranslator {
  async function run<Options extends Pick<JobOptions, 'onSegment'>, Result extends { report: Report }>(
    options: Options,
    job: (options: Options) => Promise<Result>,
  ): Promise<Result> {
    const result = await job({ ...options, onSegment: rewording(options.onSegment) });
    return { ...result, report: reworded(result.report) };
  }

  return {
    translateTexts: (texts, options) => run(options, (given) => translator.translateTexts(texts, given)),
    translateDocument: (document, options) => run(options, (given) => translator.translateDocument(document, given)),
    translateSegments: (segments, options) => run(options, (given) => translator.translateSegments(segments, given)),
    async translateDocuments(documents, options) {
      const job = async (given: JobOptions) => ({ report: await translator.translateDocuments(documents, given) });
      return (await run(options, job)).report;
    },
    // Only the page asks for plans, and it has fields of its own to name.
    planTexts: (texts, options) => translator.planTexts(texts, options),
    planDocuments: (documents, options) => translator.planDocuments(documents, options),
    detectLanguage: (text) => translator.detectLanguage(text),
    providers: (target) => translator.providers(target),
    correct: (corrections) => translator.correct(corrections),
  };
}

function reworded(outcome: Report): Report {
  return {
    ...outcome,
    failures: outcome.failures.map((failure) => ({
      ...failure,
      reason: explain({ message: failure.reason, hint: failure.hint }, asField),
    })),
    warnings: outcome.warnings.map((warning) => ({ ...warning, message: explain(warning, asField) })),
  };
}

function rewording(onSegment: JobOptions['onSegment']): JobOptions['onSegment'] {
  if (!onSegment) return undefined;
  return (result) => {
    if (!result.diagnostics.some(({ hint }) => hint)) return onSegment(result);
    const texts = result.diagnostics.map((diagnostic) => explain(diagnostic, asField));
    return onSegment(result.failure ? { ...result, failure: texts[0] } : { ...result, warnings: texts });
  };
}
