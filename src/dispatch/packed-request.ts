import { sum } from '../core/collections.ts';
import type { Measure, ProviderText } from '../providers/provider.ts';
import type { Limits } from './plan/types.ts';
import type { Submission, SubmissionResult } from './submission.ts';

/** One text in one language, until it has a result. */
export interface Cell {
  /** Those that wait for it. Empty once they have their result. */
  readonly submissions: Submission[];
  /** How often it has used up its retries. */
  rounds: number;
  /** It was kept back once to fill a later request, and waits no longer. */
  keptBack: boolean;
}

/** One text, with a cell for each of its target languages. */
export interface Row {
  readonly key: string;
  readonly source: string | undefined;
  readonly text: ProviderText;
  readonly needsMarkup: boolean;
  readonly cells: Map<string, Cell>;
  measure(markup: boolean): Measure;
}

/** The table of texts and languages that one request carries. The rows share a source language, and have every target. */
export interface PackedRequest {
  readonly rows: readonly Row[];
  readonly targets: readonly string[];
}

/** How much of each limit a request uses. */
export type Load = Required<Limits>;

export function usesMarkup({ rows }: PackedRequest): boolean {
  return rows.some((row) => row.needsMarkup);
}

export function loadOf(request: PackedRequest): Load {
  const markup = usesMarkup(request);
  return {
    maxCharacters: sum(request.rows, (row) => row.measure(markup).size) * request.targets.length,
    maxBytes: sum(request.rows, (row) => row.measure(markup).bytes ?? 0),
    maxTexts: request.rows.length,
    maxLanguages: request.targets.length,
  };
}

/** How near a request comes to its tightest limit, from 0 to 1. */
export function fillOf(load: Load, limits: Limits): number {
  const { maxCharacters, maxTexts, maxBytes = Number.POSITIVE_INFINITY } = limits;
  return Math.min(1, Math.max(load.maxCharacters / maxCharacters, load.maxTexts / maxTexts, load.maxBytes / maxBytes));
}

export function cellsOf({ rows, targets }: PackedRequest): Cell[] {
  return rows.flatMap((row) => targets.flatMap((target) => row.cells.get(target) ?? []));
}

/** Adds the error to `results` for each submission of the request that has no result yet. */
export function reject(request: PackedRequest, error: unknown, results: SubmissionResult[]): void {
  for (const cell of cellsOf(request)) {
    for (const submission of cell.submissions.splice(0)) results.push({ submission, error });
  }
}

function halves<Item>(items: readonly Item[]): Item[][] {
  const middle = Math.ceil(items.length / 2);
  return [items.slice(0, middle), items.slice(middle)];
}

/** Empty for a single language. */
export function halveByLanguage({ rows, targets }: PackedRequest): PackedRequest[] {
  return targets.length > 1 ? halves(targets).map((half) => ({ rows, targets: half })) : [];
}

/** By text, then by language. Empty for a single cell. */
export function halve(request: PackedRequest): PackedRequest[] {
  const { rows, targets } = request;
  return rows.length > 1 ? halves(rows).map((half) => ({ rows: half, targets })) : halveByLanguage(request);
}
