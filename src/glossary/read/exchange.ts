import { cached } from '../../core/collections.ts';
import { closestLanguage, tryLanguage } from '../../core/language.ts';
import { parseXml, textContent, type XmlElement, type XmlNode } from '../../formats/kit/xml.ts';
import type { GlossaryEntry } from '../entry.ts';
import { type Collector, lineCounter } from './collector.ts';

const MAX_SKIPPED_UNITS = 1024;
const ROOTS = ['tmx', 'martif', 'tbx'];
/** These hold the original file's markup, and no words. */
const NATIVE_CODES = new Set(['bpt', 'ept', 'it', 'ph', 'ut', 'sc', 'ec']);

/** Reads TMX or TBX, in its 2008 or its 2019 form. Given a pair of `languages`, a unit of TMX must have both. */
export function readExchangeFile(text: string, languages: readonly string[], collector: Collector): void {
  const lineAt = lineCounter(text);
  let skipped = 0;
  const addUnit = (unit: XmlElement): void => {
    const line = lineAt(unit.start);
    const entry = unitEntry(unit, `line ${line}`);
    const hasPair = languages.length !== 2 || languages.every((tag) => closestLanguage(tag, Object.keys(entry.terms)));
    if (hasPair && collector.add(entry)) return;
    const lack = hasPair ? 'text in two languages' : `text in both ${languages.join(' and ')}`;
    collector.warn(entry.place, `this unit is ignored, since it does not have ${lack}.`);
    if (++skipped > MAX_SKIPPED_UNITS) {
      collector.refuse(line, `more than 1,024 of its units do not have ${lack}. Export only translated units.`);
    }
  };

  const root = parseXml(text, collector.file, {
    consume(element) {
      const { localName, attributes, start } = element;
      if (localName === 'header') collector.source = tryLanguage(attributes.srclang ?? '');
      if (localName === 'tu') addUnit(element);
      else if (/^(?:term|concept)Entry$/.test(localName)) collector.add(conceptEntry(element, `line ${lineAt(start)}`));
      else return false;
      return true;
    },
  });
  if (!ROOTS.includes(root.localName)) {
    collector.refuse(
      undefined,
      `its root is <${root.name}>, and not <tmx>, <martif> or <tbx>. Export it as TMX or TBX.`,
    );
  }
}

function unitEntry(unit: XmlElement, place: string): GlossaryEntry {
  const terms: Record<string, string> = {};
  for (const variant of descendants(unit, /^tuv$/)) {
    const language = languageOf(variant);
    if (language) terms[language] ??= descendants(variant, /^seg$/).map(wordsOf).join(' ');
  }
  const [note] = descendants(unit, /^note$/);
  return { terms, place, ...(note && { description: prose(note) }) };
}

function conceptEntry(concept: XmlElement, place: string): GlossaryEntry {
  const byLanguage = new Map<string, XmlElement[]>();
  for (const section of descendants(concept, /^langSe[tc]$/)) {
    const language = languageOf(section);
    if (language) cached(byLanguage, language, () => []).push(...descendants(section, /^term$/));
  }
  const terms: Record<string, string> = {};
  const synonyms: Record<string, string[]> = {};
  for (const [language, all] of byLanguage) {
    const allowed = all.filter(
      (term) => !/deprecated|superseded|notRecommended|obsolete|forbidden/i.test(statusOf(term)),
    );
    const best = allowed.find((term) => /preferred/i.test(statusOf(term))) ?? allowed[0];
    // A deprecated term is never written, but may well stand in a source text.
    if (best) terms[language] = wordsOf(best);
    if (best && all.length > 1) synonyms[language] = all.filter((term) => term !== best).map(wordsOf);
  }
  const [pos, description] = [category(concept, /^partOfSpeech$/), category(concept, /^definition$/)];
  return {
    terms,
    place,
    ...(Object.keys(synonyms).length > 0 && { synonyms }),
    ...(pos && { pos }),
    ...(description && { description }),
  };
}

function statusOf({ parent }: XmlElement): string {
  return (parent && category(parent, /^(?:administrativeStatus|normativeAuthorization|usageStatus)$/)) ?? '';
}

/** TBX gives a data category as an element's `type`, or as its name. */
function category(parent: XmlElement, name: RegExp): string | undefined {
  for (const node of parent.children) {
    if (node.kind !== 'element') continue;
    const value = name.test(node.attributes.type ?? node.localName) ? prose(node) : category(node, name);
    if (value) return value;
  }
  return undefined;
}

function languageOf({ attributes }: XmlElement): string | undefined {
  return tryLanguage(attributes['xml:lang'] ?? attributes.lang ?? '');
}

function descendants(parent: XmlElement, name: RegExp): XmlElement[] {
  return parent.children.flatMap((node) => {
    if (node.kind !== 'element') return [];
    return name.test(node.localName) ? [node] : descendants(node, name);
  });
}

function wordsOf(node: XmlNode): string {
  if (node.kind !== 'element') return textContent(node);
  return NATIVE_CODES.has(node.localName) ? '' : node.children.map(wordsOf).join('');
}

function prose(element: XmlElement): string {
  if (element.attributes['xml:space'] === 'preserve') return textContent(element);
  return textContent(element).replace(/\s+/g, ' ').trim();
}
