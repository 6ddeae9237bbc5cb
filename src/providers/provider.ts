import type { Diagnostic } from '../core/diagnostics.ts';
import type { Quota } from '../core/quota.ts';
import type { Limits } from '../core/request-limits.ts';
import type { Content, GlossedContent } from '../core/segment.ts';

/** A text and its translation, which guide a language model. */
export interface Example {
  readonly source: string;
  readonly target: string;
}

/** How a translation addresses its reader. */
export type Formality = 'formal' | 'informal';

/** What a user asks of all translations into one language. */
export interface LanguageStyle {
  /** The text of a style guide. */
  readonly style?: string;
  /** It wins over the provider's own setting. */
  readonly formality?: Formality;
}

/** A translation that is to be improved, and what is wrong with it. */
export interface Draft {
  readonly content: Content;
  readonly warnings: readonly string[];
}

/** One text of a request. No hint holds a URL or a mail address. */
export interface ProviderText {
  /**
   * It has words, no white space at its edges and no line break in its text; its codes are numbered from one.
   * It holds terms only where `holdsTerms` allows.
   */
  readonly content: GlossedContent;
  /** The rest is given only to a provider that `reads` hints. */
  readonly note?: string;
  /** The message's key. */
  readonly key?: string;
  /** The texts on either side of it. */
  readonly before?: string;
  readonly after?: string;
  /** The file that it is from. Texts of one file share one object. */
  readonly document?: { readonly name: string; readonly title?: string };
  /** The heading that it stands under. */
  readonly heading?: string;
  /** What its `word` codes stand for, by id: a placeholder's name, and any example of its value. */
  readonly placeholders?: Readonly<Record<number, string>>;
  /** Translations of similar texts. */
  readonly examples?: readonly Example[];
  /** The translation that it had before its source was edited. */
  readonly previous?: string;
  /** The most characters that its translation may have, codes aside. */
  readonly maxLength?: number;
  /** A translation to revise. */
  readonly draft?: Draft;
  /** Its terms may be inflected to fit the sentence. */
  readonly inflectTerms?: boolean;
}

/** Its style and formality are set only for a provider that `follows` them, and hold for all of its targets. */
export interface ProviderRequest extends LanguageStyle {
  /** Canonical tags that `supports` accepted. No source means that the service detects it. */
  readonly source: string | undefined;
  readonly targets: readonly string[];
  readonly texts: readonly ProviderText[];
  /** Some text has codes that plain text cannot carry (see `needsMarkup`), so all go as markup. */
  readonly markup: boolean;
  /** What the user said of the whole job. */
  readonly context?: string;
}

/** A provider's bill for one request. */
export interface Usage {
  /** As the service bills them: for all of the request's languages. */
  readonly characters: number;
  readonly inputTokens?: number;
  readonly outputTokens?: number;
  /** In US dollars. Undefined if the price is unknown. */
  readonly cost?: number;
}

/** The answer to one request. */
export interface ProviderReply {
  /**
   * By text, then by target. A term comes back as text. Codes come back as they were found, for the engine to check.
   * Undefined where the service gave no usable answer, which is then asked for again.
   */
  readonly translations: readonly (readonly (Content | undefined)[])[];
  /** By text, then by target: the provider's own quality warning about a translation, such as low confidence. */
  readonly warnings?: readonly (readonly (Pick<Diagnostic, 'code' | 'message'> | undefined)[])[];
  /** What the service reported. Default: the estimate. */
  readonly usage?: Usage;
  /** Limits that the service announced. */
  readonly limits?: Partial<Limits>;
}

/** How much of a request one text takes. */
export interface Measure {
  /** For one language, in the unit of `limits.maxCharacters`, after markup and escaping. */
  readonly size: number;
  /** What the text adds to the body. Only needed with `limits.maxBytes`. */
  readonly bytes?: number;
}

/** A model that a provider fetches before it can translate a direction. */
export interface Download {
  readonly model: string;
  /** An estimate until the download starts. */
  readonly bytes?: number;
  readonly licence?: string;
}

export interface DownloadProgress extends Download {
  readonly bytes: number;
  readonly receivedBytes: number;
}

export interface PrepareOptions {
  readonly signal?: AbortSignal;
  onDownload?(progress: DownloadProgress): void;
  /** Asked before a download. If true, only the models that the provider's settings allow may be fetched. */
  isRestricted?(): Promise<boolean>;
}

/** A batch at a provider, as its service last described it. */
export interface ProviderBatchStatus {
  /** No more results will come: it is complete, or has expired, failed or been cancelled. */
  readonly ended: boolean;
  /** How many of its requests the service has worked through. */
  readonly finished: number;
}

