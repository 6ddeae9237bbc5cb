import { UsageError } from '../../core/errors.ts';
import type { Limits, PlanItem } from './types.ts';

export type FullLimits = Required<Limits>;

/** Fills in the optional limits, and refuses any that no request could meet. */
export function checkLimits(limits: Limits): FullLimits {
  if (typeof limits !== 'object' || limits === null) {
    throw new UsageError('A plan needs limits, such as { maxCharacters: 50000, maxTexts: 1000 }.');
  }
  const { maxCharacters, maxTexts, maxLanguages = Infinity, maxBytes = Infinity } = limits;
  for (const [name, value] of Object.entries({ maxCharacters, maxTexts, maxLanguages, maxBytes })) {
    if (typeof value !== 'number' || !(value >= 1)) {
      throw new UsageError(`The limit ${name} is ${String(value)}. Give a number from 1 up, or Infinity for no limit.`);
    }
  }
  return { maxCharacters, maxTexts: Math.floor(maxTexts), maxLanguages: Math.floor(maxLanguages), maxBytes };
}

export function checkItems(items: readonly PlanItem[], limits: FullLimits): void {
  if (!Array.isArray(items)) throw new UsageError('A plan needs an array of items, each { size, languages }.');
  for (let index = 0; index < items.length; index++) {
    const fault = faultOf(items[index], limits);
    if (fault) throw new UsageError(`Item ${index} cannot be planned: ${fault}`);
  }
}

function faultOf(item: PlanItem | undefined, { maxCharacters, maxBytes }: FullLimits): string | undefined {
  if (typeof item !== 'object' || item === null) return 'it is not an object. Give { size, languages }.';
  const { size, bytes = 0, languages } = item;
  if (!isAmount(size)) return `its size is ${String(size)}. Give a finite number from 0 up.`;
  if (!isAmount(bytes)) return `its bytes are ${String(bytes)}. Give a finite number from 0 up.`;
  if (!Array.isArray(languages) || !languages.every(isName)) {
    return "its languages are not an array of names. Give one such as ['es', 'fr'].";
  }
  if (languages.length === 0) return undefined;
  if (size > maxCharacters) return `its size is ${size}, and a request holds ${maxCharacters}. Split the text.`;
  if (bytes > maxBytes) return `it has ${bytes} bytes, and a request holds ${maxBytes}. Split the text.`;
  return undefined;
}

function isAmount(value: number): boolean {
  return Number.isFinite(value) && value >= 0;
}

function isName(value: unknown): boolean {
  return typeof value === 'string';
}
