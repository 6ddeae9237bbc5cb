import type { Atom, Code, Content } from '../../core/segment.ts';
import { escapeXmlAttribute, escapeXmlText } from '../../formats/kit/xml.ts';
import { referenceOf } from './reference.ts';
import { type HandoffFile, type HandoffUnit, termLines } from './unit.ts';

const PROLOGUE = '<?xml version="1.0" encoding="UTF-8"?>';
const UNKNOWN_LANGUAGE = 'und';

/** How each version names the kinds of code that stand alone. The reader knows these too. */
export const ATOM_TYPES: Readonly<Record<Atom['kind'], { readonly ctype: string; readonly subType: string }>> = {
  word: { ctype: 'x-placeholder', subType: 'xlf:var' },
  mark: { ctype: 'x-mark', subType: 'wf:mark' },
  break: { ctype: 'lb', subType: 'xlf:lb' },
};
const TYPES_2 = { word: 'ui', mark: 'other', break: 'fmt' };
const UNLABELLED = { open: '<format>', close: '</format>', word: '<object/>', mark: '<mark/>', break: '<br/>' };

type Attributes = Readonly<Record<string, string | number | undefined>>;

export function writeXliff12(files: readonly HandoffFile[]): string {
  let number = 0;
  const lines = files.flatMap(({ file, from = UNKNOWN_LANGUAGE, to, units }) => [
    `  <file${attributes({ original: file, 'source-language': from, 'target-language': to, datatype: 'plaintext' })}>`,
    '    <body>',
    ...units.map((unit) => transUnit(unit, referenceOf(unit, ++number))),
    '    </body>',
    '  </file>',
  ]);
  return [
    PROLOGUE,
    '<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">',
    ...lines,
    '</xliff>',
    '',
  ].join('\n');
}

/** The files must share one pair of languages. */
export function writeXliff21(files: readonly HandoffFile[]): string {
  let number = 0;
  const { from = UNKNOWN_LANGUAGE, to } = files[0] ?? {};
  const root = { version: '2.1', xmlns: 'urn:oasis:names:tc:xliff:document:2.0', srcLang: from, trgLang: to };
  const lines = files.flatMap(({ file, units }, at) => [
    `  <file${attributes({ id: `f${at + 1}`, original: file })}>`,
    ...units.map((unit) => unit21(unit, referenceOf(unit, ++number))),
    '  </file>',
  ]);
  return [PROLOGUE, `<xliff${attributes(root)}>`, ...lines, '</xliff>', ''].join('\n');
}

function transUnit(unit: HandoffUnit, id: string): string {
  const { source, target = [], state, maxLength } = unit;
  const own = {
    id,
    resname: unit.name ?? unit.key,
    approved: state === 'approved' ? 'yes' : undefined,
    maxwidth: maxLength,
    'size-unit': maxLength === undefined ? undefined : 'char',
    'xml:space': 'preserve',
  };
  const status = {
    state: { untranslated: 'needs-translation', machine: 'needs-review-translation', approved: 'final' }[state],
    'state-qualifier': state === 'machine' ? 'mt-suggestion' : undefined,
  };
  const inline = (code: Code): string => {
    const shown = escapeXmlText(shownAs(code, unit));
    if (code.kind === 'open' || code.kind === 'close') {
      return element(code.kind === 'open' ? 'bpt' : 'ept', { id: code.id }, shown);
    }
    return element('ph', { id: code.id, ctype: ATOM_TYPES[code.kind].ctype }, shown);
  };
  const children = [
    element('source', {}, written(source, inline)),
    element('target', status, written(target, inline)),
    ...notesOf(unit).map(([from, text]) => element('note', { from }, escapeXmlText(text))),
  ];
  return `      <trans-unit${attributes(own)}>\n${children.map((child) => `        ${child}\n`).join('')}      </trans-unit>`;
}

function unit21(unit: HandoffUnit, id: string): string {
  const { source, target, state } = unit;
  const inline = (code: Code): string => {
    if (code.kind === 'close') return '</pc>';
    const fixed = { id: code.id, canCopy: 'no', canDelete: 'no' };
    const shown = shownAs(code, unit);
    if (code.kind === 'open') {
      return `<pc${attributes({ ...fixed, dispStart: shown, dispEnd: shownAs({ ...code, kind: 'close' }, unit) })}>`;
    }
    return `<ph${attributes({ ...fixed, type: TYPES_2[code.kind], subType: ATOM_TYPES[code.kind].subType, disp: shown })}/>`;
  };
  const notes = notesOf(unit).map(([category, text]) => element('note', { category }, escapeXmlText(text)));
  const segment = element(
    'segment',
    { state: { untranslated: 'initial', machine: 'translated', approved: 'final' }[state] },
    element('source', {}, written(source, inline)) + (target ? element('target', {}, written(target, inline)) : ''),
  );
  const children = [...(notes.length > 0 ? [element('notes', {}, notes.join(''))] : []), segment];
  const own = { id, name: unit.name ?? unit.key, 'xml:space': 'preserve' };
  return `    <unit${attributes(own)}>\n${children.map((child) => `      ${child}\n`).join('')}    </unit>`;
}

/** Each with its kind. Most tools show notes, and few show length limits. */
function notesOf(unit: HandoffUnit): (readonly [string, string])[] {
  const { note, warnings, maxLength } = unit;
  return [
    ...(note ? [['developer', note] as const] : []),
    ...warnings.map((warning) => ['warning', warning] as const),
    ...termLines(unit).map((term) => ['glossary', `Term: ${term}`] as const),
    ...(maxLength === undefined ? [] : [['length', `At most ${maxLength} characters.`] as const]),
  ];
}

function shownAs({ kind, id }: Code, { labels }: HandoffUnit): string {
  const label = labels[id];
  if (kind !== 'close') return label?.trim() || UNLABELLED[kind];
  const tag = /^\s*<([\w:.-]+)/.exec(label ?? '')?.[1];
  return tag ? `</${tag}>` : UNLABELLED.close;
}

function written(content: Content, inline: (code: Code) => string): string {
  return content.map((each) => (typeof each === 'string' ? escapeXmlText(each) : inline(each))).join('');
}

function element(name: string, given: Attributes, inner: string): string {
  return `<${name}${attributes(given)}>${inner}</${name}>`;
}

function attributes(given: Attributes): string {
  return Object.entries(given)
    .map(([name, value]) => (value === undefined ? '' : ` ${name}="${escapeXmlAttribute(String(value))}"`))
    .join('');
}
