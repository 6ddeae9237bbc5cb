import { expect, it } from 'vitest';
import { dictionary, localize } from '../../../test/support/locale.ts';
import { idml, partOf, range, zip } from '../../../test/support/packages.ts';

const STORY = 'Stories/Story_u1.xml';
const BOLD = 'FontStyle="Bold"';

it('lets a character style follow its words, and joins ranges that differ only in kerning', async () => {
  const source = idml(range('T'), range('he ', 'KerningValue="-20"'), range('red', BOLD), range(' house'));
  const { bytes } = await localize('a.idml', source, {
    translate: dictionary({ 'The ¤red¤ house': 'La casa ¤1roja¤2' }),
  });
  expect(partOf(bytes, STORY)).toBe(partOf(idml(range('La casa '), range('roja', BOLD)), STORY));
});

it('ends a sentence at a paragraph, and keeps special characters as codes', async () => {
  const { sent, bytes } = await localize(
    'a.idml',
    idml(range('<Content>Page <?ACE 18?>\tof it</Content><Br/><Content>Next</Content>')),
  );
  expect(sent).toEqual(['Page ¤¤of it', 'Next']);
  expect(partOf(bytes, STORY)).toContain('<?ACE 18?>');
});

it('translates links, tables and footnotes, and leaves notes and deleted text', async () => {
  const paragraph = (text) => `<ParagraphStyleRange>${range(text)}</ParagraphStyleRange>`;
  const story = (change) =>
    idml(
      range(change('See ')),
      range(`<HyperlinkTextSource Self="h"><Content>${change('the map')}</Content></HyperlinkTextSource>`),
      range(`<Footnote>${paragraph(change('A footnote'))}</Footnote>`),
      range(`<Note>${paragraph('A note')}</Note>`),
      range('<Change ChangeType="DeletedText"><Content>gone</Content></Change>'),
      range(`<Table><Row/><Cell>${paragraph(change('A cell'))}</Cell></Table>`),
    );
  const { bytes, sent } = await localize(
    'a.idml',
    story((text) => text),
  );
  expect(partOf(bytes, STORY)).toBe(
    partOf(
      story((text) => text.toUpperCase()),
      STORY,
    ),
  );
  expect(sent).toContain('See ¤the map¤¤¤¤');
});

it('refuses an archive without a design map', async () => {
  await expect(localize('a.idml', zip({ a: 'b' }))).rejects.toMatchObject({ code: 'wrong-format' });
});
