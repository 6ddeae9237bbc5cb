import { expect, it } from 'vitest';
import { localize } from '../support/locale.ts';
import { CONTAINER_SAMPLES } from './samples/containers.ts';
import { XML_SAMPLES } from './samples/xml.ts';
import { mirrored } from './translations.ts';

const SAMPLES = [...XML_SAMPLES, ...CONTAINER_SAMPLES].filter(({ name }) => !/\.(?:idml|ipynb|resx|zip)$/.test(name));

it.each(SAMPLES)('$name keeps all its markup when each sentence is turned round', async ({ name, data, structure }) => {
  const markup = async (translate) => {
    const { text, bytes } = await localize(name, data, { translate, target: 'en' });
    return structure(typeof data === 'string' ? text : bytes)
      .flat(2)
      .sort();
  };
  expect(await markup(mirrored)).toEqual(await markup((content) => content));
});
