import { type Content, sameContent } from '../../../../core/segment.ts';
import { listSegments } from '../../records/segment-search.ts';
import { literalPattern, wholeWordPattern } from '../../text-search.ts';
import { workerCall } from '../../threads/worker-call.ts';
import { applyEdits, type SegmentEdit } from './edits.ts';
import { allRecorded, type BatchOutput } from './recording.ts';
import { checkedFor, phraseIn } from './revisions.ts';

export interface Replacement {
  readonly find: string;
  readonly replace: string;
  readonly matchCase: boolean;
  readonly wholeWords: boolean;
  /** Without this, nothing is changed. */
  readonly apply: boolean;
}

export interface ReplacementOutcome {
  /** How many segments change, and in how many files. */
  readonly segments: number;
  readonly files: number;
  /** Segments that are left alone, since the replacement would leave them or their formatting without words. */
  readonly skipped: number;
  /** The first few. */
  readonly examples: readonly {
    readonly before: Content;
    readonly after: Content;
    readonly labels: Readonly<Record<number, string>>;
  }[];
}

interface ReplacementOrder extends Replacement {
  readonly outputs: readonly BatchOutput[];
  readonly author: string | undefined;
}

const MOST_EXAMPLES = 5;

/** Replaces text in the outputs' translations. Placeholders and formatting are never searched. */
export const replaceInOutputs = workerCall(
  import.meta.url,
  'replaceInOutputs',
  async (order: ReplacementOrder, context): Promise<ReplacementOutcome> => {
    const { find, replace, matchCase, wholeWords, apply, author } = order;
    const pattern = new RegExp((wholeWords ? wholeWordPattern : literalPattern)(find), matchCase ? 'gu' : 'giu');
    const edits: (SegmentEdit & { target: Content })[] = [];
    let skipped = 0;
    for (const output of await allRecorded(order.outputs, context)) {
      for (const row of await listSegments(context.store.db, output.id, { search: find })) {
        const { answer = [], isForPlace } = row.record;
        const replaced = answer.map((inline) =>
          typeof inline === 'string' ? inline.replace(pattern, () => replace) : inline,
        );
        if (sameContent(answer, replaced)) continue;
        const target = checkedFor(row.record, replaced);
        if (typeof target === 'string') skipped++;
        else edits.push({ output, row, target, scope: isForPlace ? 'place' : undefined });
      }
    }
    if (apply) await applyEdits(context.store, edits, { author });
    const examples = edits.slice(0, MOST_EXAMPLES).map(({ row: { record }, target }) => ({
      before: record.answer ?? [],
      after: target,
      labels: phraseIn(record).labels(),
    }));
    return { segments: edits.length, files: new Set(edits.map(({ output }) => output)).size, skipped, examples };
  },
);
