import type { Content, Segment } from '../../../core/segment.ts';
import type { CallContext } from '../../../core/threads/protocol.ts';
import type { FormatOptions, ReadContext } from '../../format.ts';

export interface ReadRequest {
  readonly folder: string;
  readonly source: string | undefined;
  readonly options: FormatOptions;
}

export interface Reading {
  readonly segments: readonly Segment[];
  readonly pages: number;
}

export interface WriteRequest {
  readonly folder: string;
  readonly output: string;
  readonly target: string;
  readonly options: FormatOptions;
  readonly pages: number;
  /** In the order of the segments. */
  readonly translations: readonly (Content | undefined)[];
}

export type Reporter = Pick<ReadContext, 'warn' | 'progress'>;

/** A call of a `Reporter`, on its way out of a thread. */
export type PdfEvent =
  { readonly warn: Parameters<Reporter['warn']> } | { readonly progress: Parameters<Reporter['progress']> };

/** The functions of a PDF thread. */
export type PdfCalls = {
  read(request: ReadRequest, context: CallContext<PdfEvent>): Promise<Reading>;
  write(request: WriteRequest, context: CallContext<PdfEvent>): Promise<void>;
};
