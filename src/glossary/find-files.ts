import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** The user's and the project's glossaries that exist, the weakest first. */
export function findGlossaryFiles(
  env: Readonly<Record<string, string | undefined>> = process.env,
  folder = '.',
): string[] {
  const usual = join(env.HOME || homedir(), '.config');
  const configFolders = new Set([usual, env.XDG_CONFIG_HOME || usual]);
  const tools = ['yaku', 'wordferry'];
  return [
    ...tools.flatMap((tool) => Array.from(configFolders, (config) => join(config, tool, 'glossary.yaml'))),
    ...tools.map((tool) => join(folder, `.${tool}-glossary.yaml`)),
  ].filter((path) => existsSync(path));
}
