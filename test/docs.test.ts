// The docs' examples are run, so that they cannot go stale.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { createProgram } from '../src/cli/program.ts';
import { readConfig } from '../src/project/config/read.ts';
import { COMMAND, folder } from './support/command.ts';

const pages = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []))];

/** A user's folder, with the package installed and the examples at hand. */
async function runIn(files, command, args) {
  const cwd = folder({ 'package.json': '{"type":"module"}', ...files });
  cpSync('examples', join(cwd, 'examples'), { recursive: true });
  mkdirSync(join(cwd, 'node_modules/.bin'), { recursive: true });
  symlinkSync(resolve('.'), join(cwd, 'node_modules/wordferry'));
  symlinkSync(COMMAND, join(cwd, 'node_modules/.bin/wordferry'));
  const env = { HOME: cwd, HF_HUB_OFFLINE: '1', PATH: `${cwd}/node_modules/.bin:${process.env.PATH}` };
  return (await promisify(execFile)(command, args, { cwd, env })).stdout;
}

/** Parses a command line as the program would, and runs nothing. */
function parse(line) {
  const words = Array.from(
    line.matchAll(/'([^']*)'|"([^"]*)"|(\S+)/g),
    ([, single, double, bare]) => single ?? double ?? bare,
  );
  const disarm = (command) => {
    command.configureOutput({ writeOut() {}, writeErr() {} });
    if (command.commands.length === 0) command.action(() => {});
    command.commands.forEach(disarm);
    return command;
  };
  const end = words.findIndex((word) => /^[#|>&]/.test(word));
  disarm(createProgram()).parse(words.slice(1, end < 0 ? undefined : end), { from: 'user' });
}

describe.each(pages)('%s', (page) => {
  const text = readFileSync(page, 'utf8');
  const blocks = Array.from(text.matchAll(/^```(.*)\n([\s\S]*?)^```/gm), ([, info, code]) => ({ info, code }));

  test('links only to files that exist', () => {
    const targets = Array.from(
      text.replace(/```[\s\S]*?```|`.*?`/g, '').matchAll(/\]\((?!\w+:|#)([^)#]+)/g),
      ([, target]) => target,
    );
    expect(targets.filter((target) => !existsSync(join(dirname(page), target)))).toEqual([]);
  });

  for (const [index, { info, code }] of blocks.entries()) {
    const commands = code.replaceAll('\\\n', ' ').match(/(?<=^(?:\w+=\S* )*)wordferry .*/gm) ?? [];
    if (info === 'sh run') {
      test(`runs block ${index + 1}`, async () => expect(await runIn({}, 'bash', ['-ec', code])).not.toBe(''));
    } else if (info === 'sh' && commands.length > 0) {
      test.each(commands)('accepts %s', (line) => expect(() => parse(line)).not.toThrow());
    } else if (/^[jt]s$/.test(info) && code.includes("from 'wordferry'")) {
      test(`runs program ${index + 1}`, async () => {
        const args = ['--import', import.meta.resolve('tsx'), 'example.ts'];
        expect(await runIn({ 'example.ts': code }, process.execPath, args)).not.toMatch(/^$|undefined/);
      });
    } else if (info === 'yaml' && code.startsWith('# wordferry.yaml')) {
      test(`accepts settings ${index + 1}`, async () => {
        const file = join(folder(), 'wordferry.yaml');
        writeFileSync(file, code);
        expect(await readConfig(file)).not.toEqual({});
      });
    }
  }
});
