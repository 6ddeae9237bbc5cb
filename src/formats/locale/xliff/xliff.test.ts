import { describe, expect, it } from 'vitest';
import { dictionary, localize } from '../../../../test/support/locale.ts';

const v1 = (units, language = 'ru') =>
  `<xliff version="1.2"><file source-language="en"${language && ` target-language="${language}"`}><body>${units}</body></file></xliff>`;
const v2 = (units, language = 'ru') =>
  `<xliff version="2.0" srcLang="en" trgLang="${language}"><file id="f">${units}</file></xliff>`;
const unit = (content, attributes = '') => `<trans-unit id="1"${attributes}>${content}</trans-unit>`;
const machine = (content) =>
  `<target state="needs-review-translation" state-qualifier="mt-suggestion">${content}</target>`;
const xliff = async (source, settings = {}) => (await localize('a.xlf', source, settings)).text;

describe('XLIFF 1.2', () => {
  it('adds a target in the file’s layout, with its codes', async () => {
    const source =
      '\n  <source>a &amp; <g id="1">b</g> <x id="2"/> <bpt id="3">&lt;b></bpt>c<ept id="3">&lt;/b></ept> <mrk mtype="protected">d</mrk></source>';
    const target = machine(
      'A &amp; <g id="1">B</g> <x id="2"/> <bpt id="3">&lt;b></bpt>C<ept id="3">&lt;/b></ept> <mrk mtype="protected">d</mrk>',
    );
    const { text, segments } = await localize('a.xlf', v1(unit(`${source}\n  <note>Why</note>`), ''));
    expect(text).toBe(v1(unit(`${source}\n  ${target}\n  <note>Why</note>`)));
    expect(segments[0].content.flatMap(({ kind }) => kind ?? [])).toEqual([
      'open',
      'close',
      'word',
      'open',
      'close',
      'word',
    ]);
    expect(segments[0].note).toBe('Why');
  });

  it('keeps translations, and replaces a copy that waits for one', async () => {
    const done = unit('<source>a</source><target state="final">б</target>', ' approved="yes"');
    const waiting = (target) => unit(`<source>c</source>${target}`);
    expect(await xliff(v1(done + waiting('<target state="new">c</target>')))).toBe(v1(done + waiting(machine('C'))));
  });

  it('fills the empty segments of a segmented source', async () => {
    const marks = (first, second) => `<mrk mtype="seg" mid="1">${first}</mrk> <mrk mtype="seg" mid="2">${second}</mrk>`;
    const source = `<source>A. b.</source><seg-source>${marks('A.', 'b.')}</seg-source>`;
    expect(await xliff(v1(unit(`${source}<target>${marks('Я.', '')}</target>`)))).toBe(
      v1(unit(source + machine(marks('Я.', 'B.')))),
    );
  });

  it('leaves nothing of another language in a template', async () => {
    const locked = (target) =>
      `<group translate="no"><trans-unit id="2"><source>c</source>${target}</trans-unit></group>`;
    const french = unit(
      '<source>a</source><target>le</target><alt-trans><target>la</target></alt-trans>',
      ' approved="yes"',
    );
    expect(await xliff(v1(french + locked('<target>ce</target>'), 'fr'))).toBe(
      v1(unit(`<source>a</source>${machine('A')}`) + locked('')),
    );
  });

  it('leaves a failure empty', async () => {
    expect(await xliff(v1(unit('<source>a</source>')), { translate: () => undefined })).toBe(
      v1(unit('<source>a</source><target state="needs-translation"></target>')),
    );
  });

  it('reads Angular’s plurals, with codes in their branches', async () => {
    const source = '<source>{N, plural, =1 {a day} other {<x id="I" equiv-text="{{n}}"/> days}}</source>';
    expect(await xliff(v1(unit(source), 'de'), { target: 'de' })).toContain(
      machine('{N, plural, =1 {A DAY} other {<x id="I" equiv-text="{{n}}"/> DAYS}}'),
    );
  });

  it('never expands an entity, and declares UTF-8', async () => {
    const prolog = '<?xml version="1.0" encoding="ISO-8859-1"?><!DOCTYPE xliff [<!ENTITY app SYSTEM "secret.txt">]>';
    const text = await xliff(Buffer.from(prolog + v1(unit('<source>é &app;</source>')), 'latin1'));
    expect(text).toContain('encoding="UTF-8"');
    expect(text).toContain(machine('É &app;'));
  });

  it('refuses other XML', async () => {
    await expect(xliff('<html/>')).rejects.toThrow(/not <xliff>/);
    await expect(xliff('<xliff>\n<file>\n</xliff>')).rejects.toThrow(/a\.xlf:3/);
  });
});

