// Fuzzy look-up in a translation memory of a million rows beside one of 20,000, on both stores or the one that is named.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chunks } from '../src/core/collections.ts';
import { FuzzyMatcher } from '../src/memory/fuzzy-matches.ts';
import { type MemoryEntry, phraseKey, remember } from '../src/store/memory.ts';
import { openPostgres } from '../src/store/postgres/open.ts';
import { openSqlite } from '../src/store/sqlite.ts';
import type { Store } from '../src/store/store.ts';
import { startPostgres } from '../test/support/postgres.ts';
import { Prose } from './support/prose.ts';
import { report } from './support/report.ts';

const [FEW, MANY, LOOK_UPS] = [20_000, 1_000_000, 1000];
const PAIR = { source: 'en', target: 'es' };

// As in real text, a word's frequency falls with its rank (Zipf's law), and the commonest words are short.
const prose = new Prose();
const letters = (count: number): string =>
  Array.from({ length: count }, () => 'etaoinshrdlcumwf'[prose.below(16)]).join('');
const vocabulary = Array.from({ length: 50_000 }, (_, rank) =>
  letters(rank < 30 ? 2 + prose.below(2) : 4 + prose.below(6)),
);
const word = (): string => vocabulary[Math.floor(vocabulary.length ** (prose.below(1e6) / 1e6)) - 1] ?? '';
const sentences = Array.from({ length: MANY }, () => Array.from({ length: 6 + prose.below(10) }, word).join(' '));

function entryOf(text: string): MemoryEntry {
  return {
    phrase: phraseKey('', [text]),
    project: '',
    sourceLanguage: PAIR.source,
    targetLanguage: PAIR.target,
    variant: 'bench',
    provider: 'bench',
    source: [text],
    target: [text.toUpperCase()],
    warning: undefined,
    createdAt: 0,
  };
}

/** Each look-up is its own query, for a stored sentence with one word replaced. */
async function measure(
  store: Store,
  from: number,
  to: number,
): Promise<{ ms: number; found: number; indexing: number }> {
  for (const some of chunks(sentences.slice(from, to), 250_000)) await remember(store, some.map(entryOf));
  const matcher = new FuzzyMatcher(store, '', PAIR);
  const indexingStart = performance.now();
  await matcher.update();
  const start = performance.now();
  let found = 0;
  for (let count = 0; count < LOOK_UPS; count++) {
    const original = sentences[prose.below(to)] ?? '';
    const words = original.split(' ');
    const [matches = []] = await matcher.find([[words.with(prose.below(words.length), letters(7)).join(' ')]]);
    if (matches.some(({ source }) => source[0] === original)) found++;
  }
  return {
    ms: (performance.now() - start) / LOOK_UPS,
    found: found / LOOK_UPS,
    indexing: (start - indexingStart) / 1000,
  };
}

async function run(name: string, store: Store): Promise<void> {
  const [few, many] = [await measure(store, 0, FEW), await measure(store, FEW, MANY)];
  await store.close();
  report({
    name: `fuzzy look-up in a million rows, ${name}`,
    measured: `${many.ms.toFixed(2)} ms, ${(many.ms / few.ms).toFixed(1)} times that in 20,000; ${(many.found * 100).toFixed(1)}% found; ${many.indexing.toFixed(0)} s to index`,
    target: 'under 5 ms',
    holds: many.ms < 5,
  });
}

const [only] = process.argv.slice(2);
if (only !== 'PostgreSQL') {
  const folder = mkdtempSync(join(tmpdir(), 'wordferry-bench-'));
  await run('SQLite', await openSqlite(join(folder, 'memory.db'))).finally(() => rmSync(folder, { recursive: true }));
}
if (only !== 'SQLite') {
  const postgres = await startPostgres();
  await run('PostgreSQL', await openPostgres(await postgres.createDatabase())).finally(() => postgres.close());
}
