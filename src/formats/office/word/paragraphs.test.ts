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
