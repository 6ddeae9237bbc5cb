import { deferred } from '../../../../core/async.ts';
import type { Failure } from '../../../../engine/report.ts';
import type { SegmentResult, TextResult } from '../../../../engine/types.ts';
import { badGateway, type Status } from '../../status.ts';
import type { TextAnswer, TextOrder, TranslatedText } from './order.ts';

interface Slot {
  source?: string;
  translations: TextResult['translations'];
  readonly failures: Record<string, Status>;
}

/** One request's share of a job. It is answered as soon as its own texts are done. */
export class Share {
  readonly order: TextOrder;
  readonly #outcome = deferred();
  readonly #slots: Slot[];
  readonly #providers = new Set<string>();
  readonly #warningCodes = new Set<string>();
  readonly #terms = new Set<string>();
  #due: number;
  #bought = false;
  isWaiting = true;

  constructor(order: TextOrder) {
    this.order = order;
    this.#slots = order.texts.map(() => ({ translations: {}, failures: {} }));
    this.#due = order.texts.length * order.settings.targets.length;
  }

  /** `detect` is asked about each text that came without a language. */
  async answer(detect: (text: string, found?: string) => Promise<TranslatedText['detected']>): Promise<TextAnswer> {
    await this.#outcome.promise;
    const { settings, texts: sources } = this.order;
    const texts: TranslatedText[] = [];
    for (const [index, { source, translations, failures }] of this.#slots.entries()) {
      texts.push({
        translations,
        failures,
        detected: settings.source ? undefined : await detect(sources[index] ?? '', source),
      });
    }
    const [providers, warningCodes] = [[...this.#providers], [...this.#warningCodes]];
    return { texts, remembered: !this.#bought, providers, warningCodes, matchedTerms: this.#terms.size };
  }

  segment(index: number, { origin, provider, diagnostics, terms, failure, language }: SegmentResult): void {
    this.#bought ||= origin === 'provider' || failure !== undefined;
    if (provider) this.#providers.add(provider);
    for (const { source } of terms) this.#terms.add(source.toLowerCase());
    if (failure === undefined) {
      for (const { code } of diagnostics) this.#warningCodes.add(code);
      return;
    }
    const status = { ...badGateway(failure).status, diagnosticCode: diagnostics[0]?.code };
    (this.#slots[index] as Slot).failures[language] ??= status;
  }

  translated(index: number, { source, translations }: TextResult): void {
    Object.assign(this.#slots[index] as Slot, { source, translations });
    if (--this.#due === 0) this.end();
  }

  /** A failure that was no segment's is one of the text itself, such as a language that cannot be told. */
  failed(index: number, { language, code, reason: message }: Failure): void {
    for (const target of language ? [language] : this.order.settings.targets) {
      (this.#slots[index] as Slot).failures[target] ??= { code: 'INVALID_ARGUMENT', diagnosticCode: code, message };
    }
  }

  /** Whatever is still open fails with `status`. */
  end(status?: Status): void {
    if (!this.isWaiting) return;
    this.isWaiting = false;
    for (const slot of this.#slots) {
      // The job may go on for others, and must not change what is being answered.
      slot.translations = { ...slot.translations };
      for (const target of this.order.settings.targets) {
        if (status && !(target in slot.translations)) slot.failures[target] ??= status;
      }
    }
    this.#outcome.resolve();
  }
}
