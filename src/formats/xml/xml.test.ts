import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { folder } from '../../../test/support/command.ts';
import { dictionary, localize } from '../../../test/support/locale.ts';
import { bytesInput } from '../kit/input.ts';
import { chooseFormat } from '../registry.ts';

const ITS = 'xmlns:its="http://www.w3.org/2005/11/its"';
const rules = (elements) => `<its:rules ${ITS} version="2.0">${elements}</its:rules>`;
const only = (selector, declarations = '') =>
  `<its:translateRule selector="/*" translate="no"/><its:translateRule ${declarations} selector="${selector}" translate="yes"/>`;
const withRules = (xml, elements) => {
  const xmlRules = [join(folder({ 'rules.xml': rules(elements) }), 'rules.xml')];
  return localize('file.xml', xml, { options: { xmlRules } });
};
const sent = async (name, xml) => (await localize(name, xml)).sent;

describe('choosing a format', () => {
  it.each([
    ['<?xml version="1.0"?><!-- <x> --><resources/>', 'android'],
    ['<!DOCTYPE book PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "x" [<!ENTITY a "<b>">]><book/>', 'docbook'],
    ['<sect1><para>Text</para></sect1>', 'docbook'],
    ['<!DOCTYPE concept PUBLIC "-//OASIS//DTD DITA Concept//EN" "x"><concept/>', 'dita'],
    ['<menu><dish>Soup of the day</dish></menu>', 'xml'],
    ['<project><description>A fine library for ferries</description></project>', undefined],
    ['<beans><bean><name>ferry</name><class>com.example.Ferry</class></bean></beans>', undefined],
    [rules(only('//a')), undefined],
  ])('takes %s in a folder for %s', async (xml, name) => {
    for (const bytes of [xml, Buffer.from(`\uFEFF${xml}`, 'utf16le')]) {
      expect((await chooseFormat(bytesInput('a.xml', bytes), { listed: true }))?.name).toBe(name);
    }
  });

  it('still reads Android resources when the format is called xml', async () => {
    expect((await chooseFormat(bytesInput('input', '<resources/>'), { name: 'xml' })).name).toBe('android');
  });

  it('passes over an icon in a folder, but not when it is named', async () => {
    const icon = bytesInput('icon.svg', '<svg><title>Ferry</title></svg>');
    expect([await chooseFormat(icon, { listed: true }), (await chooseFormat(icon)).name]).toEqual([undefined, 'svg']);
  });
});

describe("a user's rules", () => {
  const LIST =
    '<list xmlns:n="urn:n"><g><i k="a">one</i><i k="b|c">two</i></g><g><i>three</i><n:i>four</n:i></g></list>';

  it.each([
    ['//i', 'one two three'],
    ['//i[1]', 'one three'],
    ['(//i)[last()]', 'three'],
    ['/list/g[2]/*', 'three four'],
    ["//i[@k='b|c'] | //g//m:i", 'two four'],
    ['//i[preceding-sibling::i]', 'two'],
    ['//to | //photo[to] | //g[1]/i[1]', 'one'],
    ['//@k/..', 'one two'],
    ['//i/@k', 'a b|c'],
  ])('select %s', async (selector, texts) => {
    expect((await withRules(LIST, only(selector, 'xmlns:m="urn:n"'))).sent.join(' ')).toBe(texts);
  });

  it('say what stands within text, and give notes and ids', async () => {
    const { segments, sent, warnings } = await withRules(
      '<m id="hi" hint="A greeting">Hello <b>you</b><fn>Aside</fn><cut/>Bye</m>',
      `<its:withinTextRule selector="//fn" withinText="nested"/><its:withinTextRule selector="//cut" withinText="no"/>
      <its:locNoteRule selector="//m" locNotePointer="@hint"/><its:idValueRule selector="//m" idValue="@id"/>`,
    );
    expect(sent).toEqual(['Hello ¤you¤', 'Aside', 'Bye']);
    expect([segments[0].key, segments[1].note, warnings]).toEqual(['hi', 'A greeting', []]);
  });

  it('give way to rules in the file, and those to local markup', async () => {
    const own = rules(
      '<its:param name="kind">x</its:param><its:translateRule selector="//b[@k=$kind]" translate="yes"/>',
    );
    const xml = `<d ${ITS}>${own}<a>one</a><b k="x">two</b><b>three</b><a its:translate="no">four</a></d>`;
    expect((await withRules(xml, only('//a'))).sent).toEqual(['one', 'two']);
  });

  it.each([
    ['<its:translateRule selector="//a[" translate="no"/>', 'cannot be evaluated'],
    ['<its:translateRule selector="//a[count(1 to 9)]" translate="no"/>', 'not in XPath 1.0'],
    ['<its:translateRule selector="//x:a" translate="no"/>', 'the prefix "x" is not declared'],
    ['<its:translateRule selector="//a" translate="maybe"/>', 'translate: yes or no'],
  ])('are refused at the place of %s', async (rule, message) => {
    await expect(withRules('<a>Hello</a>', `\n${rule}`)).rejects.toMatchObject({
      code: 'invalid-rules',
      place: { file: expect.stringContaining('rules.xml'), line: 2 },
      message: expect.stringContaining(message),
    });
  });

  it('warn of a kind of rule that is not applied', async () => {
    const { warnings } = await withRules(
      '<a>Hello</a>',
      '<its:localeFilterRule selector="//a" localeFilterList="de"/>',
    );
    expect(warnings).toContainEqual(expect.stringContaining('localeFilterRule'));
  });
});

