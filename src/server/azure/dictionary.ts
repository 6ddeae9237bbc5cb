// Azure's dynamic dictionary: <mstrans:dictionary translation="X">phrase</mstrans:dictionary> is translated as X.
import { invalid } from '../jobs/status.ts';

const ENTRY = /<mstrans:dictionary\s+translation\s*=\s*(?:"([^"]*)"|'([^']*)')\s*>[^<]*<\/mstrans:dictionary\s*>/g;
const TAG = /<\/?mstrans:dictionary/;

export interface MaskedText {
  /** With a placeholder for each entry, which the engine brings back from any provider. */
  readonly text: string;
  /** Puts the entries' translations in the placeholders' places. */
  restore(translation: string): string;
}

export function maskEntries(source: string, html: boolean): MaskedText {
  if (!TAG.test(source)) return { text: source, restore: (translation) => translation };
  const name = unusedName(source);
  const targets: string[] = [];
  const text = source.replace(ENTRY, (_entry, double?: string, single?: string) => {
    const target = double ?? single ?? '';
    // An attribute's value may hold a "<" that is no tag.
    return `{${name}${targets.push(html ? target.replaceAll('<', '&lt;') : target) - 1}}`;
  });
  if (TAG.test(text)) {
    const form = '<mstrans:dictionary translation="TRANSLATION">PHRASE</mstrans:dictionary>';
    throw invalid(`A text has a malformed dictionary entry. Write it as ${form}, with no tag in the phrase.`);
  }
  const placeholder = new RegExp(`\\{${name}(\\d+)\\}`, 'g');
  return { text, restore: (translation) => translation.replace(placeholder, (_, at) => targets[Number(at)] ?? '') };
}

function unusedName(text: string): string {
  const taken = new Set(Array.from(text.matchAll(/\{(term\d+_)/g), ([, name]) => name));
  let number = 0;
  while (taken.has(`term${number}_`)) number++;
  return `term${number}_`;
}
