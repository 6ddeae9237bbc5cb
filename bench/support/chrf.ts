// `tsx bench/support/chrf.ts TRANSLATIONS REFERENCES` scores two files that have a sentence on each line.
import { readFileSync } from 'node:fs';

const ORDERS = [1, 2, 3, 4, 5, 6];
const BETA = 2;

/** Popović's chrF over a corpus, with sacreBLEU's defaults: character n-grams up to six, no spaces, β = 2. */
function chrF(translations: readonly string[], references: readonly string[]): number {
  if (translations.length !== references.length) throw new Error('Each translation needs one reference.');
  let precision = 0;
  let recall = 0;
  for (const order of ORDERS) {
    let [shared, written, wanted] = [0, 0, 0];
    for (const [at, translation] of translations.entries()) {
      const [ours, theirs] = [grams(translation, order), grams(references[at] ?? '', order)];
      for (const count of theirs.values()) wanted += count;
      for (const [gram, count] of ours) {
        written += count;
        shared += Math.min(count, theirs.get(gram) ?? 0);
      }
    }
    precision += shared / written / ORDERS.length;
    recall += shared / wanted / ORDERS.length;
  }
  return (100 * (1 + BETA ** 2) * precision * recall) / (BETA ** 2 * precision + recall);
}

function grams(text: string, order: number): Map<string, number> {
  const characters = [...text.replace(/\s+/g, '')];
  const counts = new Map<string, number>();
  for (let at = 0; at + order <= characters.length; at++) {
    const gram = characters.slice(at, at + order).join('');
    counts.set(gram, (counts.get(gram) ?? 0) + 1);
  }
  return counts;
}

const [translations = [], references = []] = process.argv
  .slice(2)
  .map((file) => readFileSync(file, 'utf8').trimEnd().split('\n'));
console.log(chrF(translations, references).toFixed(1));
