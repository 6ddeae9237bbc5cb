import { createRequire } from 'node:module';
import { Command } from 'commander';
import { addGlossaryCommand } from './commands/glossary.ts';
import { addHandoffCommands } from './commands/handoff.ts';
import { addInfoCommands } from './commands/info.ts';
import { addKeysCommand } from './commands/keys.ts';
import { addMemoryCommand } from './commands/memory.ts';
import { addModelsCommand } from './commands/models.ts';
import { addProjectCommands } from './commands/project.ts';
import { addServeCommand } from './commands/serve.ts';
import { addStoreCommand } from './commands/store.ts';
import { addTranslateCommands } from './commands/translate.ts';
import { addWorkerCommand } from './commands/worker.ts';

const EXAMPLES = `
Examples:
  wordferry --to es "Good morning"
  wordferry --to es,fr -f docs -o 'out/{lang}/{path}'
  wordferry plan --to de,ja -f en.json --provider deepl

"translate" is the default command. Its options: wordferry translate --help`;

/** Each command loads its work only when it runs, so that the program starts quickly. */
export function createProgram(): Command {
  const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };
  const program = new Command('wordferry')
    .description('Translates strings and documents in batches, on any provider.')
    .version(version)
    .addHelpText('after', EXAMPLES)
    .exitOverride();
  addTranslateCommands(program);
  addProjectCommands(program);
  addHandoffCommands(program);
  addServeCommand(program);
  addWorkerCommand(program);
  addGlossaryCommand(program);
  addMemoryCommand(program);
  addModelsCommand(program);
  addKeysCommand(program);
  addStoreCommand(program);
  addInfoCommands(program);
  return program;
}
