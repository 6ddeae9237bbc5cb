import type { Format, Input, ReadContext } from '../format.ts';
import { catalogueDocument } from './document.ts';
import { checkEntries } from './limits.ts';
import type { Catalogue, EarlierOutput, KeyedFormat } from './types.ts';

export type * from './types.ts';

export function keyedFormat<Value>(
  read: (input: Input, context: ReadContext) => Promise<Catalogue<Value>>,
): KeyedFormat {
  async function open(input: Input, context: ReadContext): Promise<Catalogue<Value>> {
    const catalogue = await read(input, context);
    checkEntries(catalogue.entries, input.name);
    return catalogue;
  }
  return { open, read: async (input, context) => catalogueDocument(await open(input, context), context) };
}

export function isKeyed(format: Format): format is KeyedFormat {
  return 'open' in format;
}

/** Tells apart keys that a file repeats, by counting them. */
export function keyMaker(): (key: string) => string {
  const seen = new Map<string, number>();
  return (key) => {
    const count = (seen.get(key) ?? 0) + 1;
    seen.set(key, count);
    return count === 1 ? key : `${key} (${count})`;
  };
}

/** An earlier output whose values stand under their entries' keys. */
export function earlierOutput<Value>(values: ReadonlyMap<string, Value | undefined>): EarlierOutput<Value> {
  const unclaimed = new Set(values.keys());
  return {
    of({ key }) {
      unclaimed.delete(key);
      return values.get(key);
    },
    unclaimed: () => [...unclaimed],
    under: (key) => values.get(key),
  };
}
