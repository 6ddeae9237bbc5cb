import { cached } from '../core/collections.ts';
import { InputError } from '../core/errors.ts';
import { closestLanguage, tryLanguage } from '../core/language.ts';
import { type Content, compact, type Inline } from '../core/segment.ts';
import type { Input } from '../formats/format.ts';
import { readText } from '../formats/kit/decode.ts';
import { childElements, declaredXmlEncoding, parseXml, textContent, type XmlElement } from '../formats/kit/xml.ts';
import { type MemoryEntry, remember } from '../store/memory.ts';
import type { Store } from '../store/store.ts';
import { approvedEntry } from './approve.ts';

export interface ImportOptions {
  /** Default: each unit's own, else the header's, else every language of a unit in turn. */
  readonly source: string | undefined;
  readonly project: string;
}

export interface ImportResult {
  readonly imported: number;
  /** The place and the reason of each translation that was left out. */
  readonly skipped: readonly string[];
}

/** Adds a TMX file's units as people's translations. Nothing is stored unless the whole file parses. */
export async function importTmx(store: Store, input: Input, { source, project }: ImportOptions): Promise<ImportResult> {
  const file = input.name;
  const { text } = await readText(input, { declared: declaredXmlEncoding });
  const entries: MemoryEntry[] = [];
  const skipped: string[] = [];
  let declared: string | undefined;
  let units = 0;

  const root = parseXml(text, file, {
    consume(element) {
      if (element.localName === 'header') declared = element.attributes.srclang;
      if (element.localName !== 'tu') return false;
      units++;
      for (const entry of entriesOf(element, source ?? element.attributes.srclang ?? declared, project)) {
        if (typeof entry === 'string') skipped.push(`unit ${units}: ${entry}.`);
        else entries.push(entry);
      }
      return true;
    },
  });
  if (root.localName !== 'tmx')
    throw new InputError({ file }, `this is <${root.name}>, and not TMX. Export it as TMX.`);
  if (entries.length === 0) {
    const reason = skipped[0] ? `none of its units can be used (${skipped[0]})` : 'it holds no units.';
    throw new InputError({ file }, `${reason} Check the file, or name its source language with --from.`);
  }
  await remember(store, entries);
  return { imported: entries.length, skipped };
}

function entriesOf(unit: XmlElement, stated: string | undefined, project: string): (MemoryEntry | string)[] {
  const texts = new Map<string, Content>();
  const ids = new Map<string, number>();
  for (const variant of childElements(unit, 'tuv')) {
    const language = tryLanguage(variant.attributes['xml:lang'] ?? variant.attributes.lang ?? '');
    const [segment] = childElements(variant, 'seg');
    if (language && segment && !texts.has(language)) texts.set(language, contentOf(segment, ids));
  }
  if (texts.size < 2) return ['it has fewer than two languages'];
  const wanted = stated && tryLanguage(stated);
  const source = wanted && closestLanguage(wanted, texts.keys());
  if (wanted && !source) return [`it has no text in ${wanted}`];
  return (source ? [source] : [...texts.keys()]).flatMap((from) =>
    [...texts]
      .filter(([to]) => to !== from && to !== 'und')
      .map(([to, target]) => {
        const entry = approvedEntry({
          from: from === 'und' ? undefined : from,
          to,
          source: texts.get(from) ?? [],
          target,
          project,
        });
        return typeof entry === 'string' ? `the text in ${to} cannot be used, since ${entry}` : entry;
      }),
  );
}

/** `ids` is shared by a unit's languages: a code is known by its `x`, else by its own text and how often that came. */
function contentOf(segment: XmlElement, ids: Map<string, number>): Content {
  const seen = new Map<string, number>();
  const opened = new Map<string | undefined, number>();
  const idOf = (element: XmlElement): number => {
    const name = `${element.localName} ${element.attributes.x ?? (element.localName === 'hi' ? '' : textContent(element))}`;
    seen.set(name, (seen.get(name) ?? 0) + 1);
    return cached(ids, `${name} ${seen.get(name)}`, () => ids.size + 1);
  };
  const inlinesOf = (parent: XmlElement): Inline[] =>
    parent.children.flatMap((node): Inline[] => {
      if (node.kind !== 'element') return [textContent(node)];
      const { i, type } = node.attributes;
      if (node.localName === 'ept') return [{ kind: 'close', id: opened.get(i) ?? 0 }];
      const id = idOf(node);
      if (node.localName === 'hi') return [{ kind: 'open', id }, ...inlinesOf(node), { kind: 'close', id }];
      if (node.localName !== 'bpt')
        return [{ kind: type === 'lb' ? 'break' : type === 'x-mark' ? 'mark' : 'word', id }];
      opened.set(i, id);
      return [{ kind: 'open', id }];
    });
  return compact(inlinesOf(segment));
}
