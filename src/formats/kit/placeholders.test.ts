import { describe, expect, test } from 'vitest';
import { Phrase } from './phrase/phrase.ts';
import { PLACEHOLDER_SYNTAXES } from './placeholder-syntaxes.ts';
import { findPlaceholders, inferSyntaxes, syntaxesOfOptions } from './placeholders.ts';

const found = (text, syntaxes) => findPlaceholders(text, syntaxes).map(({ start, end }) => text.slice(start, end));

/** What a provider is sent, with ¤ for a placeholder, ‹ › for a span and ¶ for a break. */
function sent(text, syntaxes) {
  const signs = { word: '¤', mark: '·', open: '‹', close: '›', break: '¶' };
  return new Phrase([text], syntaxes).content.map((inline) => signs[inline.kind] ?? inline).join('');
}

const PLACEHOLDERS = {
  prose: [
    ...['{x}', '{0:N2}', '{{x}}', '{{ user.name }}', '{{{html}}}', '{% if a %}', '%{x}', '${x}', '__x__', '$t(a.ok)'],
    ...['${f(x)}', '${a + f({ b })}', '#{user.name(1)}', '{x:>{w}}', '{x!r:{w}.{p}f}', '{{ t("a", {n: 1}) }}'],
    ...['<%= x %>', '<%- user.name -%>', '<?= $name ?>', '[%key:ui::save%]'],
    ...['%s', '%d', '%@', '%.2f', '%lld', '%1$s', '%(x)s', '%<x>d', '%1', '%1$tH', '%<tM', '%tY', '%1$td', "%'d"],
    ...['%*d', '%-*.*s', '%2$*1$d', '%jd', '%hhu', '%zu', '%Lf', '%Ln', '%L1', '%<PRIu64>', '%[1]s', '%1$llu'],
    ...['%NAME%', '%firstName%', '%recipient.name%', '%%first_name%%', '$NAME$', '$(PRODUCT_NAME)', '*|FNAME|*'],
    ...['&nbsp;', '<br>', '<img src="a>b.png"/>', '<0>', '<sprite=3>', '<size=120%>', '<input disabled>'],
    ...[
      '[gallery ids="1,2"]',
      '[woocommerce_cart]',
      '[contact-form-7 id="4" title="Write to us"]',
      '[color=red]',
      '[audio src=a.mp3]',
    ],
    ...['https://example.com/a?b=1&c=(2)', 'www.example.com', 'a.b+c@example.co.uk'],
  ],
  strings: ['<!-- a note -->', '{w=0.5}', '\\n', '\\r\\n', '\\t', '\\C[2]', '\x1b[1;32m'],
  messages: [':count', ':Name', ':NAME', ':trialDays', ':n', '$file', '$user.name', '@:a.b', '%#@files@', '`a b`'],
  drupal: ['@count', '%title', '!url', '%site_name', '@node-type'],
  mediawiki: ['$1', '[[Main Page]]'],
  boost: ['%1%'],
  lisp: ['~a', '~5,2f'],
  'square-brackets': ['[player]', '[[first name]]'],
};

describe.each(Object.entries(PLACEHOLDERS))('in %s', (syntax, placeholders) => {
  test.each(placeholders)('%s is one placeholder', (placeholder) => {
    expect(found(`Before ${placeholder} after.`, [syntax])).toEqual([placeholder]);
  });
});

test.each([
  ...['100% sure', '5 % of all', '50%off, or 20%-30% less', 'It costs $5 or $6', 'US$ 5, A$AP', 'Only $1 a month'],
  ...[
    'a < b and c > d',
    'Press <your key here> now',
    'R&D; and more',
    '{two words}',
    'Follow @home',
    'at 10:30 or 9:Am',
  ],
  ...['He wrote "teh" [sic] [1] [citation needed]', 'a [non-essential] part [n=12]', 'Note:this :) :D', 'a|b|c'],
  ...[
    'Saved in C:\\new folder\\notes',
    'See \\\\server\\news',
    'Open %APPDATA\\x',
    '2^[n] ways',
    'Footnote [*] is unused',
  ],
])('"%s" is plain text, even in a message', (text) => expect(found(text, ['messages'])).toEqual([]));