describe('XLIFF 2', () => {
  const done = (source, target) =>
    `<segment state="translated" subState="wordferry:machine"><source>${source}</source><target>${target}</target></segment>`;

  it('translates each segment, and lets codes move', async () => {
    const source = '<pc id="1">red</pc> car<ph id="2"/>';
    const space = '<ignorable><source> and </source></ignorable>';
    const translate = dictionary({ '¤red¤ car¤': '¤3coche ¤1rojo¤2' });
    expect(
      await xliff(v2(`<unit id="u"><segment><source>${source}</source></segment>${space}</unit>`, 'fr'), { translate }),
    ).toBe(v2(`<unit id="u">${done(source, '<ph id="2"/>coche <pc id="1">rojo</pc>')}${space}</unit>`));
  });

  it('honours translate at every level', async () => {
    const segment = (source) => `<segment><source>${source}</source></segment>`;
    const units = [
      `<unit id="a" translate="no">${segment('locked')}${segment('x <mrk id="m" translate="yes">opened</mrk>')}</unit>`,
      `<unit id="b">${segment('free <sm id="s" translate="no"/>Brand<em startRef="s"/>')}</unit>`,
    ];
    expect((await localize('a.xlf', v2(units.join('')))).sent).toEqual(['¤¤opened¤', 'free ¤¤¤']);
  });
});

describe("the conventions of XLIFF's tools", () => {
  it("pairs Angular's marks where they nest", async () => {
    const x = (id) => `<x id="${id}"/>`;
    const source = `a ${x('START_LINK_1')}b ${x('START_TAG_B')}c${x('CLOSE_TAG_B')}${x('CLOSE_LINK')} d ${x('CLOSE_TAG_I')}`;
    const { segments, text } = await localize('a.xlf', v1(unit(`<source>${source}</source>`)));
    expect(segments[0].content.flatMap(({ kind }) => kind ?? [])).toEqual(['open', 'open', 'close', 'close', 'word']);
    expect(text).toContain(machine(source.replace(/\b[a-d]\b/g, (letter) => letter.toUpperCase())));
  });

  it.each([
    ['%d cats|==|plural.few', '%d кошки'],
    ['k|==|substitutions.n.plural.many', '%d кошек'],
    ['/k:dict/n:dict/many:dict/:string', '%d кошек'],
    ['%d cats|==|plural.other', '%d general'],
  ])("asks for Xcode's unit %s with a number that calls for it", async (id, wanted) => {
    const translate = dictionary({ '¤ cats': '¤1 general', '2 cats': '2 кошки', '5 cats': '5 кошек' });
    expect(await xliff(v1(`<trans-unit id="${id}"><source>%d cats</source></trans-unit>`), { translate })).toContain(
      machine(wanted),
    );
  });

  it('leaves locked segments, even when it is forced', async () => {
    const seg = (mid, text) => `<mrk mtype="seg" mid="${mid}">${text}</mrk>`;
    const trados = (target) =>
      unit(
        `<source>a b</source><seg-source>${seg(1, 'a')} ${seg(2, 'b')}</seg-source>${target}` +
          '<sdl:seg-defs><sdl:seg id="1"/><sdl:seg id="2" locked="true"/></sdl:seg-defs>',
      );
    const memoq = '<trans-unit id="2" mq:locked="locked"><source>c</source><target/></trans-unit>';
    const source = v1(trados(`<target>${seg(1, '')} ${seg(2, 'own')}</target>`) + memoq);
    const wanted = v1(trados(machine(`${seg(1, 'A')} ${seg(2, 'own')}`)) + memoq);
    expect((await localize('a.sdlxliff', source)).text).toBe(wanted);
    expect(await xliff(source, { force: true })).toBe(wanted);
  });
});
