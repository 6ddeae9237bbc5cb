// Real words in real sentences, for engines whose speed depends on what they read.
import { Prose } from './prose.ts';

const NOUNS = 'captain harbour teacher village report market bridge engine letter garden council river ticket window';
const ADJECTIVES = 'old quiet northern careful green heavy public small late famous narrow honest';
const VERBS = 'found,will open,has described,wanted to visit,could not see,repaired,is watching,never mentioned';
const LINKS = 'because,although,while,and then,but,after';

export const random = new Prose();

const pick = (list: string, separator = ' '): string => {
  const words = list.split(separator);
  return words[random.below(words.length)] ?? '';
};
const thing = (): string => `the ${pick(ADJECTIVES)} ${pick(NOUNS)}`;
const clause = (): string => `${thing()} ${pick(VERBS, ',')} ${thing()} near the ${pick(NOUNS)}`;

export function sentence(clauses: number): string {
  let text = `In ${1900 + random.below(120)}, ${clause()}`;
  for (let count = 1; count < clauses; count++) text += `, ${pick(LINKS, ',')} ${clause()}`;
  return `${text}.`;
}
