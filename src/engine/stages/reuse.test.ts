import { expect, test } from 'vitest';
import { folder } from '../../../test/support/command.ts';
import { fakeProvider, translatorOn } from '../../../test/support/fake-provider.ts';
import { unitsOf } from '../../../test/support/stages.ts';
import { loadGlossary } from '../../glossary/load.ts';
import { reuse } from './reuse.ts';

async function outcomes(texts, options) {
  const { units, job } = await unitsOf(texts, options);
  const { found, missing } = await reuse(units, job);
  expect(found.length + missing.length).toBe(texts.length);
  return units.map((unit) => (missing.includes(unit) ? 'missing' : `${unit.origin}: ${unit.target}`));
}

test("a person's translation comes first, then the glossary's, then a machine's under the same terms", async () => {
  const home = folder();
  const translator = translatorOn(fakeProvider(), { home });
  const texts = ['Hello', 'Bye', 'Ticket', 'Ticket sold'];
  await translator.translateTexts(texts, { from: 'en', to: 'es' });
  await translator.correct([{ from: 'en', to: 'es', source: 'Hello', target: 'Buenas' }]);
  const glossary = await loadGlossary(`${folder({ 'terms.csv': 'en,es\nTicket,Billete\n' })}/terms.csv`);

  expect(await outcomes([...texts, 'New'], { home, glossary })).toEqual([
    'approved: Buenas',
    'memory: BYE_es',
    'glossary: Billete',
    'missing',
    'missing',
  ]);
  expect(await outcomes(['Hello', 'Bye'], { home, force: true })).toEqual(['approved: Buenas', 'missing']);
});
