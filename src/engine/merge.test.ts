import { expect, test } from 'vitest';
import { fakeProvider, holds, translatorOn } from '../../test/support/fake-provider.ts';
import { bytesInput } from '../formats/kit/input.ts';
import { ProviderError } from '../providers/provider-error.ts';
import { extract } from './extract.ts';
import { merge } from './merge.ts';
import { SegmentKeys } from './sources/keys.ts';

const OPTIONS = { from: 'en', to: ['es', 'ru'] };
const text = (bytes) => Buffer.from(bytes).toString();

test.each([
  ['page.md', '# Title\n\nSome **bold** `code` and {name}.\n\n| One | Two |\n| - | - |\n| 1 | Three |\n'],
  ['page.html', '<p>See <a href="x" title="Tip">this</a>.</p><p>42</p>'],
  ['app.json', '{"files": "{n, plural, one {# file} other {# files}}", "ok": "Fine"}'],
])('extract, translateSegments and merge give what translateDocument gives: %s', async (name, source) => {
  const translator = translatorOn(fakeProvider());
  const input = bytesInput(name, source);
  const { segments } = await extract(input, OPTIONS);
  const { translations, report } = await translator.translateSegments(segments, OPTIONS);
  const merged = await merge(input, JSON.parse(JSON.stringify(translations)), OPTIONS);
  const keys = new Set();
  const onSegment = ({ key }) => keys.add(key);
  const whole = await translator.translateDocument({ name, bytes: Buffer.from(source) }, { ...OPTIONS, onSegment });
  expect(Object.values(merged.outputs).map(text)).toEqual(Object.values(whole.outputs).map(text));
  expect([report.status, merged.warnings, whole.report.spent.requests]).toEqual(['done', [], 0]);
  expect(segments.map(({ key }) => key)).toEqual(expect.arrayContaining([...keys]));
});

test('segments of one place have keys of their own, and so failures of their own', async () => {
  const { segments } = await extract(bytesInput('a.html', '<td>Bad</td><td>Worse</td><td>Good</td>'), OPTIONS);
  expect(segments.map(({ key, place }) => [key, place])).toEqual([
    ['line 1', 'line 1'],
    ['line 1 #2', 'line 1'],
    ['line 1 #3', 'line 1'],
  ]);
  const before = (request) =>
    !holds(request, 'Good') || request.texts.length > 1
      ? Promise.reject(new ProviderError('refused', 'No.'))
      : undefined;
  const { translations } = await translatorOn(fakeProvider({ before })).translateSegments(segments, {
    from: 'en',
    to: 'es',
  });
  expect(translations.map(({ target, failure }) => target ?? failure.code)).toEqual([
    'provider-refused',
    'provider-refused',
    ['GOOD_es'],
  ]);
});

test('an id that looks like a numbered key does not clash with one', () => {
  const keys = new SegmentKeys();
  expect(['a #2', 'a', 'a', 'a #3', 'a'].map((id) => keys.next({ id }))).toEqual([
    'a #2',
    'a',
    'a #3',
    'a #3 #2',
    'a #4',
  ]);
});

test('merge leaves out a translation whose source has changed, and says so', async () => {
  const translations = [{ key: 'line 1', language: 'ES', source: ['Save'], target: ['Guardar'] }];
  const { outputs, warnings } = await merge(bytesInput('a.txt', 'Delete\n'), translations, { to: 'es' });
  expect([text(outputs.es), warnings]).toMatchObject(['Delete\n', [{ code: 'source-changed', id: 'line 1' }]]);
});

test('merge refuses a translation that has lost a code', async () => {
  const input = bytesInput('a.html', '<p>Press <b>here</b> now</p>');
  const merging = merge(input, [{ key: 'line 1', language: 'es', target: ['Pulsa aquí'] }], { to: 'es' });
  await expect(merging).rejects.toMatchObject({ name: 'InputError', code: 'damaged-codes' });
});

test('translateSegments refuses two segments with one key', async () => {
  const segments = ['One', 'Two'].map((word) => ({ key: 'k', content: [word] }));
  await expect(translatorOn(fakeProvider()).translateSegments(segments, OPTIONS)).rejects.toThrow('the key "k"');
});
