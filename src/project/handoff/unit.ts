import type { Content, Term } from '../../core/segment.ts';
import type { SegmentResult } from '../../engine/types.ts';

/** `machine` is a translation that no person has approved. */
export type UnitState = 'untranslated' | 'machine' | 'approved';

/** One segment on its way to a translator. */
export interface HandoffUnit {
  /** As `extract` gives them. */
  readonly key: string;
  readonly name?: string;
  /** The segment's phrase, and a translation in the same codes. */
  readonly source: Content;
  readonly target?: Content;
  /** What the codes that were placeholders stand for, by id. */
  readonly labels: Readonly<Record<number, string>>;
  readonly state: UnitState;
  readonly note?: string;
  readonly warnings: readonly string[];
  readonly terms: readonly Term[];
  readonly maxLength?: number;
}

/** One file's units in one language. */
export interface HandoffFile {
  readonly file: string;
  readonly from: string | undefined;
  readonly to: string;
  readonly units: readonly HandoffUnit[];
}

/** One unit as a translator's tool has saved it. */
export interface ReturnedUnit extends Pick<HandoffFile, 'file' | 'from' | 'to'> {
  /** The unit's name, or else its key. */
  readonly name: string;
  /** Ours if the unit comes from an export. */
  readonly reference: string;
  readonly source: Content;
  readonly target: Content;
  readonly labels: Readonly<Record<number, string>>;
  /** A person has marked it as approved, or the tool as a draft that nobody has checked. */
  readonly mark?: 'approved' | 'draft';
  /** Why it cannot be read, if it cannot. */
  readonly fault?: string;
}

/** What a job or an export found for a segment, as a unit. */
export function handoffUnitOf(
  result: Pick<SegmentResult, 'key' | 'segment' | 'phrase' | 'labels' | 'answer' | 'terms' | 'origin' | 'diagnostics'>,
): HandoffUnit {
  const { key, segment, phrase: source, labels, answer: target, terms, origin, diagnostics } = result;
  const { key: name, note, maxLength } = segment;
  const state = !target ? 'untranslated' : origin === 'approved' ? 'approved' : 'machine';
  const warnings = diagnostics.filter(({ code }) => code !== 'not-in-memory').map(({ message }) => message);
  return { key, name, source, target, labels, state, note, warnings, terms, maxLength };
}

/** Each distinct term with its translation. */
export function termLines({ terms }: HandoffUnit): string[] {
  return [...new Set(terms.map(({ source, target }) => `${source} → ${target}`))];
}

/** `unreviewed` units are those that no person has approved, and `flagged` ones have a warning or a failure. */
export type UnitSelection = 'unreviewed' | 'flagged';

export function isSelected({ state, warnings }: HandoffUnit, only: UnitSelection | undefined): boolean {
  return only === 'flagged' ? warnings.length > 0 : only === undefined || state !== 'approved';
}
