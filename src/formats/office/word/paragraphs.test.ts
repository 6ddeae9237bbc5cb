import fc from 'fast-check';
import { expect, it } from 'vitest';
import { mirrored } from '../../../../test/conformance/translations.ts';
import {
  bookmark,
  docx,
  FIELD_END,
  field,
  fieldStart,
  paragraph,
  partOf,
  run,
  TAB,
} from '../../../../test/support/office.ts';
import { translateOffice } from '../../../../test/support/office-translation.ts';
import { childElements, parseXml, textContent } from '../../kit/xml.ts';

const { pieces } = fc.letrec((tie) => ({
  pieces: fc.array(tie('piece'), { maxLength: 5 }).map((items) => items.join('')),
  piece: fc.oneof(
    { maxDepth: 3 },
    fc
      .tuple(fc.constantFrom('sea', ' ', 'a & b ', '7'), fc.constantFrom('', '<w:b/>', '<w:i/>', '<w:noProof/>'))
      .map(([text, style]) => run(text, style)),
    fc.constantFrom(TAB, field('PAGE', '1'), '<w:proofErr/>', '<w:r><w:footnoteReference w:id="1"/></w:r>'),
    tie('pieces').map((inner) => bookmark(1, 'Mark', inner)),
    tie('pieces').map((inner) => `<w:hyperlink w:anchor="Mark">${inner}</w:hyperlink>`),
    tie('pieces').map((inner) => fieldStart(inner.length % 2 ? 'REF Mark' : 'HYPERLINK') + inner + FIELD_END),
  ),
}));

/** Each letter with its formatting, and each element that is not a run or its text. */
function contents(bytes) {
  const [letters, markup] = [[], []];
  const walk = (element, path) => {
    const { localName, attributes } = element;
    if (localName === 't') {
      const style = childElements(element.parent, 'rPr').flatMap((one) =>
        childElements(one)
          .map(({ name }) => name)
          .filter((name) => /:[bi]$/.test(name)),
      );
      letters.push(
        ...[...textContent(element).replaceAll(' ', '').toUpperCase()].map((letter) => `${letter} ${style} ${path}`),
      );
    } else if (/^(tab|bookmark.*|fldChar|hyperlink|footnoteReference)$/.test(localName))
      markup.push(attributes['w:fldCharType'] ?? localName);
    for (const inner of childElements(element)) walk(inner, localName === 'hyperlink' ? `${path}/link` : path);
  };
  walk(parseXml(partOf(bytes, 'word/document.xml'), 'document'), '');
  return { letters, markup };
}

it('keeps each letter in its formatting and all markup in its order', async () => {
  await fc.assert(
    fc.asyncProperty(pieces, async (xml) => {
      const source = docx([paragraph(run('Go '), xml || TAB)]);
      expect(contents((await translateOffice(source)).bytes)).toEqual(contents(source));
    }),
  );
});

it('keeps all markup, and every field and bookmark the right way round, in any word order', async () => {
  await fc.assert(
    fc.asyncProperty(pieces, async (xml) => {
      const source = docx([paragraph(run('Go '), xml || TAB)]);
      const { markup } = contents((await translateOffice(source, mirrored)).bytes);
      expect(markup.toSorted()).toEqual(contents(source).markup.toSorted());
      let depth = 0;
      for (const name of markup) {
        depth += { begin: 1, end: -1 }[name] ?? 0;
        expect(depth).toBeGreaterThanOrEqual(name === 'separate' ? 1 : 0);
      }
      expect(markup.find((name) => name.startsWith('bookmark')) ?? 'bookmarkStart').toBe('bookmarkStart');
    }),
  );
});

const BLACK = '<w:color w:val="000000"/>';
const ARIAL = '<w:rFonts w:ascii="Arial" w:hAnsi="Arial"/>';

it.each([
  [[run('Dear {{ cust'), run('omer }}', BLACK), run(', thanks')], 'Dear {{ customer }}, thanks'],
  [[run('Dear $'), bookmark(1, '_GoBack', ''), run('{a', BLACK), run('} there')], 'Dear ${a}[1][2] there'],
  [[run('Dear '), run('{', '<w:b/>'), run('name} and all')], 'Dear <1>{name}</1> and all'],
  [[run('Write to a@b.example'), run('1', '<w:vertAlign w:val="superscript"/>')], 'Write to a@b.example<1>1</1>'],
  [[run('Il est ferm'), run('é', ARIAL), run(' ce soir')], 'Il est fermé ce soir'],
  [[run('Il va '), run('ç', ARIAL), run('a et l'), run('à', ARIAL)], 'Il va ça et là'],
  [[run('Wir sa'), run('g', ARIAL), run('en es')], 'Wir sagen es'],
  [[run('Use all the '), run('Widget', ARIAL), run('s here')], 'Use all the <1>Widget</1>s here'],
  [[run('Il est ferm'), run('é', '<w:b/>')], 'Il est ferm<1>é</1>'],
])('sends placeholders and words whole (%#)', async (runs, sent) => {
  expect((await translateOffice(docx([paragraph(...runs)]))).shown).toEqual([sent]);
});