test.each([
  ['Use :min-:max letters|:count left', 'messages', 'Use ¤-¤ letters|¤ left'],
  ['Took %ums, %luKB', 'c-format', 'Took ¤ms, ¤KB'],
  ['Add ^[%lld item](inflect: true) now', 'messages', 'Add ‹¤ item› now'],
  ['Read [the guide](/a_b) now', 'messages', 'Read ‹the guide› now'],
  ['Press [color=red]stop[/color] or [B]go[/b] [code]a b[/code]', 'prose', 'Press ‹stop› or ‹go› ¤'],
  ['See [url]http://a.example[/url]now', 'prose', 'See ¤now'],
  ['A <color=yellow>key</color>, a <#f00>door</color>', 'prose', 'A ‹key›, a ‹door›'],
  ['A {b}key{/b}, a {color=#f00}door{/color}', 'strings', 'A ‹key›, a ‹door›'],
  ['Get <a download>this</a> now', 'prose', 'Get ‹this› now'],
  ['Run <code>make <b>all</b></code> first', 'strings', 'Run ¤ first'],
  ['By <span class="x notranslate">Blue <span>Sky</span> Inc</span> today', 'strings', 'By ¤ today'],
  ['By <div translate="no"><div>Blue</div> Sky</div> today', 'strings', 'By ¤ today'],
  ['<style>p { margin: 0 }</style><p>We need it</p>', 'strings', 'We need it'],
  ['The <code> tag<br>is old', 'strings', 'The ¤ tag¶is old'],
  ['First.\\nsecond\\n\\nThird', 'strings', 'First.¶second¶Third'],
  ['See [[Help:A|the help]] or [$1 this]', 'mediawiki', 'See ‹the help› or ‹this›'],
])('"%s" in %s is sent as "%s"', (text, syntax, wanted) => expect(sent(text, [syntax])).toBe(wanted));

test('punctuation after an address stays in the sentence', () => {
  expect(found('See https://example.com/a. Or (www.example.org), or 见https://example.com。')).toEqual([
    'https://example.com/a',
    'www.example.org',
    'https://example.com',
  ]);
});

test("a user's pattern comes first, and a syntax can be turned off", () => {
  expect(found('A ~~{x} y~~ and SKU-12 {z}', ['/~~.*?~~/', '/sku-\\d+|/i'])).toEqual(['~~{x} y~~', 'SKU-12', '{z}']);
  expect(found('A {word} and %s', ['no-braces'])).toEqual(['%s']);
  expect(() => syntaxesOfOptions({ placeholders: ['larvel'] })).toThrow(/no placeholder syntax "larvel".*laravel/);
  expect(() => syntaxesOfOptions({ placeholders: ['/a+/'] })).toThrow('no placeholder syntax');
  expect(() => syntaxesOfOptions({ placeholderPatterns: ['('] })).toThrow('cannot be used');
});

test("a file's messages show which further syntaxes it uses", () => {
  expect(inferSyntaxes(['By @author', 'Deleted @count pages'])).toEqual(['drupal']);
  expect(inferSyntaxes(['Moved $1 to $2'])).toEqual(['mediawiki']);
  expect(inferSyntaxes(['Follow @acme', 'From $1 to $25', 'a@name.com', '%count% of %dpx', '100%free'])).toEqual([]);
});

test('a long run of openers is scanned to its end', () => {
  const all = Object.keys(PLACEHOLDER_SYNTAXES);
  for (const opener of [
    '{',
    '{{',
    '<a ',
    '%',
    '__',
    '$t(',
    'a@',
    ' ',
    '[',
    '[[',
    '${',
    '<%',
    '\\n',
    ':',
    '<!--',
    'www.a[/b] ',
  ]) {
    expect(found(`${opener.repeat(10_000)} {x}`, all).at(-1)).toBe('{x}');
  }
});
