import { expect, test } from 'vitest';
import { childElements, escapeXmlText, parseXml, textContent } from './xml.ts';

test('every node knows its place in the text', () => {
  const text = '<?xml version="1.0"?>\r\n<a x="1">😀 &amp;\r\n<!-- c --><b/><![CDATA[<]]><?p q?><w:c >t</w:c ></a>';
  const root = parseXml(text, 'a.xml');
  expect(root.children.map(({ start, end }) => text.slice(start, end))).toEqual([
    '😀 &amp;\r\n',
    '<!-- c -->',
    '<b/>',
    '<![CDATA[<]]>',
    '<?p q?>',
    '<w:c >t</w:c >',
  ]);
  const [inner] = childElements(root, 'c');
  expect(text.slice(inner.innerStart, inner.innerEnd)).toBe('t');
  expect(textContent(root)).toBe('😀 &\n<t');
});

test('an entity of a DTD is refused with its line, never expanded', () => {
  const text = '<!DOCTYPE a [<!ENTITY e "x">]>\n<a>&e;</a>';
  expect(() => parseXml(text, 'a.xml')).toThrow(/^a\.xml:2:.*undefined entity/);
});

test('nesting past the limit is refused', () => {
  expect(() => parseXml('<a>'.repeat(300), 'a.xml')).toThrow(/256 levels/);
});

test('escaping drops what XML cannot hold', () => {
  expect(escapeXmlText('a\0<\uD800😀')).toBe('a&lt;😀');
});
