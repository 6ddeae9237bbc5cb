import { describe, expect, test } from 'vitest';
import { databases, SCOPE } from '../../../../test/support/store.ts';
import { insertJob } from './jobs.ts';
import { countSegments, pageOfSegments } from './segment-search.ts';
import { saveSegments, updateSegment } from './segments.ts';

function row(position, source, more = {}) {
  const segment = { id: `line ${position}`, content: [source] };
  const record = { key: segment.id, segment, answer: ['x'], translation: ['x'], terms: [], diagnostics: [], ...more };
  return { position, phrase: source, record };
}

describe.each(databases())("an output's segments in $name", ({ create, connect }) => {
  test('are searched and counted, and keep their order when one is corrected', async () => {
    const { db } = await connect(await create());
    const output = {
      job: (await insertJob(db, { ...SCOPE, api: 'v3' }, { kind: 'text' })).id,
      file: 0,
      language: 'es',
    };
    const diagnostics = [{ code: 'unusual-length', message: '' }];
    await saveSegments(db, output, [
      row(0, 'Jardín\0'),
      row(1, '100% sure!', { diagnostics }),
      row(2, 'a\\b', { answer: undefined }),
    ]);
    const page = (query) => pageOfSegments(db, output, { order: 'attention', start: 0, offset: 0, limit: 2, ...query });
    const positions = async (query) => (await page(query)).rows.map(({ position }) => position);
    expect(await Promise.all(['JARDIN', '%', 'e!', '\\'].map((search) => positions({ search })))).toEqual([
      [0],
      [1],
      [1],
      [2],
    ]);
    expect(await positions({ warning: 'unusual-length' })).toEqual([1]);

    await updateSegment(db, output, row(2, 'a\\b', { origin: 'approved' }));
    expect(await positions({})).toEqual([2, 1]);
    const last = await page({ start: (await page({})).next });
    expect(last).toMatchObject({ rows: [{ position: 0 }], found: 3, before: 2, previous: 2, next: undefined });
    expect(await countSegments(db, output)).toEqual({
      states: { failed: 0, flagged: 1, translated: 1, approved: 1 },
      warnings: { 'unusual-length': 1 },
      changed: 1,
    });
  });
});
