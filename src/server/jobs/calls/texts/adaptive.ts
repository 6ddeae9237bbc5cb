import { LRUCache } from 'lru-cache';
import { cached } from '../../../../core/collections.ts';
import { ExampleSet } from '../../../../memory/example-set.ts';
import type { Example } from '../../../../providers/provider.ts';
import { type Dataset, listSentences } from '../../../../store/datasets.ts';
import { readAll } from '../../../../store/rows.ts';
import type { Store } from '../../../../store/store.ts';
import { workerCall } from '../../threads/worker-call.ts';
import type { TextAnswer, TextOrder, TranslatedText } from './order.ts';
import { translateAlone } from './translate.ts';

interface AdaptiveOrder extends TextOrder {
  readonly dataset?: Dataset;
  /** The request's own pairs for each text, which come before the dataset's. */
  readonly references: readonly (readonly Example[])[];
}

interface Pairs {
  readonly exact: ReadonlyMap<string, string>;
  readonly close: ExampleSet;
}

const datasets = new LRUCache<string, Pairs>({ max: 8 });

const keyOf = (sentence: string): string => sentence.trim().normalize();

/** A text that has an exact pair takes its translation. For the others, close pairs guide a language model. */
export const translateAdaptively = workerCall(
  import.meta.url,
  'translateAdaptively',
  async ({ dataset, references, ...order }: AdaptiveOrder, context): Promise<Pick<TextAnswer, 'texts'>> => {
    const pairs = dataset && (await pairsOf(context.store, dataset));
    const [target = ''] = order.settings.targets;
    const texts: TranslatedText[] = [];
    const byReferences = new Map<string, number[]>();
    for (const [index, text] of order.texts.entries()) {
      const own = references[index] ?? [];
      const exact = own.find(({ source }) => keyOf(source) === keyOf(text))?.target ?? pairs?.exact.get(keyOf(text));
      if (exact === undefined) cached(byReferences, JSON.stringify(own), () => []).push(index);
      else texts[index] = { translations: { [target]: text.replace(text.trim(), () => exact) }, failures: {} };
    }
    await Promise.all(
      Array.from(byReferences, async ([own, indexes]) => {
        const examples = (text: string): Example[] => [...JSON.parse(own), ...(pairs?.close.find(text) ?? [])];
        const answer = await translateAlone(
          { ...order, texts: indexes.map((index) => order.texts[index] ?? '') },
          context,
          examples,
        );
        for (const [at, index] of indexes.entries()) texts[index] = answer.texts[at] as TranslatedText;
      }),
    );
    return { texts };
  },
);

/** Of pairs with the same source, the newest stands. */
async function pairsOf({ db }: Store, { id, revision }: Dataset): Promise<Pairs> {
  const known = datasets.get(revision);
  if (known) return known;
  const sentences = await readAll((page) => listSentences(db, id, page));
  const close = new ExampleSet();
  for (const { source, target } of sentences.toReversed()) close.add({ source, target });
  const pairs = { exact: new Map(sentences.map(({ source, target }) => [keyOf(source), target])), close };
  datasets.set(revision, pairs);
  return pairs;
}
