import type { OutputFault } from '../catalogue.ts';
import { keyOf } from './entry.ts';
import { headerField } from './header.ts';
import { parsePluralForms } from './plural-forms.ts';
import { flagsOf, type PoEntry, type PoFile } from './syntax.ts';

/** What `msgfmt --check` refuses in a catalogue, besides its placeholders. */
export function poFaults({ header, entries }: PoFile): OutputFault[] {
  const forms = parsePluralForms(headerField(header?.strings[0] ?? '', 'Plural-Forms') ?? '')?.numbers.length;
  const seen = new Set<string>();
  const faults: OutputFault[] = header ? [] : [{ message: 'It has no header entry. Add one with msginit.' }];
  for (const entry of entries) {
    const identity = JSON.stringify([entry.context, entry.id]);
    const message = seen.has(identity) ? 'The message stands twice. Remove one.' : faultOf(entry, forms);
    seen.add(identity);
    if (message) faults.push({ key: keyOf(entry), message });
  }
  return faults;
}

function faultOf(entry: PoEntry, forms: number | undefined): string | undefined {
  const { id = '', plural, strings } = entry;
  // msgfmt leaves such an entry out, and so does not check it.
  if (!strings[0] || flagsOf(entry).includes('fuzzy')) return undefined;
  if (plural === undefined && strings.length > 1) return 'It has plural forms, and no msgid_plural. Keep one msgstr.';
  if (plural !== undefined && forms === undefined) return 'The header has no valid Plural-Forms. Add or mend it.';
  if (plural !== undefined && strings.length !== forms) {
    return `It has ${strings.length} plural forms, and the header asks for ${forms}.`;
  }
  for (const edge of ['startsWith', 'endsWith'] as const) {
    if (strings.every((text) => text[edge]('\n') === id[edge]('\n'))) continue;
    return `Its source and its translation must both ${edge === 'startsWith' ? 'begin' : 'end'} with \\n, or neither.`;
  }
  return undefined;
}
