import { expect, it } from 'vitest';
import { answer, show } from '../../../test/support/segments.ts';
import { plainText } from '../../core/segment.ts';
import { Phrase } from '../kit/phrase/phrase.ts';
import { STRING_SYNTAXES } from '../kit/placeholders.ts';
import { expandSegments } from './expand.ts';

const upper = (content) => content.map((inline) => (typeof inline === 'string' ? inline.toUpperCase() : inline));

async function translated(text, { translate = upper, syntaxes = STRING_SYNTAXES, target = 'de', placeholders } = {}) {
  const segment = { id: 'a', content: [text].flat(), syntaxes };
  const { segments, collapse } = await expandSegments([segment], { targets: [target, 'ja'], placeholders });
  const warnings = [];
  const of = (inner) => {
    expect(segments).toContain(inner);
    const phrase = new Phrase(inner.content, inner.syntaxes);
    const result = translate(phrase.content);
    return result && phrase.restore(result);
  };
  const warn = (_message, _id, { code }) => warnings.push(code);
  const content = collapse({ source: 'en', target, of, warn }).of(segment);
  return { text: content && show({ content }), segments, warnings };
}

it('takes an ICU message apart, and asks for each sentence only in the languages that need it', async () => {
  const { text, segments } = await translated('See {n, plural, one {# file} other {# files}}.', { target: 'pl' });
  expect(text).toBe('{n, plural, one {SEE # FILE.} few {SEE # FILES.} many {SEE # FILES.} other {SEE # FILES.}}');
  expect(segments.filter(({ languages }) => !languages).map(show)).toEqual(['See {1} files.']);
});

it('keeps the keywords of an ICU message that holds markup or is malformed, and says so', async () => {
  const marked = ['{n, plural, =0 {no file} other ', { kind: 'word', id: 1 }, ' files}} left'];
  expect(await translated(marked)).toMatchObject({
    text: '{n, plural, =0 {NO FILE} other {1} FILES}} LEFT',
    warnings: ['icu-in-pieces'],
  });
  expect((await translated('{n, plural, one {# {kind} file}')).text).toBe('{n, plural, one {# {kind} FILE}');
});

it.each([
  ['<img src="a.png" alt="A {size} box"> Look', '<img src="a.png" alt="A {size} BOX"> LOOK'],
  [`<a data-x="a title='no'" TITLE='Tip'>Go</a>`, `<a data-x="a title='no'" TITLE='TIP'>GO</a>`],
  [
    '<b translate="no" title="Acme">Acme</b> is <i :title="name">it</i>',
    '<b translate="no" title="Acme">Acme</b> IS <i :title="name">IT</i>',
  ],
  [
    '{n, select, other {<a href="{url}" title="Tip">Go</a> <img alt="Box">}}',
    '{n, select, other {<a href="{url}" title="TIP">GO</a> <img alt="BOX">}}',
  ],
])('translates the attributes that readers see: %s', async (source, wanted) => {
  expect((await translated(source)).text).toBe(wanted);
});

it('leaves the tags that prose mentions', async () => {
  expect((await translated('Write <img alt="Box">', { syntaxes: [] })).text).toBe('WRITE <img alt="Box">');
});

it("lets no answer end an attribute's value, and fails a text if one of its parts fails", async () => {
  const onBox = (reply) => (content) => (plainText(content) === 'Box' ? reply : answer('Look {1}')(content));
  const source = 'Look <img alt="Box"/>';
  expect((await translated(source, { translate: onBox([`l'a "b">`]) })).text).toBe(
    'Look <img alt="l’a &#34;b&#34;&#62;"/>',
  );
  expect((await translated(source, { translate: onBox(undefined) })).text).toBeUndefined();
});

it("adds the user's syntaxes to every segment", async () => {
  expect((await translated('Buy sku-12 [now]', { placeholders: ['/sku-\\d+/', 'square-brackets'] })).text).toBe(
    'BUY sku-12 [now]',
  );
});
