import { cached } from '../../core/collections.ts';
import type { Limits, PlanItem } from './types.ts';
import { checkItems, checkLimits, type FullLimits } from './validate.ts';

/** Every one of some items into every one of some languages, both by index. A request is a block that keeps the limits. */
export interface Block {
  /** Ascending. */
  readonly items: readonly number[];
  readonly languages: readonly number[];
}

export interface Problem {
  readonly limits: FullLimits;
  readonly sizes: Float64Array;
  readonly bytes: Float64Array;
  /** In the order of their first use. */
  readonly languageNames: readonly string[];
  /** The items, grouped by the languages that they want. */
  readonly groups: readonly Block[];
}

export function problemOf(items: readonly PlanItem[], givenLimits: Limits): Problem {
  const limits = checkLimits(givenLimits);
  checkItems(items, limits);
  const sizes = new Float64Array(items.length);
  const bytes = new Float64Array(items.length);
  const ids = new Map<string, number>();
  const idOf = (name: string): number => ids.get(name) ?? ids.set(name, ids.size).size - 1;
  const wanted: (readonly number[])[] = [];
  let names: readonly string[] = [];
  let languages: readonly number[] = [];
  items.forEach((item, index) => {
    sizes[index] = item.size;
    bytes[index] = item.bytes ?? 0;
    if (!sameNames(names, item.languages)) {
      names = item.languages;
      languages = names
        .map(idOf)
        .sort(ascending)
        .filter((id, at, sorted) => id !== sorted[at - 1]);
    }
    wanted.push(languages);
  });
  return { limits, sizes, bytes, languageNames: [...ids.keys()], groups: groupItems(wanted) };
}

function sameNames(a: readonly string[], b: readonly string[]): boolean {
  return a === b || (a.length === b.length && a.every((name, at) => name === b[at]));
}

/** One block for each set of languages. `wanted` holds each item's languages, ascending. */
export function groupItems(wanted: readonly (readonly number[])[]): Block[] {
  const groups = new Map<string, { items: number[]; languages: readonly number[] }>();
  let group: { items: number[]; languages: readonly number[] } | undefined;
  wanted.forEach((languages, item) => {
    if (languages.length === 0) return;
    if (!group || languages !== wanted[item - 1]) {
      const key = languages.join();
      group = groups.get(key) ?? { items: [], languages };
      groups.set(key, group);
    }
    group.items.push(item);
  });
  return [...groups.values()];
}

/** The same work cut the other way: one block for each set of languages that want the same items. */
export function groupLanguages(groups: readonly Block[]): Block[] {
  const groupsOf = new Map<number, number[]>();
  groups.forEach(({ languages }, group) => {
    for (const language of languages) cached(groupsOf, language, () => []).push(group);
  });
  const blocks = new Map<string, { items: readonly number[]; languages: number[] }>();
  for (const [language, members] of groupsOf) {
    const key = members.join();
    const block = blocks.get(key) ?? { items: mergeItems(groups, members), languages: [] };
    blocks.set(key, block);
    block.languages.push(language);
  }
  return [...blocks.values()];
}

function mergeItems(groups: readonly Block[], members: readonly number[]): readonly number[] {
  const items: number[] = [];
  for (const member of members) {
    for (const item of groups[member]?.items ?? []) items.push(item);
  }
  return members.length > 1 ? sortedItems(items) : items;
}

export function sortedItems(items: readonly number[]): number[] {
  const sorted = new Int32Array(items).sort();
  return items.map((_, at) => sorted[at] ?? 0);
}

/** The most languages that one request can hold an item of this size in. */
export function widthFor(size: number, { maxCharacters, maxLanguages }: FullLimits): number {
  return Math.min(maxLanguages, Math.floor(maxCharacters / size));
}

export function sumOf(amounts: Float64Array, items: readonly number[]): number {
  let sum = 0;
  for (const item of items) sum += amounts[item] ?? 0;
  return sum;
}

export function ascending(a: number, b: number): number {
  return a - b;
}
