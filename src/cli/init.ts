import { existsSync } from 'node:fs';
import { createInterface } from 'node:readline/promises';
import type { OptionValues } from 'commander';
import { UsageError } from '../core/errors.ts';
import { writeWhole } from '../files/file-output.ts';
import { CONFIG_FILE } from '../project/config/settings.ts';
import { proposeConfig } from '../project/init/propose.ts';
import { print, say } from './terminal.ts';

export async function init({ from, to, yes }: OptionValues): Promise<void> {
  if (existsSync(CONFIG_FILE))
    throw new UsageError(`${CONFIG_FILE} is there already. Edit it, or delete it and run this again.`);
  let proposal = await proposeConfig('.', { from, to });
  if (proposal.entries === 0) {
    throw new UsageError(
      `No locale files or docs in ${from ?? 'English'} were found here. Name the source language with --from, or write ${CONFIG_FILE} by hand.`,
      { code: 'no-input' },
    );
  }
  const asks = !yes && process.stdin.isTTY;
  if (asks && proposal.to.length === 0) {
    proposal = await proposeConfig('.', { from, to: await ask('Into which languages? For example de,es,ja: ') });
  }
  print(proposal.text.trimEnd());
  if (!yes && !(asks && /^(?:y|$)/i.test(await ask(`Write this to ${CONFIG_FILE}? [Y/n] `)))) {
    return say(`Nothing was written. With --yes, this goes to ${CONFIG_FILE}.`);
  }
  await writeWhole(CONFIG_FILE, proposal.text);
  const next =
    proposal.to.length > 0
      ? '"wordferry status" shows what is missing, and "wordferry" translates it.'
      : 'List your languages under "to".';
  say(`Wrote ${CONFIG_FILE}. ${next}`);
}

async function ask(question: string): Promise<string> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  return (await terminal.question(question).finally(() => terminal.close())).trim();
}
