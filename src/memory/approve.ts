import { parseLanguage } from '../core/language.ts';
import type { Content, Syntaxes } from '../core/segment.ts';
import { alignPhrases } from '../formats/kit/phrase/align.ts';
import { PLACE_PREFIX } from '../store/corrections.ts';
import { APPROVED, type MemoryEntry, phraseKey } from '../store/memory.ts';
import { labelKeyOf } from './labels.ts';

/** A person's translation, which wins over any machine's. */
export interface Correction {
  readonly from: string | undefined;
  readonly to: string;
  /** Plain text, or a `SegmentResult`'s `phrase` and an answer with the same codes. */
  readonly source: string | Content;
  readonly target: string | Content;
  /** The message's key. A correction of a short label then holds only under that key. */
  readonly key?: string;
  readonly project?: string;
}

/** A person's translation as the memory keeps it, or why it cannot be kept. */
export function approvedEntry(
  { from, to, source, target, key, project = '' }: Correction,
  syntaxes?: Syntaxes,
): MemoryEntry | string {
  const contentOf = (given: string | Content): Content => (typeof given === 'string' ? [given] : given);
  const pair = alignPhrases(contentOf(source), contentOf(target), syntaxes);
  if (typeof pair === 'string') return pair;
  const labelKey = key?.startsWith(PLACE_PREFIX) ? key : labelKeyOf(pair.source, key);
  return {
    ...pair,
    phrase: phraseKey(project, pair.source, labelKey),
    labelKey,
    project,
    sourceLanguage: from === undefined ? undefined : parseLanguage(from),
    targetLanguage: parseLanguage(to),
    variant: APPROVED,
    provider: 'approved',
    warning: undefined,
    createdAt: Date.now(),
  };
}
