import { sum } from '../core/collections.ts';
import type { Measure, ProviderText } from '../providers/provider.ts';
import type { Order } from './order.ts';
import type { Limits } from './plan/types.ts';

/** A text with the orders for it, by target language. */
export interface Entry {
  readonly key: string;
  readonly source: string | undefined;
  readonly text: ProviderText;
  readonly needsMarkup: boolean;
  readonly orders: Map<string, Order>;
  measure(markup: boolean): Measure;
}

/** The makings of one request. Every entry has an order for every target, and they share a source language. */
export interface Batch {
  readonly entries: readonly Entry[];
  readonly targets: readonly string[];
}

/** How much of each limit a request uses. */
export type Load = Required<Limits>;

export function usesMarkup({ entries }: Batch): boolean {
  return entries.some((entry) => entry.needsMarkup);
}

export function loadOf(batch: Batch): Load {
  const markup = usesMarkup(batch);
  return {
    maxCharacters: sum(batch.entries, (entry) => entry.measure(markup).size) * batch.targets.length,
    maxBytes: sum(batch.entries, (entry) => entry.measure(markup).bytes ?? 0),
    maxTexts: batch.entries.length,
    maxLanguages: batch.targets.length,
  };
}

/** How near a request comes to its tightest limit, from 0 to 1. */
export function fillOf(load: Load, limits: Limits): number {
  const { maxCharacters, maxTexts, maxBytes = Number.POSITIVE_INFINITY } = limits;
  return Math.min(1, Math.max(load.maxCharacters / maxCharacters, load.maxTexts / maxTexts, load.maxBytes / maxBytes));
}

export function ordersOf({ entries, targets }: Batch): Order[] {
  return entries.flatMap((entry) => targets.flatMap((target) => entry.orders.get(target) ?? []));
}

export function reject(batch: Batch, reason: unknown): void {
  for (const order of ordersOf(batch)) order.reject(reason);
}

function halves<Item>(items: readonly Item[]): Item[][] {
  const middle = Math.ceil(items.length / 2);
  return [items.slice(0, middle), items.slice(middle)];
}

/** Empty for a single language. */
export function halveByLanguage({ entries, targets }: Batch): Batch[] {
  return targets.length > 1 ? halves(targets).map((half) => ({ entries, targets: half })) : [];
}

/** By text, then by language. Empty for a single pair. */
export function halve(batch: Batch): Batch[] {
  const { entries, targets } = batch;
  return entries.length > 1 ? halves(entries).map((half) => ({ entries: half, targets })) : halveByLanguage(batch);
}
