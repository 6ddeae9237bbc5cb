import type { Diagnostic } from '../core/diagnostics.ts';
import type { Quota } from '../core/quota.ts';
import type { Limits } from '../core/request-limits.ts';
import type { Content, GlossedContent } from '../core/segment.ts';

/** A text and its translation, which guide a language model. */
export interface Example {
  readonly source: string;
  readonly target: string;
}

export interface ProviderText {
  /**
   * It has words, no white space at its edges and no line break in its text; its codes are numbered from one.
   * It holds terms only where `holdsTerms` allows.
   */
  readonly content: GlossedContent;
  /** The rest is given only to a provider that `reads` hints. */
  readonly note?: string;
  readonly key?: string;
  readonly before?: string;
  readonly after?: string;
  readonly examples?: readonly Example[];
  /** Its terms may be inflected to fit the sentence. */
  readonly inflectTerms?: boolean;
}

export interface ProviderRequest {
  /** Canonical tags that `supports` accepted. No source means that the service detects it. */
  readonly source: string | undefined;
  readonly targets: readonly string[];
  readonly texts: readonly ProviderText[];
  /** Some text has codes that plain text cannot carry (see `needsMarkup`), so all go as markup. */
  readonly markup: boolean;
  /** What the user said of the whole job. */
  readonly context?: string;
}

export interface Usage {
  /** As the service bills them: for all of the request's languages. */
  readonly characters: number;
  readonly inputTokens?: number;
  readonly outputTokens?: number;
  /** In US dollars. Undefined if the price is unknown. */
  readonly cost?: number;
}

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
}

/** A translation service: data, and one function that sends one request. It holds no retry, pacing or batching. */
export interface Provider {
  readonly name: string;
  readonly model?: string;
  /** Any other setting that shapes the answers, such as formality. It is part of the memory's key. */
  readonly variant?: string;
  /** Tells accounts apart, so that each has its own quota. Only its hash is stored. */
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
  /** `context`: it uses the job's context. `hints`: also each text's note, key, neighbours and examples. */
  readonly reads?: 'context' | 'hints';
  /** Something that users must know about its output, shown once for each job. */
  readonly notice?: string;
  /** It gives only the gist. As a fallback, its translations are reused only while the provider before it cannot run. */
  readonly isStopgap?: boolean;

  /** Canonical tags of its target languages. Known without the network. */
  languages(): readonly string[];
  supports(source: string | undefined, target: string): boolean;
  /** Whether it can be told a term's translation. If not, a term reaches it as a `word` code. */
  holdsTerms?(source: string | undefined, target: string): boolean;
  measure(text: ProviderText, markup: boolean): Measure;
  /** Default: the sizes times the languages, at `price`. */
  estimate?(request: ProviderRequest): Usage;
  /** How long to wait for a request of this size. Default: 30 s and 1 s for every 500. */
  timeoutMs?(size: number): number;
  /** Says why it cannot send, such as a missing key, and what to do. It does not use the network. */
  problem?(): string | undefined;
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
  readonly formality?: 'formal' | 'informal';
  readonly price?: number;
  readonly limits?: Partial<Limits>;
  /** Others that only one service knows. */
  readonly [name: string]: unknown;
}

export type Environment = Readonly<Record<string, string | undefined>>;

/** Needs no key and no network, so that a job can always be planned. */
export type ProviderFactory = (settings: ProviderSettings, env: Environment) => Provider;
