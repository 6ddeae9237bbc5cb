// Text that was typed on the page. It takes a batch's options, and its paragraphs are its segments.

import type { Estimate } from '../../../engine/report.ts';
import type { Delay, TranslateTextsOptions } from '../../../engine/types.ts';
import { onePassOptions } from '../pass.ts';
import { delayIn } from '../records/delays.ts';
import type { BatchSpec } from '../spec.ts';
import { type WorkerContext, workerCall } from '../threads/worker-call.ts';

interface TypedText {
  readonly project: string;
  readonly spec: BatchSpec;
  readonly text: string;
}

/** It has either `text` or `failure`. */
export interface TextTranslation {
  readonly language: string;
  readonly text?: string;
  readonly failure?: string;
  readonly warnings: readonly string[];
}

/** What the texts that this thread is translating wait for. */
const delays = new Map<TypedText, Delay | undefined>();

async function optionsOf(job: TypedText, context: WorkerContext): Promise<TranslateTextsOptions> {
  return { ...(await onePassOptions({ ...context, job })), format: 'text', priority: 'interactive' };
}

export const estimateTypedText = workerCall(
  import.meta.url,
  'estimateTypedText',
  async (typed: TypedText, context): Promise<Estimate> =>
    context.translator.planTexts([typed.text], await optionsOf(typed, context)),
);

export const translateTypedText = workerCall(
  import.meta.url,
  'translateTypedText',
  async (typed: TypedText, context): Promise<TextTranslation[]> => {
    const options = await optionsOf(typed, context);
    const { texts, report } = await context.translator
      .translateTexts([typed.text], { ...options, onProgress: (progress) => delays.set(typed, delayIn(progress)) })
      .finally(() => delays.delete(typed));
    return typed.spec.targets.map(({ tag }) => {
      const concerns = ({ language = tag }: { language?: string }): boolean => language === tag;
      const failure = report.failures.find(concerns);
      const warnings = report.warnings.filter(concerns).map(({ message }) => message);
      if (!failure) return { language: tag, text: texts[0]?.translations[tag], warnings };
      return { language: tag, failure: failure.reason, warnings };
    });
  },
);

export const typedTextDelay = workerCall(
  import.meta.url,
  'typedTextDelay',
  async (project: string): Promise<Delay | undefined> =>
    [...delays].find(([typed, delay]) => typed.project === project && delay)?.[1],
);
