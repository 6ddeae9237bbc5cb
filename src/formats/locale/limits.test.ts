import { describe, expect, it } from 'vitest';
import { localize } from '../../../test/support/locale.ts';

describe('a locale file that is too dense for its size', () => {
  it.each([
    ['a.json', () => `[${'"a",'.repeat(500_001)}]`, /a\.json:1:2000002: .* more than 500,000 entries/],
    ['a.json', () => `[${'1,'.repeat(3_000_000)}]`, /a\.json:1:\d+: .* more than 3,000,000 values/],
    ['a.json', () => `{"big": "${'a'.repeat(1_000_001)}"}`, /"big" is longer than 1,000,000 characters/],
    ['a.json', () => JSON.stringify(Array(2001).fill('%s'.repeat(1000))), /more than 2,000,000 placeholders/],
    ['a.yaml', () => '- a\n'.repeat(600_001), /a\.yaml:600001:1: .* more than 1,200,000 line ends/],
    ['a.po', () => 'msgid "a"\nmsgstr ""\n'.repeat(500_002), /a\.po:1000003:1: .* more than 500,000 entries/],
    ['a.xlf', () => `<xliff>${'<a/> '.repeat(1_500_000)}</xliff>`, /more than 3,000,000 elements and texts/],
    ['a.properties', () => 'a=b\n'.repeat(500_001), /a\.properties:500001:1: .* more than 500,000 entries/],
    ['a.strings', () => 'a=b;\n'.repeat(500_001), /a\.strings:500001:1: .* more than 500,000 entries/],
  ])('is refused: %s (%#)', async (name, content, reason) => {
    await expect(localize(name, content())).rejects.toThrow(reason);
  });
});
