import type { FormatOptions } from '../../formats/format.ts';
import type { GlossaryChoice } from './glossary-cache.ts';

export interface Target {
  /** As the client wrote it, for the names of files and for `index.csv`. */
  readonly code: string;
  /** The canonical tag. */
  readonly tag: string;
  /** A chain such as `deepl,azure`. Default: the server's own for the language. */
  readonly provider?: string;
  readonly glossary?: GlossaryChoice;
}

export interface BatchSpec {
  /** Which of Google's two layouts the outputs follow. */
  readonly kind: 'text' | 'document';
  /** Default: detected for each file. */
  readonly source?: string;
  readonly targets: readonly Target[];
  /** A prefix that ends in a slash. */
  readonly destination: string;
  readonly formatOptions?: FormatOptions;
  readonly labels?: Readonly<Record<string, string>>;
  /** Leaves out the plain translation of a language that has a glossary. */
  readonly glossaryOnly?: boolean;
  /** Delivers a file in which some segments failed, with their source text. Default: only its errors. */
  readonly keepPartial?: boolean;
  readonly context?: string;
  readonly formality?: 'formal' | 'informal';
  /** In US dollars. */
  readonly maxCost?: number;
  /** In a retry: the position that each of its files has in the batch that it retries. */
  readonly retriedFiles?: readonly number[];
}

/** An operation that was over before its caller heard of it. Both parts are in the JSON form of `Any`. */
export interface InstantSpec {
  readonly kind: 'instant';
  readonly metadata: object;
  readonly response: object;
}

export interface BatchInput {
  /** One file, or a wildcard. */
  readonly uri: string;
  readonly mimeType?: string;
  /** Narrows the batch's targets, by canonical tag. */
  readonly languages?: readonly string[];
}

/** A file is translated without the glossary, and with it. */
export type Variant = 'plain' | 'glossary';

export function variantsOf(spec: BatchSpec, target: Target): Variant[] {
  if (!target.glossary) return ['plain'];
  return spec.glossaryOnly ? ['glossary'] : ['plain', 'glossary'];
}

/** The engine's `routes`. */
export function routesOf(targets: readonly Pick<Target, 'tag' | 'provider'>[]): Record<string, string> {
  return Object.fromEntries(targets.flatMap(({ tag, provider }) => (provider ? [[tag, provider]] : [])));
}
