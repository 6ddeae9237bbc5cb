import { expect, test, vi } from 'vitest';
import { answered, unitsOf } from '../../../test/support/stages.ts';

test('a source is delivered as soon as its own units are finished', async () => {
  const { units, merge, results } = await unitsOf([' Hi {name}\n', 'Bye']);
  merge.add([answered(units[0], { kind: 'word', id: 1 }, ', hola')]);
  await vi.waitFor(() => expect(results[0].translations).toEqual({ es: ' {name}, hola\n' }));
  expect(results[1].translations).toEqual({});
  merge.add([answered(units[1], 'Adiós')]);
  await merge.done();
  expect(results[1].translations).toEqual({ es: 'Adiós' });
});

test('under "fail", one failure keeps everything from being delivered', async () => {
  const { units, merge, results, job } = await unitsOf(['Hi', 'Bye'], { onFailure: 'fail' });
  merge.add([answered(units[0], 'Hola'), Object.assign(units[1], { failure: { code: 'no', message: 'No.' } })]);
  await merge.done();
  await merge.end();
  expect(results.map(({ translations }) => translations)).toEqual([{}, {}]);
  expect(job.signal.reason.code).toBe('incomplete');
});