/** A service's route for work that can wait: many requests are submitted at once, and answered within a day. */
export interface BatchApi {
  /** What a request would be billed on this route. */
  estimate(request: ProviderRequest): Usage;
  /** The label is unique, and holds only letters and digits. Resolves to the service's id for the batch. */
  submit(label: string, requests: readonly ProviderRequest[], signal: AbortSignal): Promise<string>;
  /** The id of a batch whose confirmation was lost, if the service has it. */
  find(
    batch: { readonly label: string; readonly requests: number; readonly createdAt: number },
    signal: AbortSignal,
  ): Promise<string | undefined>;
  status(id: string, signal: AbortSignal): Promise<ProviderBatchStatus>;
  /**
   * What became of each request of a batch that has ended. Undefined for one that was never run.
   * It rejects with the code `batch-rejected` if the service turned down the whole batch.
   */
  collect(
    id: string,
    label: string,
    requests: readonly ProviderRequest[],
    signal: AbortSignal,
  ): Promise<(ProviderReply | Error | undefined)[]>;
}

/** A translation service: data, and one function that sends one request. It holds no retry, pacing or batching. */
export interface Provider {
  readonly name: string;
  readonly model?: string;
  /** Any other setting that shapes the answers, such as formality. It is part of the memory's key. */
  readonly variant?: string;
  /** The model and variant under which earlier releases remembered the same work. Those entries are still reused. */
  readonly formerly?: Pick<Provider, 'model' | 'variant'>;
  /** Tells accounts apart, so that each has its own quota. Only its hash is stored. A built-in provider shows a hash. */
  readonly account?: string;
  readonly limits: Limits;
  /** Those of the user's tier. */
  readonly quotas?: readonly Quota[];
  /** Requests in flight, unless the user says otherwise. Default: 8. */
  readonly concurrency?: number;
  /** US dollars for a million characters. */
  readonly price?: number;
  /** It can translate without being told the source language. */
  readonly detectsSource?: boolean;
  /** `context`: it uses the job's context. `hints`: also all that a `ProviderText` says of its text. */
  readonly reads?: 'context' | 'hints';
  /** What it can be told for each language. Such a provider takes one language in a request. */
  readonly follows?: readonly (keyof LanguageStyle)[];
  /** Its route for work that can wait, if it has one. */
  readonly batchApi?: BatchApi;
  /** Something that users must know about its output, shown once for each job. */
  readonly notice?: string;
  /** It gives only the gist. Where it stands in for a model that is missing, its translations are not reused. */
  readonly isStopgap?: boolean;

  /** Canonical tags of its target languages. Known without the network. */
  languages(): readonly string[];
  supports(source: string | undefined, target: string): boolean;
  /** How its work in one language falls short of what was asked. Each is shown once for each job. */
  caveats?(wanted: { readonly target: string } & LanguageStyle): readonly Diagnostic[];
  /** Whether it can be told a term's translation. If not, a term reaches it as a `word` code. */
  holdsTerms?(source: string | undefined, target: string): boolean;
  measure(text: ProviderText, markup: boolean): Measure;
  /** Default: the sizes times the languages, at `price`. */
  estimate?(request: ProviderRequest): Usage;
  /** The most that a request can be billed, which a cost limit sets aside. Default: the estimate. */
  maxUsage?(request: ProviderRequest): Usage;
  /** How long to wait for a request of this size. Default: 30 s and 1 s for every 500. */
  timeoutMs?(size: number): number;
  /** Says why it cannot send, at all or in one direction, and what to do. It does not use the network. */
  problem?(direction?: { readonly source: string; readonly target: string }): string | undefined;
  /** What `prepare` would fetch for a direction. It does not use the network. */
  downloads?(source: string, target: string): readonly Download[];
  /**
   * Fetches what a direction needs. It is called before the direction's first request, with no time limit, and rejects
   * as `send` does.
   */
  prepare?(source: string, target: string, options?: PrepareOptions): Promise<void>;
  /** Rejects with a `ProviderError`, or with the signal's reason. */
  send(request: ProviderRequest, signal: AbortSignal): Promise<ProviderReply>;
  close?(): void | Promise<void>;
}

/** Plain text carries line breaks and terms, and no other code. */
export function needsMarkup(content: GlossedContent): boolean {
  return content.some((inline) => typeof inline !== 'string' && inline.kind !== 'break' && inline.kind !== 'term');
}

/** A provider's section of `wordferry.yaml`. The environment wins over it. */
export interface ProviderSettings {
  readonly key?: string;
  readonly endpoint?: string;
  readonly region?: string;
  readonly project?: string;
  readonly tier?: string;
  readonly model?: string;
  readonly formality?: Formality;
  readonly price?: number;
  readonly limits?: Partial<Limits>;
  /** Others that only one service knows. */
  readonly [name: string]: unknown;
}

export type Environment = Readonly<Record<string, string | undefined>>;

/** Needs no key and no network, so that a job can always be planned. */
export type ProviderFactory = (settings: ProviderSettings, env: Environment) => Provider;
