import { formatWait } from '../../../../core/duration.ts';
import { sameLanguage } from '../../../../core/language.ts';
import type { TranslateTextsOptions } from '../../../../engine/types.ts';
import { createGlossary } from '../../../../glossary/create-glossary.ts';
import type { Glossary } from '../../../../glossary/glossary.ts';
import { routesOf } from '../../spec.ts';
import { deadlinePassed, StatusError, statusOf } from '../../status.ts';
import { memoryOf } from '../../thread-services.ts';
import type { WorkerContext } from '../../threads/worker-call.ts';
import { withoutTags } from './detect.ts';
import type { TextAnswer, TextOrder, TextSettings, TranslatedText } from './order.ts';
import { Share } from './share.ts';

/** One run of the engine for several requests that agree in their settings. */
export class SharedJob {
  readonly #services: Omit<WorkerContext, 'signal'>;
  #shares: Share[] = [];
  /** Only once the job runs. Until then, others may still join it. */
  #stop: AbortController | undefined;

  constructor(services: Omit<WorkerContext, 'signal'>) {
    this.#services = services;
  }

  join(order: TextOrder): Promise<TextAnswer> {
    const share = new Share(order);
    this.#shares.push(share);
    const timer = setTimeout(() => this.#dismiss(share, deadlinePassed()), order.deadline - Date.now());
    return share
      .answer((text, found) => this.#detect(text, found, order.settings.html))
      .finally(() => clearTimeout(timer));
  }

  /** Resolves with whether nothing had to be bought. */
  async run(examples?: TranslateTextsOptions['examples']): Promise<boolean> {
    this.#shares = this.#shares.filter(({ isWaiting }) => isWaiting);
    const [first] = this.#shares;
    if (!first) return true;
    this.#stop = new AbortController();
    const places = this.#shares.flatMap((share) => share.order.texts.map((_, index) => ({ share, index })));
    /** The engine names a text by its place among all of the job's. */
    const tell = (id: string | undefined, event: (share: Share, index: number) => void): void => {
      const { share, index } = places[Number(id)] as (typeof places)[number];
      event(share, index);
    };
    const { settings } = first.order;
    const { project, source, targets, html, provider, glossary, terms, isRepeat } = settings;
    try {
      const { report } = await this.#services.translator.translateTexts(
        this.#shares.flatMap(({ order }) => order.texts),
        {
          from: source,
          to: targets,
          format: html ? 'html' : undefined,
          context: settings.context,
          formality: settings.formality,
          style: settings.style,
          examples,
          glossary: glossary ? await this.#services.glossaries.open(glossary) : terms && glossaryOf(terms),
          routes: routesOf(targets.map((tag) => ({ tag, provider }))),
          project: memoryOf(project),
          accounting: { isRepeat },
          priority: 'interactive',
          signal: this.#stop.signal,
          onSegment: (result) => tell(result.textId, (share, index) => share.segment(index, result)),
          onText: (result) => tell(result.id, (share, index) => share.translated(index, result)),
          onProgress: ({ quotaWaitMs }) => quotaWaitMs && this.#turnAway(quotaWaitMs),
        },
      );
      for (const failure of report.failures) tell(failure.id, (share, index) => share.failed(index, failure));
      for (const share of this.#shares) share.end();
      return report.providers.length === 0;
    } catch (error) {
      for (const share of this.#shares) share.end(statusOf(error));
      return false;
    }
  }

  /** A request that could not be served in its time is told so at once. */
  #turnAway(waitMs: number): void {
    const message = `The provider's quota is used up for now. Try again in ${formatWait(waitMs)}.`;
    for (const share of this.#shares.filter(({ order }) => Date.now() + waitMs > order.deadline)) {
      this.#dismiss(share, new StatusError('RESOURCE_EXHAUSTED', message, { retryAfterMs: waitMs }));
    }
  }

  #dismiss(share: Share, reason: unknown): void {
    share.end(statusOf(reason));
    if (!this.#shares.some(({ isWaiting }) => isWaiting)) this.#stop?.abort(reason);
  }

  async #detect(text: string, found: string | undefined, html: boolean): Promise<TranslatedText['detected']> {
    const guess = await this.#services.translator.detectLanguage(html ? withoutTags(text) : text);
    if (!found) return guess;
    return { language: found, confidence: guess && sameLanguage(guess.language, found) ? guess.confidence : 0 };
  }
}

function glossaryOf(pairs: NonNullable<TextSettings['terms']>): Glossary {
  return createGlossary({ name: "The request's glossary", entries: pairs.map((terms) => ({ terms })) });
}
