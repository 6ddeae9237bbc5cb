// A locale file into ten languages beside json-autotranslate, which is installed into a temporary folder.
// `tsx bench/locale-file.ts FILE` measures a file of your own in place of the generated one.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startAzure } from '../test/support/doubles/azure.ts';
import { COMMAND, measure, median, workFolder } from './support/process.ts';
import { Prose } from './support/prose.ts';
import { report } from './support/report.ts';

const LANGUAGES = ['bg', 'cs', 'de', 'es', 'fr', 'it', 'nl', 'pl', 'ru', 'uk'];
const ROUNDS = 5;

function generated(): string {
  const prose = new Prose();
  // As in real files, a few labels stand in many sections.
  const common = Array.from({ length: 8 }, () => prose.sentence(8));
  const message = (at: number): string | undefined => {
    if (at === 1) return common[prose.below(common.length)];
    return prose.sentence(4 + prose.below(at % 8 ? 22 : 120)) + (at === 0 ? ' {{count}}' : '');
  };
  const section = () => Object.fromEntries(Array.from({ length: 20 }, (_, at) => [`key${at}`, message(at)]));
  return JSON.stringify(
    Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`section${at}`, section()])),
    null,
    2,
  );
}

const source = process.argv[2] ? readFileSync(process.argv[2], 'utf8') : generated();
const azure = await startAzure({ latencyMs: 150 });

const peerHome = workFolder([['package.json', '{}']]);
execFileSync('npm', ['install', '--silent', '--ignore-scripts', 'json-autotranslate@1.16.2'], { cwd: peerHome });
const peer = join(peerHome, 'node_modules/json-autotranslate/lib');
// Its host is fixed in its code.
const service = join(peer, 'services/azure-translator.js');
writeFileSync(
  service,
  readFileSync(service, 'utf8').replaceAll(/https:\/\/[\w.]+microsofttranslator\.com/g, azure.url),
);
if (readFileSync(service, 'utf8').includes('https://'))
  throw new Error('json-autotranslate is not pointed at the double.');

async function billed(args: string[], cwd: string) {
  const before = { ...azure.bill };
  const { seconds } = await measure(args, cwd, azure.env);
  return {
    seconds,
    requests: azure.bill.received - before.received,
    characters: azure.bill.characters - before.characters,
  };
}

function project(): string {
  const cwd = workFolder([['locales/en/app.json', source]]);
  for (const language of LANGUAGES) mkdirSync(join(cwd, 'locales', language));
  return cwd;
}

const signIn = `${azure.env.AZURE_TRANSLATOR_KEY},${azure.env.AZURE_TRANSLATOR_REGION}`;
const theirJob = [join(peer, 'index.js'), ...`-i locales -s azure -m i18next -t key-based -c ${signIn}`.split(' ')];
const ourJob = [COMMAND, ...`--from en --to ${LANGUAGES} -f locales/en/app.json -o locales/{lang}/app.json`.split(' ')];
const rounds = [];
for (let round = 0; round < ROUNDS; round++) {
  const cwd = project();
  rounds.push({
    theirs: await billed(theirJob, project()),
    ours: await billed(ourJob, cwd),
    again: await billed(ourJob, cwd),
  });
}
await azure.close();

const [{ theirs, ours, again }] = rounds;
const [theirTime, ourTime] = (['theirs', 'ours'] as const).map((who) =>
  median(rounds.map((round) => round[who].seconds)),
);
report({
  name: 'a locale file, requests and characters',
  measured: `${ours.requests} requests and ${ours.characters} characters; json-autotranslate ${theirs.requests} and ${theirs.characters}`,
  target: 'at most 4 requests, fewer characters',
  holds: ours.requests <= 4 && ours.characters < theirs.characters,
});
report({
  name: 'a locale file, time',
  measured: `${(ourTime / theirTime).toFixed(2)} of json-autotranslate's (${ourTime.toFixed(2)} s and ${theirTime.toFixed(2)} s)`,
  target: 'at most 0.4',
  holds: ourTime <= 0.4 * theirTime,
});
report({ name: 'the same again', measured: `${again.requests} requests`, target: 'none', holds: again.requests === 0 });
