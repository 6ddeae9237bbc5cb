// Exports go through real consumers: translate-toolkit for XLIFF, and LibreOffice for workbooks.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folder, wordferry } from './support/command.ts';
import { convert } from './support/libreoffice.ts';

const PAIR = ['--from', 'en', '--to', 'es'];
const PROJECT = 'from: en\nto: [es]\nfiles:\n  - { input: en.json, output: "{lang}.json" }\n';

function workspace(files) {
  const cwd = folder(files);
  const start = (...args) => wordferry(args, { cwd, env: { WORDFERRY_PROVIDER: 'apertium' } });
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  return {
    cwd,
    start,
    read,
    edit: (name, ...change) => writeFileSync(join(cwd, name), read(name).replace(...change)),
    async run(...args) {
      const result = await start(...args);
      expect(result.code, result.stderr).toBe(0);
      return result;
    },
  };
}

test("translate-toolkit reads a project's export, and its edits reach the locale file at no cost", async () => {
  const messages = { menu: 'Open', status: 'Open', hello: 'Good morning, {name}', rest: 'The house is red.' };
  const p = workspace({ 'wordferry.yaml': PROJECT, 'en.json': JSON.stringify(messages) });
  await p.run();
  const machine = JSON.parse(p.read('es.json'));
  await p.run('export', '-o', 'job.xlf');
  const script = `
from translate.storage import xliff
store = xliff.xlifffile.parsefile('job.xlf')
for unit in store.units:
    key = unit.xmlelement.get('resname')
    print(key, unit.source, unit.isapproved(), sep='|')
    wording = {'menu': 'Abrir', 'status': 'Abierto', 'hello': '{name}, buenos días'}.get(key)
    if wording:
        del unit.target_dom[:]
        unit.target = wording
store.savefile('back.xlf')`;
  const seen = execFileSync('/usr/bin/python3', ['-c', script], { cwd: p.cwd, encoding: 'utf8' });
  expect(seen.trim().split('\n')).toEqual(Object.entries(messages).map(([key, text]) => `${key}|${text}|False`));

  expect((await p.run('import', 'back.xlf')).stderr).toContain('3 translations approved, 1 unchanged.');
  await p.run('--report', 'report.json');
  expect(JSON.parse(p.read('es.json'))).toEqual({
    ...machine,
    menu: 'Abrir',
    status: 'Abierto',
    hello: '{name}, buenos días',
  });
  expect(JSON.parse(p.read('report.json')).spent.requests).toBe(0);

  await p.run('export', '-o', 'rest.xlf', '--only', 'unreviewed');
  expect(p.read('rest.xlf').match(/resname="\w+"/g)).toEqual(['resname="rest"']);
  expect(await p.start('export', '-o', 'back.xlf')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--force'),
  });
});

test('equal texts of a page can get different translations, and a correction can be withdrawn', async () => {
  const p = workspace({ 'a.html': '<table><tr><td>The house</td><td>The house</td></tr></table>' });
  const cells = async () => (await p.run(...PAIR, '-f', 'a.html')).stdout.match(/(?<=<td>)[^<]*/g);
  expect(await cells()).toEqual(['La casa', 'La casa']);
  await p.run('export', ...PAIR, '-f', 'a.html', '-o', 'job.xlf', '--xliff', '2.1');
  p.edit('job.xlf', 'La casa', 'El hogar');
  p.edit('job.xlf', 'La casa', 'La cámara');
  await p.run('import', 'job.xlf');
  expect(await cells()).toEqual(['El hogar', 'La cámara']);

  await p.run('export', ...PAIR, '-f', 'a.html', '-o', 'again.xlf');
  p.edit('again.xlf', /El hogar|La cámara/g, '');
  await p.run('import', 'again.xlf');
  expect(await cells()).toEqual(['La casa', 'La casa']);
});

test('a damaged unit and a changed source are refused by name, and a hand edit is spared aloud', async () => {
  const messages = {
    hello: 'Good morning, {name}',
    door: 'Open the door.',
    cat: 'The cat sleeps.',
    dog: 'The dog eats.',
  };
  const p = workspace({ 'wordferry.yaml': PROJECT, 'en.json': JSON.stringify(messages) });
  await p.run();
  await p.run('export', '-o', 'job.xlf');
  p.edit('job.xlf', /(<target[^>]*>).*(<\/target>)/g, '$1Revisado.$2');
  p.edit('en.json', 'Open the', 'Close the');
  p.edit('es.json', /"cat": ?"[^"]*"/, '"cat":"A mano."');
  const { code, stderr } = await p.start('import', 'job.xlf');
  expect([code, stderr]).toEqual([
    3,
    expect.stringMatching(/hello.*\{name\} is lost[\s\S]*door.*has changed[\s\S]*cat.*own translation/),
  ]);
  await p.run();
  expect(JSON.parse(p.read('es.json'))).toMatchObject({
    door: expect.stringContaining('puerta'),
    cat: 'A mano.',
    dog: 'Revisado.',
  });
});

test.each(['xlsx', 'csv:Text - txt - csv (StarCalc):59,34,76'])(
  'a workbook comes back after LibreOffice saved it as %s',
  async (format) => {
    const p = workspace({ 'a.md': '=SUM(1) adds **the cells**.\n\nThe house\n\nGood morning, {name}\n' });
    const before = (await p.run(...PAIR, '-f', 'a.md')).stdout;
    await p.run('export', ...PAIR, '-f', 'a.md', '-o', 'job.xlsx');
    await convert(p.cwd, format, ['job.xlsx']);
    const back = `converted/job.${format.split(':')[0]}`;
    expect((await p.run('import', back)).stderr).toContain('0 translations approved, 3 unchanged.');
    if (format === 'xlsx') return;
    p.edit(back, 'La casa', 'El hogar');
    await p.run('import', back);
    expect((await p.run(...PAIR, '-f', 'a.md')).stdout).toBe(before.replace('La casa', 'El hogar'));
  },
);

test.each([
  [
    'a.po',
    'msgid ""\nmsgstr "Language: es\\n"\n\nmsgid "Hello %s"\nmsgstr "Buenas %s"\n\n#, fuzzy\nmsgid "The house"\nmsgstr "No"\n',
  ],
  ['a.csv', 'English;Spanish\nHello %s;Buenas %s\n'],
  ['a.tsv', 'Hello %s\tBuenas %s\n'],
  [
    'a.xlf',
    `<xliff version="1.2"><file source-language="en" target-language="es"><body>
      <trans-unit id="1"><source>Hello <x id="N"/></source><target>Buenas <x id="N"/></target></trans-unit>
      <trans-unit id="2"><source>The house</source><target state="needs-review-translation">No</target></trans-unit>
    </body></file></xliff>`,
  ],
])("memory import takes people's translations from %s, and no drafts", async (name, content) => {
  const p = workspace({ [name]: content, 'in.txt': 'Hello {user}\n\nThe house\n' });
  await p.run('memory', 'import', name, ...(name === 'a.tsv' ? PAIR : []));
  expect((await p.run(...PAIR, '-f', 'in.txt')).stdout).toBe('Buenas {user}\n\nLa casa\n');
});
