import { escapeXmlText } from '../../formats/kit/xml.ts';
import type { GlossaryEntry } from '../entry.ts';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

export function writeTmx(entries: readonly GlossaryEntry[], [source]: readonly string[]): string {
  const units = entries.flatMap(({ terms, description }) => [
    '    <tu>',
    ...(description ? [`      <note${spacing(description)}>${escapeXmlText(description)}</note>`] : []),
    ...Object.entries(terms).map(
      ([tag, term]) => `      <tuv xml:lang="${tag}"><seg>${escapeXmlText(term)}</seg></tuv>`,
    ),
    '    </tu>',
  ]);
  const header =
    '  <header creationtool="Wordferry" creationtoolversion="1" segtype="phrase" o-tmf="glossary" ' +
    `adminlang="en" srclang="${source}" datatype="plaintext"/>`;
  return [DECLARATION, '<tmx version="1.4">', header, '  <body>', ...units, '  </body>', '</tmx>', ''].join('\n');
}

/** In the form of 2008, which more tools read than the later one. */
export function writeTbx(entries: readonly GlossaryEntry[], [source]: readonly string[]): string {
  return [
    DECLARATION,
    `<martif type="TBX" xml:lang="${source}">`,
    '  <martifHeader><fileDesc><sourceDesc><p>Converted by Wordferry</p></sourceDesc></fileDesc></martifHeader>',
    '  <text><body>',
    ...entries.flatMap(conceptLines),
    '  </body></text>',
    '</martif>',
    '',
  ].join('\n');
}

/** Readers take line breaks and runs of spaces for the file's own layout, unless they are told otherwise. */
function spacing(text: string): string {
  return /[^\S ]| {2}/.test(text) ? ' xml:space="preserve"' : '';
}

function conceptLines({ terms, synonyms, pos, description }: GlossaryEntry, index: number): string[] {
  const note = pos ? `<termNote type="partOfSpeech">${escapeXmlText(pos)}</termNote>` : '';
  const group = (term: string): string => `<tig><term>${escapeXmlText(term)}</term>${note}</tig>`;
  return [
    `    <termEntry id="c${index + 1}">`,
    ...(description
      ? [`      <descrip type="definition"${spacing(description)}>${escapeXmlText(description)}</descrip>`]
      : []),
    ...Object.entries(terms).map(
      ([tag, term]) =>
        `      <langSet xml:lang="${tag}">${[term, ...(synonyms?.[tag] ?? [])].map(group).join('')}</langSet>`,
    ),
    '    </termEntry>',
  ];
}
