import { describe, expect, it } from 'vitest';
import { dictionary, localize } from '../../../test/support/locale.ts';
import { odf, ods, partOf, slide, zip } from '../../../test/support/packages.ts';

const bodyOf = (bytes) => /<office:body><[^>]*>(.*)<\/[^>]*><\/office:body>/s.exec(partOf(bytes, 'content.xml'))[1];
const p = (content) => `<text:p>${content}</text:p>`;
const bold = (text, style = 'Bold') => `<text:span text:style-name="${style}">${text}</text:span>`;

async function translateText(body, settings = {}) {
  const result = await localize('a.odt', odf('text', body), settings);
  return { ...result, body: bodyOf(result.bytes) };
}

describe('a text', () => {
  it('merges spans that look the same, and lets formatting follow its words', async () => {
    const translate = dictionary({ 'The ¤red¤ house': 'La casa ¤1roja¤2' });
    const { body } = await translateText(p(`The ${bold('r')}${bold('ed', 'Bold2')} house`), { translate });
    expect(body).toBe(p(`La casa ${bold('roja')}`));
  });

  it('translates notes, comments, frames and insertions, and leaves deletions and fields', async () => {
    const file = (change) =>
      `<text:tracked-changes><text:changed-region text:id="c0"><text:deletion>${p('gone')}</text:deletion></text:changed-region></text:tracked-changes>` +
      p(
        `${change('see ')}<text:note><text:note-citation>a</text:note-citation><text:note-body>${p(change('a note'))}</text:note-body></text:note><text:s/>` +
          `<office:annotation><dc:creator>Ann</dc:creator>${p(change('a comment'))}</office:annotation>` +
          `<text:change-start text:change-id="c1"/>${change('new')}<text:change-end text:change-id="c1"/> ${bold('<text:date>May 1</text:date>')}` +
          `<draw:frame text:anchor-type="char"><draw:text-box>${p(change('a box'))}</draw:text-box><svg:desc>${change('a map')}</svg:desc></draw:frame>`,
      );
    expect((await translateText(file((text) => text))).body).toBe(file((text) => text.toUpperCase()));
  });

  it('collapses white space, and spells out the spaces that would collapse', async () => {
    const { sent, body } = await translateText(p('\n  one\n  two <text:s text:c="2"/>three'));
    expect([sent, body]).toEqual([['one two   three'], p('ONE TWO <text:s/><text:s/>THREE')]);
  });

  it('words an entry of the contents, and a link, as their heading', async () => {
    const file = (title) =>
      `<text:index-body>${p(`<text:a xlink:href="#${title}|outline">1.2 ${title}<text:tab/>7</text:a>`)}</text:index-body><text:h>${title}</text:h>`;
    const { body, sent } = await translateText(file('Tides'));
    expect([body, sent]).toEqual([file('TIDES'), ['Tides']]);
  });

  it('translates headers, and sets the language and the direction', async () => {
    const styles = async (target) =>
      partOf((await localize('a.odt', odf('text', '', { header: 'Port' }), { target })).bytes, 'styles.xml');
    expect(await styles('es-MX')).toMatch(/fo:language="es" fo:country="MX".*"lr-tb".*PORT/s);
    expect(await styles('ar')).toMatch(/fo:language="en".*language-complex="ar".*"rl-tb"/s);
  });
});

it('keeps the names of slides', async () => {
  const { bytes } = await localize('a.odp', odf('presentation', slide('Opening', 'Welcome')));
  expect(bodyOf(bytes)).toBe(slide('Opening', 'WELCOME'));
});

describe('a spreadsheet', () => {
  const translate = (content) => content.map((text) => ({ Big: 'grande', Large: 'grande' })[text] ?? `${text}o`);
  const shown = async (...sheet) => {
    const { bytes, warnings } = await localize('a.ods', ods(...sheet), { translate });
    return {
      cells: Array.from(bodyOf(bytes).matchAll(/<text:p>(.*?)</g), ([, text]) => text),
      warnings,
      body: bodyOf(bytes),
    };
  };

  it('keeps a text that a formula names or spells out, and says so', async () => {
    const { cells, warnings, body } = await shown([
      ['Late', 'Code', 'Free', ['COUNTIF([.A1:.A9];"Late")', 1], ["LEFT([$'Day trips'.B1];2)", 'Co']],
    ]);
    expect(cells).toEqual(['Late', 'Code', 'Freeo', '1', 'Co']);
    expect(warnings).toEqual([expect.stringContaining('"Late", "Code" are not translated')]);
    expect(body).toContain('table:name="Day trips"');
  });

  it('keeps compared texts apart, and lets a stored result follow its cell', async () => {
    const { cells } = await shown([['Big', 'Large', ['[.A1]=[.B1]', 0], ['[.B1]', 'Large']]]);
    expect(cells).toEqual(['grande', 'grande (Large)', '0', 'grande (Large)']);
  });

  it('lets a character count follow its text, unless a formula reads the count', async () => {
    const { cells } = await shown([
      ['Boat', ['LEN([.A1])', 4]],
      ['Ship', ['LEN([.A2])', 4], ['[.B2]*2', 8]],
    ]);
    expect(cells).toEqual(['Boato', '5', 'Ship', '4', '8']);
  });

  it('translates the value of a cell whose format adds to it', async () => {
    const sheet = (text) =>
      `<table:table><table:table-row><table:table-cell office:value-type="string" office:string-value="${text}">${p(`(${text})`)}</table:table-cell></table:table-row></table:table>`;
    expect(bodyOf((await localize('a.ods', odf('spreadsheet', sheet('Boat')))).bytes)).toBe(sheet('BOAT'));
  });

  it('keeps the choices of a validation list', async () => {
    const list =
      '<table:content-validation table:condition="of:cell-content-is-in-list(&quot;Yes&quot;;&quot;No&quot;)"/>';
    expect((await shown([['Yes', 'Maybe']], list)).cells).toEqual(['Yes', 'Maybeo']);
  });
});

it.each([
  ['encrypted-file', odf('text', '', { manifest: '<manifest:encryption-data/>' })],
  ['wrong-format', zip({ 'a.txt': 'Hello' })],
  ['wrong-format', 'Plain text'],
  ['damaged-file', odf('text', p('Hello')).subarray(0, -30)],
  ['syntax-error', odf('text', '<text:p>')],
])('refuses a file as %s', async (code, bytes) => {
  await expect(localize('a.odt', bytes)).rejects.toMatchObject({ code, message: expect.stringContaining('a.odt') });
});
