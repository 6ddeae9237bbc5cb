import { expect, test } from 'vitest';
import { findPlaceholders } from './placeholders.ts';

const found = (text) => findPlaceholders(text).map(({ start, end }) => text.slice(start, end));

test.each([
  ...[
    '{x}',
    '{0:N2}',
    '{{x}}',
    '{{ user.name }}',
    '{{{html}}}',
    '{% if a %}',
    '%{x}',
    '${x}',
    '__x__',
    '$t(common.ok)',
  ],
  ...['%s', '%d', '%@', '%.2f', '%lld', '%1$s', '%(x)s', '%<x>d', '%NAME%', '$NAME$', '%1', '&nbsp;'],
  ...[
    '<br>',
    '<img src="a>b.png"/>',
    '<0>',
    'https://example.com/a?b=1&c=(2)',
    'www.example.com',
    'a.b+c@example.co.uk',
  ],
])('%s is one placeholder', (placeholder) => {
  expect(found(`Before ${placeholder} after.`)).toEqual([placeholder]);
});

test.each([
  '100% sure',
  '5 % of all',
  'a < b and c > d',
  'Press <your key here> now',
  'R&D; and more',
  'It costs $5 or $6',
  '{two words}',
  '@home',
])('"%s" is plain text', (text) => expect(found(text)).toEqual([]));

test('punctuation after an address stays in the sentence', () => {
  expect(found('See https://example.com/a. Or (www.example.org), or 见https://example.com。')).toEqual([
    'https://example.com/a',
    'www.example.org',
    'https://example.com',
  ]);
});

test('a long run of openers is scanned to its end', () => {
  for (const opener of ['{', '{{', '<a ', '%', '__', '$t(', 'a@', ' ']) {
    expect(found(`${opener.repeat(50_000)} {x}`).at(-1)).toBe('{x}');
  }
});
