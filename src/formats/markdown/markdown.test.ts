import { describe, expect, it } from 'vitest';
import { renderMarkdown } from '../../../test/conformance/structures.ts';
import { eachText, roundTrip } from '../../../test/support/formats.ts';
import { answer, show } from '../../../test/support/segments.ts';
import { markdownFormat, mdxFormat } from './markdown.ts';

const upper = eachText((text) => text.toUpperCase());
const sent = async (text, format = markdownFormat) => (await roundTrip(format, text)).segments.map(show);
const written = async (text, translate = upper, options = {}) =>
  (await roundTrip(markdownFormat, text, translate, { options })).text;

describe('what Markdown sends', () => {
  it.each([
    [
      '> A **wrapped\n> sentence** with `code`  \n> and [a link](x)',
      ['A <1>wrapped sentence</1> with {2}|and <4>a link</4>'],
    ],
    ['- [x] Done\n\n      code\n\n```\ncode\n```', ['Done']],
    ['| A \\| b | C |\n|-|-|\n| `d` | E &amp; f |', ['A | b', 'C', 'E & f']],
    [
      'See ![a *map*](m.png "The map") at www.example.com now[^1]\n\n[^1]: Free',
      ['See {1} at {2} now{3}', 'a <1>map</1>', 'The map', 'Free'],
    ],
    ['Press <kbd>Ctrl</kbd> <span translate="no">now *or*</span> never', ['Press {1} {2} never']],
    ['An open <code> tag\n\nends with its paragraph', ['An open {1}', 'ends with its paragraph']],
    ['<div translate="no">\n\nKept\n\n</div>\n\nSent', ['Sent']],
    ['> <p title="Tip">Raw\n> `html`</p>', ['Tip', 'Raw {1}']],
    ['<details>\n```\ncode\n```\nText\n</details>', ['Text']],
    ['<div markdown>\n- Item [one](x)\n\n</div>', ['Item <1>one</1>']],
    ['Pay $5 or $6 for $a_b$ or \\(x^2\\)\n\n$$\nsum\n\nof\n$$', ['Pay $5 or $6 for {1} or {2}']],
    ['::: tip Mind `this`\nBody\n:::\n:::note[Title]{.a}\n::: code-group', ['Mind {1}', 'Body', 'Title']],
    [
      '!!! note "Outer"\n\n    Body\n\n    === "Tab"\n        Inner\n\n            code',
      ['Outer', 'Body', 'Tab', 'Inner'],
    ],
    ['Term\n\n:   First\n\n    Second', ['Term', 'First', 'Second']],
    ['> [!NOTE] Title\n> Body', ['Title', 'Body']],
    ['[[toc]]\n<<< @/file.js\n--8<-- "file"\n*[HTML]: Markup\n/// tip | Title\n///', ['Markup', 'Title']],
    ['Go :smile: ++ctrl+c++ [here](x){.wide} to [[Page]] {#id}', ['Go {1} {2} <3>here</3> to {4}']],
    ['As [@doe] and [@team][t] say\n\n[t]: x', ['As {1} and <2>@team</2> say']],
    ['See [this][elsewhere] now', ['See [this{1} now']],
    ['See [the page]({{< ref "a b" >}}) of {{ site.name }}', ['See <1>the page</1> of {2}']],
    ['{{% alert title="Hey" color="red" %}} Mind it {{% /alert %}}', ['<1> Mind it </1>', 'Hey']],
    ['{{< highlight go >}}\nfunc main\n\nreturn\n{{< /highlight >}}\nAfter', ['After']],
    ['{{< tabpane >}}\n{{< tab "C" >}}\nint main\n{{< /tab >}}\n{{< /tabpane >}}', []],
    ['{{< tabpane text=true >}}\n{{< tab "C" >}}\nProse\n{{< /tab >}}\n{{< /tabpane >}}', ['Prose']],
    ['Hi {% if a %}friend{% else %}stranger{% endif %}', ['Hi', 'friend', 'stranger']],
    ['import A from "a";\n\nYou can\nimport data from a file.', ['You can import data from a file.']],
    ['<Tabs values={[\n  { label: "a" },\n]}>\n\nText', ['Text']],
    ['---\nHeading\n---', ['Heading']],
  ])('%j', async (text, segments) => {
    expect(await sent(text)).toEqual(segments);
  });

  it.each([
    ['export const a = {\n\n  b: "text" };\n\nHello {a.b}{/* why */} there', ['Hello {1} there']],
    [
      '<Card title="Fares" id="no"\n  on={() => <b>it\'s {"}"}</b>}>\n      Deep **text**\n</Card>',
      ['Fares', 'Deep <1>text</1>'],
    ],
    ['Ask <Link to="x">the crew</Link> <!-- c --> now', ['Ask <1>the crew</1> [2] now']],
    ['<pre>\n  code <a>here</a>\n\n  too\n</pre>\n\n{#if a}\nText\n{/if}', ['Text']],
  ])('MDX %j', async (text, segments) => {
    expect(await sent(text, mdxFormat)).toEqual(segments);
  });

  it('reads a long file as it would its parts', async () => {
    const part = '- See [it]\n  > now\n\n```\ncode\n\ncode\n```\n\n$$\na\n\nb\n$$\n\n';
    const segments = await sent(`${part.repeat(1000)}${'- Item\n'.repeat(3000)}\n[it]: there`);
    expect(segments).toEqual([...Array(1000).fill(['See <1>it</1>', 'now']).flat(), ...Array(3000).fill('Item')]);
  });

  it('takes a large image in base64 as one word', async () => {
    expect(await sent(`See ![](data:image/png;base64,${'i/O+'.repeat(110_000)})\n\nEnd`)).toEqual(['See {1}', 'End']);
  });

  it('begins no code inside a run of backticks', async () => {
    expect(await sent('One ``two` three')).toEqual([expect.stringContaining('two')]);
  });

  it.each([
    ['Text\n\nIt costs {price', 'a { is never closed'],
    ['<Card>\n\nText', '<Card> is never closed'],
    ['Text\n\n</Card>', '</Card> closes nothing'],
  ])('warns that %j is not valid MDX', async (text, warning) => {
    expect((await roundTrip(mdxFormat, text)).warnings).toEqual([expect.stringContaining(`not valid MDX: ${warning}`)]);
  });

  it("keeps the emphasis in a shortcode's parameter as codes", async () => {
    expect(await sent('{{< note title="Mind **the** gap" >}}')).toEqual(['Mind <1>the</1> gap']);
  });

  it('takes no label from a definition in code', async () => {
    expect(await sent('See [it]\n\n```\n[it]: there\n```')).toEqual(['See [it]']);
  });

  it.each([
    [`\n${'> '.repeat(50_000)}deep`, /input:2:1: it nests deeper than 100/],
    [`${'*a **b '.repeat(200)}${'c** d* '.repeat(200)}`, /nests deeper than 100/],
    [`\n${'a* b_ '.repeat(50_000)}`, /input:2:\d+: this paragraph holds more than 4,000/],
    [`\n\`\`\`\n${'code\n'.repeat(20_002)}`, /input:\d:1: .* more than 20,000 lines/],
    [`Text\n\n${'1, '.repeat(1_000_000)}`, /input:3:1: .* more than 200,000 words and marks/],
    ['a'.repeat(5 * 2 ** 20), /limit for its format is 4 MB/],
  ])('refuses what is past a limit (%#)', async (text, message) => {
    await expect(sent(text)).rejects.toThrow(message);
  });
});

