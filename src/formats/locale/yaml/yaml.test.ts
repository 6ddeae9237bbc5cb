import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { localize } from '../../../../test/support/locale.ts';

const yaml = async (source, settings = {}) => (await localize('en.yml', source, settings)).text;

describe('YAML', () => {
  it('keeps comments, anchors, tags and styles', async () => {
    const source =
      "# top\nen:\n  a: &x 'it''s' # c\n  b: *x\n  c: |+ # d\n    one\n\n     two\n\n  d: [e, {f: g}]\n  e: !!binary aGk=\n  f: :sym\n";
    expect(await yaml(source)).toBe(
      "# top\nru:\n  a: &x 'IT''S' # c\n  b: *x\n  c: |+ # d\n    ONE\n\n     TWO\n\n  d: [E, {f: G}]\n  e: !!binary aGk=\n  f: :sym\n",
    );
  });

  it('sends a folded paragraph as one sentence, and folds it again', async () => {
    const line = 'word '.repeat(13).trim();
    const source = `a:\n  b: >\n    ${line}\n    ${line}\n\n    end\n`;
    expect(await yaml(source)).toBe(source.replaceAll('word', 'WORD').replace('end', 'END'));
  });

  it('quotes what Ruby would not read as a string', async () => {
    expect(await yaml('en:\n  a: None\n', { translate: () => ['No'], target: 'no' })).toBe('"no":\n  a: "No"\n');
  });

  it('adds the plural forms of Rails and Hugo', async () => {
    expect(await yaml('en:\n  a:\n    zero: none\n    one: "%{count} x"\n    other: "%{count} xs"\n')).toBe(
      'ru:\n  a:\n    zero: NONE\n    one: "%{count} X"\n    few: "%{count} XS"\n    many: "%{count} XS"\n    other: "%{count} XS"\n',
    );
    expect(parse(await yaml('- id: words\n  translation: {one: word, other: words}\n'))).toEqual([
      { id: 'words', translation: { one: 'WORD', few: 'WORDS', many: 'WORDS', other: 'WORDS' } },
    ]);
  });

  it('leaves the settings of Rails', async () => {
    const source = 'date:\n  order: [year, month]\n  formats:\n    long: "%B %-d, %Y"\ndir: ltr\n';
    expect(await yaml(source)).toBe(source);
  });

  it('translates every document, and expands no alias', async () => {
    expect(await yaml('a: x\n---\na: z\n')).toBe('a: X\n---\na: Z\n');
    const bomb = Array.from({ length: 40 }, (_, at) => `k${at + 1}: &a${at + 1} [*a${at}, *a${at}]\n`).join('');
    expect(await yaml(`k0: &a0 x\n${bomb}`)).toBe(`k0: &a0 X\n${bomb}`);
  });

  it('takes carriage returns for line ends, and keeps them', async () => {
    const source = 'en:\n  a: |\n    one\n    two\n  b:\n    one: a file\n    other: many files\n';
    expect(await yaml(source.replaceAll('\n', '\r'))).toBe((await yaml(source)).replaceAll('\n', '\r'));
  });

  it.each([
    ['a:\u00a0x\nb: y\n', 'a no-break space'],
    ['```yaml\na: x\n```\n', "Markdown's ``` fence"],
  ])('names what pasting left in %j', async (source, cause) => {
    await expect(yaml(source)).rejects.toThrow(cause);
  });

  it('names the line of a syntax error, and refuses deep nesting', async () => {
    await expect(yaml('a: x\nb: y: z\n')).rejects.toThrow(/en\.yml:2:\d+: it is not valid YAML/);
    for (const depth of [300, 20_000])
      await expect(yaml('['.repeat(depth) + ']'.repeat(depth))).rejects.toThrow(/deeper than 256/);
  });

  it('writes any text so that both versions of YAML read it back', async () => {
    const styles = [
      'a: x\n',
      "a: 'x'\n",
      'a: "x"\n',
      'a: |-\n  x\n',
      'a: >\n  x\n  y\n',
      'a: |2+\n   x\n\n',
      'a: [x]\n',
      'a:\n- >-\n  x\n',
    ];
    const texts = fc.array(fc.constantFrom(...' \n\t:#-?,[]{}\'"\\>&*!0.1eny~\u0085é'), { minLength: 1, maxLength: 7 });
    const property = fc.asyncProperty(fc.constantFrom(...styles), texts, async (style, characters) => {
      const text = characters.join('').replace(/'+\{/g, '{');
      const written = await yaml(`${style}b: 1\n`, { translate: () => [text] });
      for (const version of ['1.1', '1.2']) {
        const { a, b } = parse(written, { version });
        expect([[a].flat(), b]).toEqual([[text], 1]);
      }
    });
    await fc.assert(property, { seed: 5, numRuns: 600 });
  });
});
