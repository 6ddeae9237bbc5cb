import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const { exports: entries } = JSON.parse(readFileSync('package.json', 'utf8'));

/** As Node.js resolves the built package by its own name. */
function namesIn(entry) {
  const program = `console.log(Object.keys(await import('wordferry${entry.slice(1)}')).join())`;
  return execFileSync(process.execPath, ['--input-type=module', '-e', program], { encoding: 'utf8' }).trim().split(',');
}

test.each([
  // The names of the first release.
  [
    '.',
    'InputError JobError ProviderError UsageError WordferryError bytesInput createGlossary createTranslator fileInput fileOutput findGlossaryFiles loadGlossary plainText planRequests',
  ],
  ['./formats', 'itsFormat nestedDocuments readText resourceFormat splice'],
  ['./formats/conformance', 'formatConformance roundTrip'],
  ['./providers', 'HttpClient ProviderError readAnswers writeText'],
  ['./providers/conformance', 'providerConformance'],
])('the entry %s has its names and its types', (entry, names) => {
  expect(namesIn(entry)).toEqual(expect.arrayContaining(names.split(' ')));
  expect(existsSync(entries[entry].types)).toBe(true);
});
