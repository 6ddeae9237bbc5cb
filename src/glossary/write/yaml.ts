import { stringify } from 'yaml';
import { type GlossaryEntry, isLanguageColumn } from '../entry.ts';

// Quoted as YAML 1.1 would need, so that no reader takes "no" or "on" for a boolean.
const STYLE = { nullStr: '~', lineWidth: 0, compat: 'yaml-1.1' } as const;

/** A section for each language but the first. YAML holds a key once, so the first of a term's translations stays. */
export function writeYamlSections(
  entries: readonly GlossaryEntry[],
  [source = '', ...targets]: readonly string[],
): string {
  const sections = new Map<string, Map<string, string | null>>();
  for (const language of targets) {
    const section = new Map<string, string | null>();
    for (const { terms } of entries) {
      const [term, target] = [terms[source], terms[language]];
      if (term && target && !section.has(term)) section.set(term, term === target ? null : target);
    }
    sections.set(language, section);
  }
  return `${isLanguageColumn(source) ? `# source: ${source}\n` : ''}${stringify(sections, STYLE)}`;
}

/** A list with an item for each entry. */
export function writeYamlConcepts(entries: readonly GlossaryEntry[]): string {
  return stringify(
    entries.map(({ terms, description }) => ({ ...terms, description })),
    STYLE,
  );
}

/** Whether sections, which yaku reads too, can hold all of the entries. */
export function fitsSections(entries: readonly GlossaryEntry[], source: string): boolean {
  // "<<" as a key would merge another section.
  const keys = new Set(entries.flatMap(({ terms }) => (terms[source] === '<<' ? [] : (terms[source] ?? []))));
  return keys.size === entries.length && entries.every(({ description }) => !description);
}
