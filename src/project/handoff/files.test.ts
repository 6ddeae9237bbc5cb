import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { show } from '../../../test/support/segments.ts';
import { phraseOf } from '../../engine/unit.ts';
import { bytesInput } from '../../formats/kit/input.ts';
import { decisionsOf } from './decisions.ts';
import { readHandoff, writeHandoff } from './files.ts';

/** A unit whose translation is its source in capitals. */
function unitOf(text, more = {}) {
  const phrase = phraseOf({ content: [text] });
  const target = phrase.content.map((inline) => (typeof inline === 'string' ? inline.toUpperCase() : inline));
  const rest = { labels: phrase.labels(), state: 'machine', warnings: [], terms: [] };
  return { key: 'line 1', source: phrase.content, target, ...rest, ...more };
}

const written = (units, format) => writeHandoff([{ file: 'a.txt', from: 'en', to: 'de', units }], format);
const decided = async (data) => decisionsOf(await readHandoff(bytesInput('job', data)), 'job');

/** What comes of one unit after `edit` has changed the XLIFF. */
async function after(format, edit, unit = unitOf('Hi {name}, see <b>this</b>. Bye now.')) {
  const { approved, withdrawn, refused } = await decided(edit(Buffer.from(written([unit], format)).toString()));
  if (withdrawn.length > 0) return 'withdrawn';
  return approved[0] ? show({ content: approved[0].target }) : (refused[0]?.reason ?? 'unchanged');
}

const target =
  (inner, attributes = '') =>
  (xml) =>
    xml.replace(/<target.*<\/target>/s, `<target${attributes}>${inner}</target>`);

test.each(['xliff-1.2', 'xliff-2.1', 'xlsx'])(
  'any unit comes back from %s as it left, and counts as unchanged',
  async (format) => {
    const piece = fc.constantFrom(
      'word',
      ' ',
      '{a}',
      '%s',
      '<b>x</b>',
      '\n',
      '&',
      '<',
      '"',
      '=1',
      '_x0041_',
      '<1>',
      '⟦',
      'é',
      '😀',
    );
    const text = fc.array(piece, { maxLength: 12 }).map((pieces) => `Some${pieces.join('')}`);
    await fc.assert(
      fc.asyncProperty(text, async (source) => {
        const unit = unitOf(source);
        const [back] = await readHandoff(bytesInput('job', written([unit], format)));
        expect([back.source, back.target]).toEqual([unit.source, unit.target]);
        expect(decisionsOf([back], 'job').unchanged).toBe(1);
      }),
      { numRuns: 60 },
    );
  },
);

describe('XLIFF 1.2, as tools save it', () => {
  const MACHINE = 'HI {1}, SEE <2>THIS</2>. BYE NOW.';
  test.each([
    ['only a state of "translated"', (xml) => xml.replace('needs-review-translation', 'translated'), 'unchanged'],
    ['other white space', (xml) => xml.replace('BYE NOW.', 'BYE\n   NOW.\n'), 'unchanged'],
    ['approved', (xml) => xml.replace('<trans-unit ', '<trans-unit approved="yes" '), MACHINE],
    ['signed off', (xml) => xml.replace('needs-review-translation', 'signed-off'), MACHINE],
    ['other tags for the codes', target('<g id="2">Das</g> sieh, <x id="1"/>.'), '<2>Das</2> sieh, {1}.'],
    ['a typed placeholder', target('Hallo {name}, <g id="2">das</g>.'), 'Hallo {1}, <2>das</2>.'],
    ['an added address', target('<x id="1"/>: <g id="2">an</g> a@b.de &lt;Intro>'), '{1}: <2>an</2> a@b.de <Intro>'],
    [
      'sentences, with a tracked deletion',
      target(
        '<mrk mtype="seg" mid="1">Hallo <x id="1"/>, <g id="2">das</g>.</mrk> <mrk mtype="seg" mid="2"><mrk mtype="x-sdl-deleted">Ade</mrk>Tschüs.</mrk>',
      ),
      'Hallo {1}, <2>das</2>. Tschüs.',
    ],
    [
      'a sentence left empty',
      target('<mrk mtype="seg" mid="1"><x id="1"/><g id="2">a</g></mrk> <mrk mtype="seg" mid="2"/>'),
      /has no translation/,
    ],
    [
      'a suggestion beside it',
      (xml) => xml.replace('</trans-unit>', '<alt-trans><target state="final">Nein</target></alt-trans>$&'),
      'unchanged',
    ],
    ['a lost placeholder', target('Hallo, <g id="2">das</g>.'), /\{name\} is lost/],
    ['a placeholder typed beside its tag', target('<x id="1"/> {name} <g id="2">das</g>.'), /\{name\} appears twice/],
    ['an edited source', (xml) => xml.replace('Bye now', 'Stay').replace('BYE NOW', 'Bleib'), /source was edited/],
    ['an emptied machine translation', target(''), 'unchanged'],
    [
      'UTF-16',
      (xml) => Buffer.from(`\ufeff${xml.replace('UTF-8', 'UTF-16').replace('BYE', 'ADÉ')}`, 'utf16le'),
      /ADÉ NOW/,
    ],
  ])('with %s', async (_, edit, expected) => expect(await after('xliff-1.2', edit)).toMatch(expected));

  test('an approved unit stays as it is, unless it is emptied', async () => {
    const unit = unitOf('Hello', { state: 'approved' });
    expect([await after('xliff-1.2', String, unit), await after('xliff-1.2', target(''), unit)]).toEqual([
      'unchanged',
      'withdrawn',
    ]);
  });

  test('a copy of the source is no translation until it is approved', async () => {
    const unit = unitOf('Plex', { state: 'untranslated', target: undefined });
    expect(await after('xliff-1.2', target('Plex'), unit)).toBe('unchanged');
    expect(await after('xliff-1.2', target('Plex', ' state="final"'), unit)).toBe('Plex');
  });
});

test('XLIFF 2.1 may come back cut into segments, with its spans as start and end codes', async () => {
  const segments = `<segment state="reviewed"><source>Hi <ph id="1" subType="xlf:var"/>, see <sc id="2"/>this<ec startRef="2"/>.</source>
    <target order="3"><sc id="2"/>Das<ec startRef="2"/>, <ph id="1"/>.</target></segment><ignorable><source> </source></ignorable>
    <segment state="final"><source>Bye now.</source><target order="1">Tschüs.</target></segment>`;
  expect(await after('xliff-2.1', (xml) => xml.replace(/<segment.*<\/segment>/s, segments))).toBe(
    'Tschüs. <2>Das</2>, {1}.',
  );
});

test("another tool's XLIFF is refused, with the way out", async () => {
  const xliff =
    '<xliff><file target-language="de"><trans-unit id="1"><source>A</source><target>B</target></trans-unit></file></xliff>';
  await expect(decided(xliff)).rejects.toMatchObject({ code: 'not-an-export' });
});
