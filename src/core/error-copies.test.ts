import { expect, test, vi } from 'vitest';
import { InputError, UsageError, WordferryError } from './errors.ts';

test('knows the errors of another copy of the package', async () => {
  vi.resetModules();
  const copy = await import('./errors.ts');
  const error = new copy.InputError({ file: 'a.txt' }, 'it is empty.');
  expect(copy.InputError).not.toBe(InputError);
  expect([InputError, WordferryError, UsageError].map((type) => error instanceof type)).toEqual([true, true, false]);
});

test('does not take an error for its subclass, nor another value for an error', () => {
  class Special extends InputError {}
  expect(new InputError({ file: 'a' }, 'b') instanceof Special).toBe(false);
  expect(new Special({ file: 'a' }, 'b') instanceof Special).toBe(true);
  expect([null, 'text', new Error()].some((value) => value instanceof WordferryError)).toBe(false);
});
