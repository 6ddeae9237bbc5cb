// 5,000 small files into 10 languages, beside a bare loop that only writes as many files atomically.
import { fileURLToPath } from 'node:url';
import { startAzure } from '../test/support/doubles/azure.ts';
import { COMMAND, measure, workFolder } from './support/process.ts';
import { Prose } from './support/prose.ts';
import { report } from './support/report.ts';

const FILES = 5000;
const LANGUAGES = ['bg', 'cs', 'de', 'es', 'fr', 'it', 'nl', 'pl', 'ru', 'uk'];
const BARE_WRITES = fileURLToPath(new URL('support/bare-writes.mjs', import.meta.url));

const prose = new Prose();
const cwd = workFolder(
  Array.from({ length: FILES }, (_, at) => [`in/${at % 50}/${at}.txt`, `${prose.sentence(40 + prose.below(80))}\n`]),
);
const job = `--from en --to ${LANGUAGES} -f in -o out/{lang}/{path}`.split(' ');

const azure = await startAzure();
const bare = await measure([BARE_WRITES, ...LANGUAGES], cwd);
const planned = await measure([COMMAND, 'plan', ...job], cwd, azure.env);
const translated = await measure([COMMAND, ...job], cwd, azure.env);
await azure.close();

for (const [name, { seconds }, most] of [
  ['5,000 small files into 10 languages', translated, 3],
  ['their plan', planned, 1],
] as const) {
  report({
    name,
    measured: `${(seconds / bare.seconds).toFixed(2)} times a bare loop (${seconds.toFixed(1)} s and ${bare.seconds.toFixed(1)} s)`,
    target: `at most ${most}`,
    holds: seconds <= most * bare.seconds,
  });
}
