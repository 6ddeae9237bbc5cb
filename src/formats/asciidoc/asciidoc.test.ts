import { expect, it } from 'vitest';
import { asciidoctor } from '../../../test/support/consumers.ts';
import { dictionary, localize } from '../../../test/support/locale.ts';

const into = async (data, answers, options) =>
  (await localize('a.adoc', data, { translate: dictionary(answers), options })).text;

it('keeps the links to a heading, by id and by title', async () => {
  const data = '== Big boats\n\n<<_big_boats>> <<Big boats>> <<Small cars>>\n\n[#cars]\n== Small cars\n\n== Other\n';
  const answers = { 'Big boats': 'Schiffe', 'Small cars': 'Autos', Other: 'Anderes' };
  const text = await into(data, answers);
  expect(text).toBe(
    '== Schiffe [[_big_boats]]\n\n<<_big_boats>> <<_big_boats>> <<cars>>\n\n[#cars]\n== Autos\n\n== Anderes\n',
  );
  expect(asciidoctor(text)).toContain('<a href="#_big_boats">Schiffe</a> <a href="#cars">Autos</a>');
  expect(await into(data, answers, { headingAnchors: 'all' })).toContain('== Anderes [[_other]]');
});

it('keeps markup working in a language without spaces', async () => {
  const data = 'Run `this` *now* at https://example.com or https://example.org[there].\n';
  const page = asciidoctor(await into(data, { 'Run ¤ ¤now¤ at ¤ or ¤there¤.': '请¤2现在¤3在¤4或¤5那里¤6运行¤1吧。' }));
  expect(page).toContain(
    '请<strong>现在</strong>在<a href="https://example.com" class="bare">https://example.com</a>或<a href="https://example.org">那里</a>运行<code>this</code>吧。',
  );
});

it('knows a hard break before trailing spaces', async () => {
  expect((await localize('a.adoc', 'One +  \nTwo\n')).sent).toEqual(['One¤Two']);
});

it('fits an underline', async () => {
  expect(
    asciidoctor(await into('Boats\n-----\n\nText\n', { Boats: 'Alle Schiffe' }, { headingAnchors: 'all' })),
  ).toContain('<h2 id="_boats">Alle Schiffe</h2>');
});

it('knows which blocks and cells are prose', async () => {
  const data = `= Title
Some Author <a@example.com>
:description: About boats
:product: Ferry Pro

ifdef::beta[]
First. +
Second.footnote:[A note]
endif::[]

 literal words

[source]
code words

[plantuml]
--
diagram words
--

////
comment words
////

Term::
  Its meaning.

. Step
+
----
listing words
----
<1> A callout

[cols="2*,m"]
|===
.2+|Tall |Wide |code words
l|literal words |more code
|===

,===
One,"Two, three"
,===
`;
  const { sent, text } = await localize('a.adoc', data);
  expect(sent).toEqual([
    'Title',
    'About boats',
    'First.¤Second.',
    'A note',
    'Term',
    'Its meaning.',
    'Step',
    'A callout',
    'Tall',
    'Wide',
    'One',
    'Two, three',
  ]);
  expect(text).toContain('FIRST. +\nSECOND.footnote:[A NOTE]');
});

it('does not let a last word become the style of the next cell', async () => {
  expect(asciidoctor(await into('|===\n|There is|Boat\n|===\n', { 'There is': 'Il y a' }))).toContain('>Il y a</p>');
});

it('warns of a block that is not closed', async () => {
  expect((await localize('a.adoc', 'Text\n\n----\ncode\n')).warnings).toEqual([
    expect.stringContaining('no closing "----"'),
  ]);
});
