import { tryLanguage } from '../../../core/language.ts';
import { type Edit, splice } from '../../kit/splice.ts';
import { childElements, type XmlElement } from '../../kit/xml.ts';
import { serves } from '../languages.ts';
import { siblingSpace } from '../layout.ts';
import { removal, startTag, withAttributes, withContent } from '../xml-edits.ts';
import type { Target, Unit, XliffFile } from './units.ts';

type Attributes = Readonly<Record<string, string | undefined>>;

/** Version 1.2 keeps a translation's state on its target, and 2.x on its segment. */
const STATES: Readonly<Record<1 | 2, Record<'machine' | 'missing', { holder: Attributes; target: Attributes }>>> = {
  1: {
    machine: {
      holder: { approved: undefined },
      target: { state: 'needs-review-translation', 'state-qualifier': 'mt-suggestion' },
    },
    missing: { holder: { approved: undefined }, target: { state: 'needs-translation', 'state-qualifier': undefined } },
  },
  2: {
    machine: { holder: { state: 'translated', subState: 'wordferry:machine' }, target: {} },
    missing: { holder: { state: 'initial', subState: undefined }, target: {} },
  },
};

function retag(text: string, element: XmlElement, attributes: Attributes): Edit {
  return { start: element.start, end: element.innerStart, text: withAttributes(startTag(text, element), attributes) };
}

export function declareTarget({ text, root, version }: XliffFile, language: string): Edit[] {
  const [elements, name] = version === 1 ? [childElements(root, 'file'), 'target-language'] : [[root], 'trgLang'];
  return elements.flatMap((element) => {
    const declared = tryLanguage(element.attributes[name] ?? '');
    return declared && serves(declared, language) ? [] : [retag(text, element, { [name]: language })];
  });
}

/** Gives a unit its target: a new one, one from an earlier output, or an empty one. */
export function targetEdits(file: XliffFile, unit: Unit, value: Target | undefined, language: string): Edit[] {
  const { text, version } = file;
  const { holder, source, target } = unit;
  const state = STATES[version][value ? 'machine' : 'missing'];
  const foreign = unit.language !== undefined && !serves(unit.language, language);

  const tag = withAttributes(target ? startTag(text, target) : `<${source.name.replace(/(seg-)?source$/, 'target')}>`, {
    ...state.target,
    ...(source.attributes['xml:space'] && { 'xml:space': source.attributes['xml:space'] }),
    ...(foreign && { order: undefined, 'xml:lang': target?.attributes['xml:lang'] && language }),
  });
  const xml = value?.written?.xml ?? withContent(tag, value ? content(text, unit, value) : '');
  return [
    retag(text, holder, value?.written?.state ?? state.holder),
    target
      ? { start: target.start, end: target.end, text: xml }
      : { start: source.end, end: source.end, text: siblingSpace(text, source.start) + xml },
  ];
}

/** The source's content, with each of its segments translated. */
function content(text: string, { source, segments }: Unit, { parts }: Target): string {
  const offset = source.innerStart;
  const edits = segments.map(({ innerStart, innerEnd }, at) => {
    return { start: innerStart - offset, end: innerEnd - offset, text: parts[at] ?? '' };
  });
  return splice(text.slice(offset, source.innerEnd), edits);
}

/** Takes out what belongs to the language that the file was in: proposals, and a target that is not replaced. */
export function foreignEdits({ text, version }: XliffFile, { holder, target }: Unit, replaced: boolean): Edit[] {
  const edits = childElements(holder, 'alt-trans').map((proposal) => removal(text, proposal));
  if (!target || replaced) return edits;
  const unset = version === 1 ? { approved: undefined } : { state: undefined, subState: undefined };
  return [...edits, removal(text, target), retag(text, holder, unset)];
}
