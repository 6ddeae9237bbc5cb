import { expect, test } from 'vitest';
import { fakeProvider } from '../../../test/support/fake-provider.ts';
import { answered, unitsOf } from '../../../test/support/stages.ts';
import { deduplicate, withDuplicates } from './deduplicate.ts';

test('equal phrases become one unit, also across windows, and share its result', async () => {
  const { units } = await unitsOf(['Hello {a}', 'Bye', ' Hello %s', 'Hello {b}']);
  expect(deduplicate(units.slice(0, 3))).toEqual(units.slice(0, 2));
  expect(deduplicate(units.slice(3))).toEqual([]);
  const finished = withDuplicates([answered(units[0], 'Hola')]);
  expect(finished.map(({ target, origin }) => [target, origin])).toEqual([
    [['Hola'], 'provider'],
    [['Hola'], 'memory'],
    [['Hola'], 'memory'],
  ]);
});

test('a later duplicate of a failed text has failed already', async () => {
  const { units } = await unitsOf(['Hello', 'Hello']);
  deduplicate([units[0]]);
  units[0].failure = { code: 'provider-refused', message: 'No.' };
  withDuplicates([units[0]]);
  expect(deduplicate([units[1]])[0].failure.message).toBe('No.');
});

test.each([
  ['hints', 2],
  [undefined, 1],
])('notes keep equal texts apart only if the provider reads %s', async (reads, count) => {
  const texts = ['a verb', 'a state'].map((note) => ({ text: 'Open', note }));
  const { units } = await unitsOf(texts, { provider: fakeProvider({ reads }) });
  expect(deduplicate(units)).toHaveLength(count);
});
