import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { createProgram } from '../src/cli/program.ts';
import { asFlag } from '../src/cli/spelling.ts';

const sources = readdirSync('src', { recursive: true })
  .filter((path) => /(?<!\.test)\.ts$/.test(path))
  .map((path) => ({ path, text: readFileSync(join('src', path), 'utf8') }));

const withoutComments = (text) => text.replace(/^\s*(?:\/\/|\/?\*).*$/gm, '');

/** Each match of the pattern's first group outside comments, with its file. */
const found = (pattern, files = sources) =>
  files.flatMap(({ path, text }) =>
    Array.from(withoutComments(text).matchAll(pattern), ([, value]) => ({ path, value })),
  );

const flagsOf = (command) => [...command.options.map(({ long }) => long), ...command.commands.flatMap(flagsOf)];
const flags = new Set(flagsOf(createProgram()));

test('every code is documented', () => {
  const documented = readFileSync('docs/diagnostics.md', 'utf8');
  const codes = found(/\b(?:code|diagnosticCode)(?::| =) '([a-z]+(?:-[a-z]+)+)'/g);
  expect(codes.length).toBeGreaterThan(100);
  expect(codes.filter(({ value }) => !documented.includes(`\`${value}\``))).toEqual([]);
});

test('only the command names its flags', () => {
  // A command in double quotes is another program's.
  const below = sources
    .filter(({ path }) => !path.startsWith(`cli${sep}`))
    .map(({ path, text }) => ({ path, text: text.replace(/"(?!wordferry)[a-z]+ [^"\n]*"/g, '') }));
  expect(found(/\w[,.]? (--[a-z][a-z-]+)/g, below).filter(({ value }) => flags.has(value))).toEqual([]);
});

test('the command can spell the option of every hint', () => {
  const spellings = found(/\boption: '(\w+)'/g).map(({ path, value }) => ({ path, flag: asFlag(value) }));
  expect(spellings.length).toBeGreaterThan(20);
  const isKnown = (flag) => !flag?.startsWith('--') || flags.has(flag.split(' ')[0]);
  expect(spellings.filter(({ flag }) => !isKnown(flag))).toEqual([]);
});
