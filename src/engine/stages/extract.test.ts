import { expect, test } from 'vitest';
import { jobOn, unitsOf } from '../../../test/support/stages.ts';
import { bytesInput } from '../../formats/kit/input.ts';
import { BUILT_IN_FORMATS } from '../../formats/registry.ts';
import { fileSources } from '../sources/file.ts';
import { extract } from './extract.ts';
import { Merge } from './merge.ts';

async function windowsOf(files) {
  const documents = Object.entries(files).map(([name, text]) => ({ input: bytesInput(name, text) }));
  const job = await jobOn(fileSources(documents, { from: 'en', to: 'es' }, BUILT_IN_FORMATS));
  const windows = [];
  for await (const window of extract(job, new Merge(job))) windows.push(window);
  return { job, windows };
}

test('each text with words gives a unit in each of its languages', async () => {
  const { units, job } = await unitsOf(['Hi {name}', '42', { text: 'Bye', to: ['de'] }], { to: 'es,fr' });
  const greeting = ['Hi ', { kind: 'word', id: 1 }];
  expect(units.map(({ content, route }) => [route.target, content])).toEqual([
    ['es', greeting],
    ['fr', greeting],
    ['de', ['Bye']],
  ]);
  expect(job.report.totals.segments).toBe(3);
});

test('a window spans files, and a large file spans windows', async () => {
  const long = Array.from({ length: 3000 }, (_, at) => `${at} ${'word '.repeat(120)}.`).join('\n\n');
  const { windows } = await windowsOf({ 'a.txt': 'One', 'long.txt': long, 'z.txt': 'Last' });
  const filesIn = ({ units }) => [...new Set(units.map(({ text }) => text.section.run.source.name))];
  expect(windows.map((window) => [filesIn(window), window.isLast])).toEqual([
    [['a.txt', 'long.txt'], false],
    [['long.txt', 'z.txt'], true],
  ]);
});

test('a file that cannot be read fails alone', async () => {
  const { windows, job } = await windowsOf({ 'bad.json': '{"a": }', 'good.txt': 'One' });
  expect(windows[0].units.map(({ content }) => content)).toEqual([['One']]);
  expect(job.report.failures).toMatchObject([{ file: 'bad.json', code: 'syntax-error' }]);
});
