// What becomes of a very weak model's answers on real servers: right in structure at once, repaired, or reported.
// Arguments: a server's name, and files in English. The default is both servers, on the examples.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { signature } from '../src/core/segment.ts';
import { findDamage } from '../src/core/structure.ts';
import { memoryOutput } from '../src/engine/sources/file.ts';
import { createTranslator } from '../src/engine/translator.ts';
import type { SegmentResult } from '../src/engine/types.ts';
import { fileInput } from '../src/formats/kit/input.ts';
import { countingProvider, isInstalled, REAL_SERVERS } from '../test/support/language-models.ts';
import { report } from './support/report.ts';

const [only, ...given] = process.argv.slice(2);
const files = given.length > 0 ? given : [fileURLToPath(new URL('../examples/welcome.txt', import.meta.url))];

async function measure(name: string, server: Parameters<typeof countingProvider>[0], file: string): Promise<void> {
  const home = mkdtempSync(join(tmpdir(), 'wordferry-bench-'));
  const { provider, replies } = await countingProvider(server);
  const translator = createTranslator({ provider, home });
  const counts = { 'right at once': 0, repaired: 0, 'with a warning': 0, failed: 0, damaged: 0 };
  function onSegment({ phrase, answer, warnings }: SegmentResult): void {
    if (!answer) counts.failed++;
    else if (findDamage(phrase, answer)) counts.damaged++;
    else if (warnings.length > 0) counts['with a warning']++;
    else counts[replies.get(signature(phrase)) === 1 ? 'right at once' : 'repaired']++;
  }
  const document = { input: await fileInput(file), output: () => memoryOutput(file, () => {}) };
  const { spent, seconds } = await translator.translateDocuments([document], { from: 'en', to: 'es', onSegment });
  await translator.close();
  rmSync(home, { recursive: true });
  const outcomes = Object.entries(counts).map(([outcome, count]) => `${count} ${outcome}`);
  report({
    name: `${basename(file)} on ${name}`,
    measured: `${outcomes.join(', ')}; ${spent.requests} requests, ${spent.outputTokens} tokens of output, ${seconds.toFixed(0)} s`,
    target: 'none damaged',
    holds: counts.damaged === 0,
  });
}

if (!isInstalled()) console.log('skip  language models: run `node scripts/setup/language-models.mjs` first.');
for (const [name, start] of isInstalled() ? Object.entries(REAL_SERVERS) : []) {
  if (only && only !== name) continue;
  const server = await start();
  try {
    for (const file of files) await measure(name, server, file);
  } finally {
    await server.close();
  }
}