describe('what Markdown writes', () => {
  it('keeps wraps, prefixes and the spelling of the source', async () => {
    const text = '> 1. a snake_case [sic] 2 * 3 \\* b&nbsp;c\r\n>    and ==more== <3\r\n';
    expect(await written(text)).toBe(text.toUpperCase().replace('NBSP', 'nbsp'));
  });

  it('spells out the label of a reference whose words change', async () => {
    expect(await written('[one], [two][], ![one] and [`c`]\n\n[one]: a\n[two]: b\n[`c`]: c')).toBe(
      '[ONE][one], [TWO][two], ![ONE][one] AND [`c`]\n\n[one]: a\n[two]: b\n[`c`]: c',
    );
  });

  it.each([
    ['**Note:** this', '<1>注意：</1>这', '<strong>注意：</strong>这'],
    ['a _b_ c', '前<1>「中」</1>后', '前<em>「中」</em>后'],
    ['a _b_ c', '前<1>中</1>后', '前<em>中</em>后'],
    ['a **b** c', 'x<1> y </1>z', 'x <strong>y</strong> z'],
    ['*a* and *b*', '<1>x</1><2>y</2>', '<em>x</em><em>y</em>'],
    ['`a` or `b`', '{1}{2}x', '<code>a</code> <code>b</code>x'],
    ['a [b](c)', 'x!<1>y</1>', 'x!<a href="c">y</a>'],
    ['at http://a.example now', '在{1}上', '在 <a href="http://a.example">http://a.example</a> 上'],
    ['one\ntwo', 'x - y', 'x - y'],
    ['one', '1. *x* <y> [z]', '1. *x* &lt;y&gt; [z]'],
    ['see [a]\n\n[b]: c', 'voir [b]', 'voir [b]'],
  ])('%j as %j renders as meant', async (text, translation, html) => {
    expect(renderMarkdown(await written(text, answer(translation))).trim()).toBe(`<p>${html}</p>`);
  });

  it('keeps a row that has no leading bar in its table', async () => {
    expect(await written('a | b\n-|-', () => ['# x'])).toBe('\\# x | # x\n-|-');
  });

  it('escapes what would end a title, a cell or a parameter', async () => {
    const text = '!!! tip "a"\n\n| b |\n|-|\n\n{{< note title="c" >}}';
    expect(await written(text, () => ['"x|y"'])).toBe(
      '!!! tip "&quot;x|y&quot;"\n\n| "x\\|y" |\n|-|\n\n{{< note title="\\"x&#124;y\\"" >}}',
    );
  });
});

