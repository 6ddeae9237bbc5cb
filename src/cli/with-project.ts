import { buffer } from 'node:stream/consumers';
import type { OptionValues } from 'commander';
import { openBuckets } from '../buckets/buckets.ts';
import { UsageError } from '../core/errors.ts';
import type { Input } from '../formats/format.ts';
import { bytesInput } from '../formats/kit/input.ts';
import { openProject } from '../project/project.ts';
import type { Project, ProjectOptions } from '../project/types.ts';
import { loadSettings, settingsOfFlags } from './settings.ts';
import { standardOutput } from './standard-output.ts';

/** Opens what a command line names: its texts, files or standard input, or else the project's files. */
export async function withProject<Result>(
  words: readonly string[],
  flags: OptionValues,
  use: (project: Project) => Promise<Result>,
): Promise<Result> {
  const input = await inputOf(words, flags);
  return withProjectFiles({ ...flags, ...(words.length > 0 && { encoding: 'utf-8' }) }, use, input);
}

/** Without `input`, it works on the files that the config file lists. */
export async function withProjectFiles<Result>(
  flags: OptionValues,
  use: (project: Project) => Promise<Result>,
  input?: ProjectOptions['input'],
): Promise<Result> {
  const buckets = openBuckets();
  const options: ProjectOptions = {
    settings: settingsOfFlags(flags),
    input,
    output: flags.output && flags.output !== '-' ? flags.output : standardOutput,
    alsoWritten: flags.report && { 'the report': flags.report },
    buckets,
  };
  const project = await openProject(flags.config, options);
  try {
    return await use(project);
  } finally {
    await project.close();
    buckets.close();
  }
}

/** Undefined stands for the project's files. */
async function inputOf(words: readonly string[], flags: OptionValues): Promise<ProjectOptions['input']> {
  if (flags.file && words.length > 0) {
    throw new UsageError(
      `"${words[0]}" stands beside -f. Give each file its own -f, and put a glob in quotes, as in -f 'docs/*.md'.`,
    );
  }
  if (flags.file) return Promise.all(flags.file.map((path: string) => (path === '-' ? standardInput() : path)));
  if (words.length > 0) return [bytesInput('text', `${words.join(' ')}\n`)];

  const hasProject = !flags.output && Boolean((await loadSettings(flags)).values.files?.length);
  const piped = process.stdin.isTTY || (hasProject && !flags.to) ? undefined : await standardInput();
  if (piped?.size) return [piped];
  if (hasProject) return undefined;
  throw new UsageError(
    'There is nothing to translate. Give text, -f PATH or standard input, or set a project up with: wordferry init',
    { code: 'no-input' },
  );
}

async function standardInput(): Promise<Input> {
  return bytesInput('standard input', await buffer(process.stdin));
}
