import { expect, test } from 'vitest';
import { folder } from '../../../test/support/command.ts';
import { answered, unitsOf } from '../../../test/support/stages.ts';
import { remember } from './remember.ts';
import { reuse } from './reuse.ts';

test('the next job finds each translation with its warnings, and no failure', async () => {
  const home = folder();
  const { units, job } = await unitsOf(['Hello', 'Bye'], { home });
  const warnings = [{ code: 'unusual-length', message: 'It is long.' }];
  Object.assign(answered(units[0], 'Hola'), { warnings });
  units[1].failure = { code: 'provider-refused', message: 'No.' };
  await remember(units, job);

  const next = await unitsOf(['Hello', 'Bye'], { home });
  const { found, missing } = await reuse(next.units, next.job);
  expect(found.map((unit) => [unit.target, unit.warnings])).toEqual([[['Hola'], warnings]]);
  expect(missing.map(({ content }) => content)).toEqual([['Bye']]);
});