describe('links to headings', () => {
  const page = '# Top\n\n## Fares & times\n\n## Other\n\n## Other\n\n[a](#fares-times) [b](#other-1)';
  const headings = async (text, options?) => (await written(text, upper, options)).match(/^#.*/gm);

  it('land, however the site spells the anchor', async () => {
    expect(await headings(page)).toEqual([
      '# TOP',
      '## FARES & TIMES <a id="fares-times"></a>',
      '## OTHER',
      '## OTHER <a id="other-1"></a>',
    ]);
  });

  it('land from other pages with all, and are left with none', async () => {
    expect((await headings(page, { headingAnchors: 'all' }))[2]).toBe('## OTHER <a id="other"></a>');
    expect(await written(page, upper, { headingAnchors: 'none' })).not.toContain('<a');
  });

  it('follow a page that writes its own ids', async () => {
    expect(await headings('## One {#first}\n## Two ##', { headingAnchors: 'all' })).toEqual([
      '## ONE {#first}',
      '## TWO {#two} ##',
    ]);
  });
});

describe('front matter', () => {
  it('changes only its prose, in the style of each value', async () => {
    const matter = (text) =>
      `---\ntitle: ${text('one, two')} # why\nslug: one\nhero:\n  - text: '${text("it''s")} \`a\`'\n    link: two\nsummary: |\n  ${text('a wrapped\n  line.\n\n  more')}\n---\n`;
    expect(await written(matter((text) => text))).toBe(matter((text) => text.toUpperCase()));
  });

  it.each(['a: b', 'no', '# x', '12'])('quotes %j', async (text) => {
    expect(await written('---\ntitle: One\n---', () => [text])).toBe(`---\ntitle: "${text}"\n---`);
  });

  it('may be TOML', async () => {
    expect(await written(`+++\ntitle = "a \\"b\\""\nslug = "c"\n[hero]\ntext = 'd'\n+++\ne`)).toBe(
      `+++\ntitle = "A \\"B\\""\nslug = "c"\n[hero]\ntext = 'D'\n+++\nE`,
    );
  });

  it('may end its lines with carriage returns', async () => {
    expect(await written('---\rtitle: a\rslug: b\rlead: |\r  c\r---\rd')).toBe(
      '---\rtitle: A\rslug: b\rlead: |\r  C\r---\rD',
    );
  });

  it('may be JSON', async () => {
    expect(await written('{\n  "title": "a",\n  "slug": "b"\n}\n\nc')).toBe(
      '{\n  "title": "A",\n  "slug": "b"\n}\n\nC',
    );
  });

  it('is left, with a warning, if it is not valid', async () => {
    const { text, warnings } = await roundTrip(markdownFormat, '---\nid: a\ntitle: b: c\n---\nbody', upper);
    expect(text).toBe('---\nid: a\ntitle: b: c\n---\nBODY');
    expect(warnings).toEqual([expect.stringContaining('not valid YAML at line 3')]);
  });
});

it.each([
  '«See» ![[red house.png|100]] «here». ^key-point\n\n![[Note#^id]]\n\n^list-id\n',
  '«As» @fig-house, @smith2004 «and» @Tbl:a «show» [@doe; @roe, p. 3] [-@x] \\@ref(fig:a), «ask @ann»',
  '[«see» @doe, «and» @roe] «for» @System.String, @"System.Int32" «and» \\cite{key}',
  '(install-guide)=\n## «Start»\n',
  '[!INCLUDE [«intro»](includes/intro.md)]\n\n[!code-csharp[](a.cs?name=b "c")]\n\n> [!div class="next"]\n> [«Go»](a)',
  '> [!VIDEO https://a.example/b]\n\n:::image type="content" source="a.png" alt-text="«A map»":::\n',
  '```{note}\n«Save first».\n```\n\n«Text»\n\n```\ncode\n```\n\n```{code-cell} python\ncode\n```\n',
  '````{admonition} «A title»\n:class: tip\n:name: one\n\n«Run»\n```sh\nmake\n```\n```{tip} «Soon»\n```\n````\n«End»',
  '- «Item»\n\n  ~~~{figure} a/b.png\n  ---\n  scale: half\n  ---\n  «A caption»\n  ~~~\n- «Next»',
  ':::{warning} «Take care»\n:class: big\n«Hot»\n:::\n\n:::{toctree}\nintro\n\nusage\n:::\n\n```{r}\nplot\n```\n',
  '```{note}\r:class: tip\r«Save»\r```\r',
  '```{note}\nnever closed',
])('translates only the prose of %j', async (page) => {
  const wanted = page.replace(/«(.*?)»/g, (_, words) => words.toUpperCase());
  expect(await written(page.replace(/[«»]/g, ''))).toBe(wanted);
});

it('counts only the lines of fenced code against its limits', async () => {
  const page = `Start\n\n\`\`\`json\n${`[${'1,'.repeat(100)}1]\n`.repeat(1100)}\`\`\`\n\nEnd\n`;
  expect(await sent(page)).toEqual(['Start', 'End']);
});
