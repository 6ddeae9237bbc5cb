import { InputError } from '../../../core/errors.ts';
import { tryLanguage } from '../../../core/language.ts';
import type { Input, ReadContext } from '../../format.ts';
import { childElements, textContent, type XmlElement } from '../../kit/xml.ts';
import { keyMaker } from '../catalogue.ts';
import { readXml, type XmlFile } from '../xml-edits.ts';
import { isLocked } from './conventions.ts';
import { isTranslatable } from './inline.ts';

/** A source and its target: a `trans-unit` in 1.2, a `segment` or an `ignorable` in 2.x. */
export interface Unit {
  readonly key: string;
  readonly holder: XmlElement;
  /** What the target is modelled on: `seg-source` if there is one, else `source`. */
  readonly source: XmlElement;
  /** The elements whose content is translated: the source, or the segments in it. */
  readonly segments: readonly XmlElement[];
  /** The segments that a translator's tool has locked. */
  readonly locked: readonly XmlElement[];
  readonly target: XmlElement | undefined;
  readonly translatable: boolean;
  readonly note: string | undefined;
  /** The name that its program knows it by, where the file gives one. */
  readonly name: string | undefined;
  /** The most characters that its target may have. */
  readonly maxLength: number | undefined;
  /** The language that its target is declared to be in. */
  readonly language: string | undefined;
}

export interface XliffFile extends XmlFile {
  readonly version: 1 | 2;
  readonly sourceLanguage: string | undefined;
  readonly units: readonly Unit[];
}

/** A unit's translation. */
export interface Target {
  /** The content of each segment, as XML. */
  readonly parts: readonly (string | undefined)[];
  /** The whole element and its holder's state, as a file has them. Absent from a new translation. */
  readonly written?: { readonly xml: string; readonly state: Readonly<Record<string, string | undefined>> };
}

/** XLIFF 1's `maxwidth` in characters, which a group can give its units, or XLIFF 2's size restriction. */
function maxLengthOf(unit: XmlElement): number | undefined {
  const inherited = (element: XmlElement | undefined, name: string): string | undefined =>
    element && (element.attributes[name] ?? inherited(element.parent, name));
  const width = inherited(unit, 'size-unit') === 'char' ? inherited(unit, 'maxwidth') : undefined;
  // A restriction is a maximum, or a minimum and a maximum.
  return Number(width ?? unit.attributes['slr:sizeRestriction']?.split(',').at(-1)) || undefined;
}

export async function readXliff(input: Input, context: ReadContext): Promise<XliffFile> {
  const file = await readXml(input, context);
  const { root } = file;
  if (root.localName !== 'xliff') {
    throw new InputError(
      { file: input.name },
      `its root is <${root.name}>, not <xliff>. Check that it is the right file.`,
      { code: 'wrong-format' },
    );
  }
  const version = Number.parseInt(root.attributes.version ?? '', 10) >= 2 ? 2 : 1;
  const files = childElements(root, 'file');
  const units: Unit[] = [];
  const unique = keyMaker();

  function collect(element: XmlElement, inherited: boolean, prefix: string, language: string | undefined): void {
    const translatable = isTranslatable(element, inherited);
    if (element.localName !== 'trans-unit' && element.localName !== 'unit') {
      for (const inner of childElements(element)) collect(inner, translatable, prefix, language);
      return;
    }
    const { id = '', resname, name } = element.attributes;
    const notes = [element, ...childElements(element, 'notes')].flatMap((parent) => childElements(parent, 'note'));
    const note = notes.map(textContent).join('\n').trim() || undefined;
    const holders = version === 1 ? [element] : childElements(element);
    for (const holder of holders) {
      const source = childElements(holder, 'seg-source')[0] ?? childElements(holder, 'source')[0];
      if (!source) continue;
      const marked = source.localName === 'seg-source' ? segmentsIn(source) : [];
      const segments = marked.length > 0 ? marked : [source];
      const locked = segments.filter((segment) => isLocked(element, segment));
      const [target] = childElements(holder, 'target');
      units.push({
        // Symfony and others number their units anew as they go, but keep their names.
        key: unique(prefix + (resname ?? (/^\d+$/.test(id) ? name : undefined) ?? id)),
        holder,
        source,
        segments,
        locked,
        target,
        translatable: translatable && holder.localName !== 'ignorable' && locked.length < segments.length,
        note,
        name: resname ?? name,
        maxLength: maxLengthOf(element),
        language: language ?? tryLanguage(target?.attributes['xml:lang'] ?? ''),
      });
    }
  }

  for (const element of files) {
    const { original, id, 'target-language': target = root.attributes.trgLang } = element.attributes;
    collect(
      element,
      true,
      files.length > 1 ? `${(version === 1 ? original : id) ?? ''}.` : '',
      tryLanguage(target ?? ''),
    );
  }
  const sources = new Set(files.map(({ attributes }) => attributes['source-language'] ?? root.attributes.srcLang));
  return {
    ...file,
    version,
    units,
    sourceLanguage: sources.size === 1 ? tryLanguage([...sources][0] ?? '') : undefined,
  };
}

function segmentsIn(parent: XmlElement): XmlElement[] {
  return childElements(parent).flatMap((element) =>
    element.attributes.mtype === 'seg' ? [element] : segmentsIn(element),
  );
}

/** The translation that a unit holds. A target that waits for one is at most a copy of the source. */
export function targetOf({ holder, source, segments, target }: Unit, text: string): Target | undefined {
  if (!target) return undefined;
  const { approved, state, subState } = holder.attributes;
  const waiting = ['new', 'needs-translation', 'initial'].includes(target.attributes.state ?? state ?? '');
  if (waiting && textContent(target) === textContent(source)) return undefined;

  const contentOf = (element: XmlElement | undefined, model: XmlElement): string | undefined => {
    const filled =
      element && (textContent(element).trim() || (element.children.length > 0 && !textContent(model).trim()));
    return filled ? text.slice(element.innerStart, element.innerEnd) : undefined;
  };
  const marked = new Map(segmentsIn(target).map((segment) => [segment.attributes.mid, segment]));
  const parts =
    segments[0] === source || marked.size === 0
      ? [contentOf(target, source)]
      : segments.map((segment) => contentOf(marked.get(segment.attributes.mid), segment));
  if (parts.every((part) => part === undefined)) return undefined;
  const xml = text.slice(target.start, target.end);
  return { parts, written: { xml, state: { approved, state, subState } } };
}
