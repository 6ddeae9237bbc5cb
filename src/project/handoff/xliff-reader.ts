import { cached } from '../../core/collections.ts';
import { InputError } from '../../core/errors.ts';
import { tryLanguage } from '../../core/language.ts';
import { type Atom, type Content, compact, type Inline } from '../../core/segment.ts';
import { childElements, parseXml, textContent, type XmlElement } from '../../formats/kit/xml.ts';
import type { ReturnedUnit } from './unit.ts';
import { ATOM_TYPES } from './xliff-writer.ts';

/** XLIFF's own states, and those of Trados and memoQ. */
const APPROVED = /^(?:final|signed-off|reviewed|ApprovedTranslation|ApprovedSignOff|Reviewer1Confirmed|Proofread)$/;
const DRAFT = /^(?:new|initial|needs-.*|Draft|Rejected.*|MachineTranslated|PreTranslated)$/;
const NOT_TEXT = ['sm', 'em', 'sub'];

/** The units of an XLIFF file of any version, ours or not. */
export function readXliff(text: string, file: string): ReturnedUnit[] {
  const units: ReturnedUnit[] = [];
  const root = parseXml(text, file, {
    consume(element) {
      if (element.localName !== 'trans-unit' && element.localName !== 'unit') return false;
      if (element.attributes.translate !== 'no') units.push(unitOf(element, file));
      return true;
    },
  });
  if (root.localName === 'xliff') return units;
  const reason = `its root is <${root.name}>, so it is not XLIFF. Check that it is the right file.`;
  throw new InputError({ file }, reason, { code: 'wrong-format' });
}

function unitOf(unit: XmlElement, file: string): ReturnedUnit {
  // Tools cut a unit of XLIFF 2 into segments, and one of XLIFF 1.2 into marks.
  const isVersion2 = unit.localName === 'unit';
  const segments = isVersion2 ? childElements(unit).filter(isSegmentOrSpace) : [unit];
  const codes = new Codes();
  const sources = segments.map((segment) => codes.read(childElements(segment, 'source')[0]));
  const targets = segments.map((segment, at) => {
    const [target] = childElements(segment, 'target');
    const content = target || segment.localName !== 'ignorable' ? codes.read(target) : (sources[at] as Content);
    return { content, order: Number(target?.attributes.order ?? at + 1), target };
  });
  const pieces = isVersion2
    ? targets.filter((_, at) => segments[at]?.localName === 'segment').map(({ target }) => target)
    : descendants(targets[0]?.target).filter(({ attributes }) => attributes.mtype === 'seg');
  const emptyPieces = pieces.filter((piece) => !piece?.children.length).length;

  const to = tryLanguage(
    inherited(unit, 'target-language', 'trgLang') ?? targets[0]?.target?.attributes['xml:lang'] ?? '',
  );
  const from = tryLanguage(inherited(unit, 'source-language', 'srcLang') ?? '');
  const { id = '', resname, name } = unit.attributes;
  return {
    file: inherited(unit, 'original') ?? file,
    from: from === 'und' ? undefined : from,
    to: to ?? '',
    name: resname ?? name ?? id,
    reference: id,
    source: compact(sources.flat()),
    target:
      emptyPieces === pieces.length && emptyPieces > 0
        ? []
        : compact(targets.sort((a, b) => a.order - b.order).flatMap(({ content }) => content)),
    labels: codes.labels,
    mark: markOf(unit),
    fault: emptyPieces > 0 && emptyPieces < pieces.length ? 'one of its sentences has no translation' : undefined,
  };
}

function isSegmentOrSpace({ localName }: XmlElement): boolean {
  return localName === 'segment' || localName === 'ignorable';
}

/** A unit is approved if all that have a state say so. */
function markOf(unit: XmlElement): ReturnedUnit['mark'] {
  const inside = childElements(unit).flatMap((child) =>
    child.localName === 'alt-trans' ? [] : [child, ...descendants(child)],
  );
  const stated = (localName: string, attribute: string): string[] =>
    inside
      .filter((element) => element.localName === localName)
      .flatMap(({ attributes }) => attributes[attribute] ?? []);
  const ofTool = [...stated('seg', 'conf'), ...[unit.attributes['mq:status'] ?? []].flat()];
  const states = ofTool.length > 0 ? ofTool : [...stated('target', 'state'), ...stated('segment', 'state')];
  if (unit.attributes.approved === 'yes' || (states.length > 0 && states.every((state) => APPROVED.test(state))))
    return 'approved';
  const isMachines = stated('target', 'state-qualifier').some((qualifier) => /mt/.test(qualifier));
  return isMachines || states.some((state) => DRAFT.test(state)) ? 'draft' : undefined;
}

function descendants(element: XmlElement | undefined): XmlElement[] {
  return element ? childElements(element).flatMap((child) => [child, ...descendants(child)]) : [];
}

function inherited(element: XmlElement | undefined, ...names: string[]): string | undefined {
  if (!element) return undefined;
  return names.map((name) => element.attributes[name]).find(Boolean) ?? inherited(element.parent, ...names);
}

/** Numbers a unit's inline codes as they first come, so that a tool may renumber them, or write them in another form. */
class Codes {
  readonly labels: Record<number, string> = {};
  readonly #ids = new Map<string, number>();
  readonly #kinds = new Map<number, Atom['kind']>();

  read(parent: XmlElement | undefined, open: number[] = []): Content {
    return (parent?.children ?? []).flatMap((node): Content => {
      if (node.kind !== 'element') return node.kind === 'other' ? [] : [node.text];
      return this.#inlinesOf(node, open);
    });
  }

  #inlinesOf(element: XmlElement, open: number[]): readonly Inline[] {
    const { localName, attributes } = element;
    if (localName === 'cp')
      return [String.fromCodePoint(Math.min(0x10ffff, Number.parseInt(attributes.hex ?? '', 16) || 0xfffd))];
    if (NOT_TEXT.includes(localName) || attributes.mtype === 'x-sdl-deleted' || attributes['mq:tctype'] === 'del')
      return [];
    if (localName === 'mrk') return this.read(element, open);
    if (['ept', 'ex', 'ec'].includes(localName)) {
      const innermost = open.pop();
      return [
        {
          kind: 'close',
          id: this.#ids.get(attributes.startRef ?? attributes.rid ?? attributes.id ?? '') ?? innermost ?? 0,
        },
      ];
    }

    const id = cached(this.#ids, attributes.rid ?? attributes.id ?? textContent(element), () => this.#ids.size + 1);
    if (localName === 'g' || localName === 'pc')
      return [{ kind: 'open', id }, ...this.read(element, open), { kind: 'close', id }];
    this.labels[id] ??= attributes.disp ?? attributes['equiv-text'] ?? attributes.equiv ?? textContent(element);
    if (!['bpt', 'bx', 'sc'].includes(localName)) return [{ kind: cached(this.#kinds, id, () => kindOf(element)), id }];
    open.push(id);
    return [{ kind: 'open', id }];
  }
}

function kindOf({ attributes }: XmlElement): Atom['kind'] {
  const kinds = Object.keys(ATOM_TYPES) as Atom['kind'][];
  const isOfKind = (kind: Atom['kind']): boolean =>
    ATOM_TYPES[kind].ctype === attributes.ctype || ATOM_TYPES[kind].subType === attributes.subType;
  return kinds.find(isOfKind) ?? 'word';
}
