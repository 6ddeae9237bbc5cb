// Matching with 200,000 terms beside 200, on one text, and the time to load the larger glossary in each form.
import { bytesInput } from '../src/formats/kit/input.ts';
import type { GlossaryEntry } from '../src/glossary/entry.ts';
import type { TermMatcher } from '../src/glossary/glossary.ts';
import { type LoadOptions, loadGlossary } from '../src/glossary/load.ts';
import { convertTermbase } from '../src/glossary/write/convert.ts';
import { median } from './support/process.ts';
import { Prose } from './support/prose.ts';
import { report } from './support/report.ts';

const [FEW, MANY] = [200, 200_000];
const prose = new Prose();
const paragraphs = prose.page(2_000_000).trim().split('\n\n');

// The first 200 terms stand in the text. The rest begin with its words and end otherwise, so both glossaries find
// the same matches, and in the larger one nearly every word of the text starts a search.
const terms = new Set<string>();
while (terms.size < MANY) {
  const line = terms.size < FEW ? (paragraphs[terms.size] ?? '') : prose.sentence(60);
  const words = line.slice(0, -1).split(' ');
  terms.add(words.slice(1, 3 + prose.below(3)).join(' ') + (terms.size < FEW ? '' : 'q'));
}
const entries = Array.from(terms, (en, at): GlossaryEntry => ({ terms: { en, es: `término ${at}` } }));

function fileOf(count: number, form: string): [string, Uint8Array] {
  return [`terms.${form}`, convertTermbase({ name: 'terms', entries: entries.slice(0, count) }, form).bytes];
}

async function matcherOf(file: [string, Uint8Array], options: LoadOptions = {}): Promise<TermMatcher> {
  const glossary = await loadGlossary(bytesInput(...file), options);
  const matcher = await glossary.use(['es'], () => {}).matcher('en', 'es');
  if (!matcher) throw new Error('The glossary has no terms.');
  return matcher;
}

/** Of processor time, which other work on the machine disturbs least. */
function milliseconds(matcher: TermMatcher): number {
  const before = process.cpuUsage();
  const marked = paragraphs.filter((text) => matcher.mark([text]).length > 1);
  if (marked.length < FEW) throw new Error('The terms were not found.');
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

for (const [name, options] of Object.entries({ exact: {}, inflected: { ignoreCase: true, inflect: true } })) {
  const [few, many] = [await matcherOf(fileOf(FEW, 'csv'), options), await matcherOf(fileOf(MANY, 'csv'), options)];
  const rounds = Array.from({ length: 11 }, () => ({ small: milliseconds(few), large: milliseconds(many) }));
  const [small, large] = [median(rounds.map(({ small }) => small)), median(rounds.map(({ large }) => large))];
  report({
    name: `${name} matching, 200,000 terms`,
    measured: `${(large / small).toFixed(2)} times the time of 200 (${large.toFixed(0)} ms and ${small.toFixed(0)} ms for 2 MB)`,
    target: 'at most 2 times',
    holds: large <= 2 * small,
  });
}

for (const form of ['csv', 'xlsx', 'tmx', 'tbx', 'yaml']) {
  const file = fileOf(MANY, form);
  const startedAt = performance.now();
  await matcherOf(file);
  const seconds = (performance.now() - startedAt) / 1000;
  report({
    name: `loading 200,000 terms from ${form.toUpperCase()}`,
    measured: `${seconds.toFixed(1)} s`,
    target: 'under 10 s',
    holds: seconds < 10,
  });
}