describe('XML without rules', () => {
  it('has its prose translated and its values left, with a warning', async () => {
    const { text, warnings } = await localize(
      'a.xml',
      '<d><id>first one</id><on>true</on><k>max_size</k><p label="Note">A <q>fine</q> day</p><w>Soup</w></d>',
    );
    expect(text).toBe(
      '<d><id>first one</id><on>true</on><k>max_size</k><p label="NOTE">A <q>FINE</q> DAY</p><w>SOUP</w></d>',
    );
    expect(warnings).toEqual([expect.stringContaining('no rules for <d>')]);
  });

  it('keeps entities as placeholders, and neither loads nor expands them', async () => {
    const doctype = '<!DOCTYPE d SYSTEM "missing.dtd" [<!ENTITY own SYSTEM "other.xml">]>';
    const { text, sent } = await localize('a.xml', `${doctype}<d>Use &own; and &theirs; &amp;&#160;more</d>`);
    expect([sent, text]).toEqual([
      ['Use ¤ and ¤ &\u00A0more'],
      `${doctype}<d>USE &own; AND &theirs; &amp;&#160;MORE</d>`,
    ]);
  });

  it('joins wrapped lines unless space is preserved', async () => {
    expect(await sent('a.xml', '<d><p>one\n  two</p><p xml:space="preserve">one\n  two</p></d>')).toEqual([
      'one two',
      'one¤two',
    ]);
  });

  it('declares its language and encoding, and leaves the label of a quotation', async () => {
    const file = (encoding, language, words) =>
      `<?xml version="1.0" encoding="${encoding}"?><d xml:lang="${language}"><p xml:lang="${language}">${words}</p><p xml:lang="la"/></d>`;
    const { text } = await localize('a.xml', Buffer.from(file('ISO-8859-1', 'en-GB', 'café'), 'latin1'));
    expect(text).toBe(file('UTF-8', 'ru', 'CAFÉ'));
  });

  it('names the place of a syntax error', async () => {
    await expect(localize('a.xml', '<d>\n<p>one</d>')).rejects.toMatchObject({
      code: 'syntax-error',
      place: { line: 2 },
    });
  });
});

it('reads DITA, its specialisations and its asides', async () => {
  const topic = `<topic><keywords><keyword>ferry</keyword><keyword>boat</keyword></keywords>
    <p>Run <cmd2 class="+ topic/ph pr-d/codeph x-d/cmd2 ">sail</cmd2> now<fn>Or later</fn>.<codeblock>sail now</codeblock>Done</p>
    <p translate="no">Kept <ph translate="yes">but this</ph></p></topic>`;
  expect(await sent('a.dita', topic)).toEqual(['ferry', 'boat', 'Run ¤ now¤.', 'Or later', 'Done', 'but this']);
});

it('reads DocBook, and lets markup move with its words', async () => {
  const translate = dictionary({ 'The ¤red¤ ¤ file': 'El archivo ¤3 ¤1rojo¤2' });
  const { text } = await localize(
    'a.dbk',
    '<para>The <emphasis>red</emphasis> <filename>a.txt</filename> file</para>',
    { translate },
  );
  expect(text).toBe('<para>El archivo <filename>a.txt</filename> <emphasis>rojo</emphasis></para>');
});

describe('SVG', () => {
  const lines = (...texts) =>
    `<svg><text>${texts.map((text, at) => `<tspan x="0" y="${at}">${text}</tspan>`).join('\n')}</text></svg>`;

  it('translates a sentence whole, and wraps it over its lines again', async () => {
    const translate = dictionary({ 'The red house is here.': 'La casa roja queda aquí.', Exit: 'Salida' });
    expect((await localize('a.svg', lines('The red house', 'is here.', 'Exit'), { translate })).text).toBe(
      lines('La casa roja', 'queda aquí.', 'Salida'),
    );
  });

  it('joins the kerned stretches of a word, but not two columns', async () => {
    const row = '<tspan x="0" y="9">T</tspan><tspan x="8" y="9">icket</tspan><tspan x="300" y="9">Price</tspan>';
    expect(await sent('a.svg', `<svg><text>${row}</text></svg>`)).toEqual(['Ticket', 'Price']);
  });
});

describe('resx', () => {
  const data = (name, value, more = '', attributes = '') =>
    `<data name="${name}"${attributes}><value>${value}</value>${more}</data>`;

  it('translates strings by key, with their comments', async () => {
    const kept = [
      data('&gt;&gt;b.Name', 'button'),
      data('Colour', 'Blue', '', ' type="System.Drawing.Color, System.Drawing"'),
      data('Ok.Visibility', 'Collapsed'),
      data('Brand', 'Ferry', '<comment>{Locked}</comment>'),
    ].join('');
    const { text, segments } = await localize(
      'a.resw',
      `<root>${data('Hi', 'Hello {0:d}', '<comment>Greets</comment>')}${kept}</root>`,
    );
    expect(text).toBe(`<root>${data('Hi', 'HELLO {0:d}', '<comment>Greets</comment>')}${kept}</root>`);
    expect(segments).toMatchObject([{ id: 'Hi', note: 'Greets' }]);
  });

  it('refuses other XML', async () => {
    await expect(localize('a.resx', '<a/>')).rejects.toMatchObject({ code: 'wrong-format' });
  });
});
