// The published suite must pass sound providers, and fail unsound ones.
import { describe, expect, test } from 'vitest';
import { KEY } from '../../test/support/doubles/double.ts';
import { pseudoTranslate } from '../../test/support/doubles/pseudo-translation.ts';
import { REQUIRED_SETTINGS, startService } from '../../test/support/doubles/services.ts';
import { providerConformance } from './conformance.ts';
import { createProvider } from './registry.ts';

const setupOf = (name) => {
  const on = (options) => async () =>
    createProvider(name, REQUIRED_SETTINGS[name] ?? {}, (await startService(name, options)).env);
  return {
    create: on({}),
    source: 'en',
    target: 'ru',
    translate: (text) => pseudoTranslate(text, 'ru'),
    faults: { throttled: on({ fault: () => 'throttled' }), unavailable: on({ fault: () => 'unavailable' }) },
    secrets: [KEY],
  };
};

describe.each(['azure', 'deepl', 'openai'])('%s', (provider) => {
  for (const { name, run } of providerConformance(setupOf(provider))) test(name, run);
});

test.each([
  ['answers each text in its place', (translations) => translations.toReversed()],
  [
    'brings back codes',
    (translations) => translations.map(([content]) => [content.filter((inline) => typeof inline === 'string')]),
  ],
])('fails a provider that breaks the rule "%s"', async (rule, damage) => {
  const setup = setupOf('deepl');
  const create = async () => {
    const sound = await setup.create();
    return { ...sound, send: async (...args) => ({ translations: damage((await sound.send(...args)).translations) }) };
  };
  const { run } = providerConformance({ ...setup, create }).find(({ name }) => name === rule);
  await expect(run()).rejects.toMatchObject({ code: 'ERR_ASSERTION' });
});
