import { type GlossaryEntry, SOURCE } from './entry.ts';

/** YAML repeats a term in each language's section. This makes one entry of them, as the other forms have. */
export function joinSections(entries: readonly GlossaryEntry[]): GlossaryEntry[] {
  const joined: GlossaryEntry[] = [];
  const places = new Map<string | undefined, number>();
  for (const entry of entries) {
    const term = entry.terms[SOURCE];
    const at = places.get(term) ?? -1;
    const earlier = term && !entry.pos && !entry.description && joined[at];
    if (earlier && Object.keys(entry.terms).every((column) => column === SOURCE || !earlier.terms[column])) {
      joined[at] = { ...earlier, terms: { ...earlier.terms, ...entry.terms } };
    } else {
      if (at < 0) places.set(term, joined.length);
      joined.push(entry);
    }
  }
  return joined;
}
