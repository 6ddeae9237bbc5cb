import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { folder, wordferry } from './support/command.ts';
import { pseudoTranslate, startAzure } from './support/doubles/azure.ts';

const ru = (text) => pseudoTranslate(text, 'ru');
const JSON_JOB = ['--from', 'en', '--to', 'ru', '-f', 'en.json', '-o', '{lang}.json'];

/** A folder in which every run starts with no memory, as on a CI machine. */
async function project(files, usual = JSON_JOB) {
  const refused = new Set();
  const azure = await startAzure({ fault: ({ texts }) => texts.some((text) => refused.has(text)) && 'refused' });
  onTestFinished(() => azure.close());
  const cwd = folder(files);
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  const write = (name, value) =>
    writeFileSync(join(cwd, name), typeof value === 'string' ? value : JSON.stringify(value));
  const command = async (...args) => {
    const before = azure.bill.orders.length;
    const result = await wordferry([...args, '--no-memory'], {
      cwd,
      env: { ...azure.env, WORDFERRY_PROVIDER: 'azure' },
    });
    return {
      ...result,
      sent: azure.bill.orders
        .slice(before)
        .flatMap(({ texts }) => texts)
        .sort(),
    };
  };
  return {
    cwd,
    refused,
    read,
    write,
    command,
    json: (name) => JSON.parse(read(name)),
    edit: (name, from, to) => write(name, read(name).replace(from, to)),
    run: (...flags) => command(...usual, ...flags),
  };
}

describe('an existing output', () => {
  it('keeps edits until their source changes, gains new keys and loses removed ones', async () => {
    const { run, write, json, read } = await project({
      'en.json': '{"a":"Apple","b":"Boat","c":"Cat","date":"MM/dd/yyyy"}',
    });
    await run();
    write('ru.json', { a: 'Яблоко', b: 'Лодка', c: 'Кот', date: 'dd.MM.yyyy' });
    write('en.json', { d: 'Dog', a: 'Apple', b: 'Big boat', date: 'MM/dd/yyyy' });

    const lock = read('wordferry.lock');
    expect(await run('--check')).toMatchObject({
      code: 1,
      sent: [],
      stdout: 'ru.json: 1 missing ("d"), 1 stale ("b"), 1 removed ("c")\n',
    });
    expect(read('wordferry.lock')).toBe(lock);

    expect(await run()).toMatchObject({ code: 0, sent: ['Big boat', 'Dog'] });
    expect(read('ru.json')).toBe(JSON.stringify({ d: ru('Dog'), a: 'Яблоко', b: ru('Big boat'), date: 'dd.MM.yyyy' }));
    expect(await run('--check')).toMatchObject({ code: 0, stdout: '' });

    expect(await run('--force')).toMatchObject({ code: 0, sent: ['Apple', 'Big boat', 'Dog'] });
    expect(json('ru.json')).toMatchObject({ a: ru('Apple'), date: 'dd.MM.yyyy' });
  });

  it('tries a failed text again, even if its source has changed since', async () => {
    const { run, write, json, refused } = await project({ 'en.json': '{"a":"Apple","b":"Bad","c":"Worse"}' });
    refused.add('Bad').add('Worse');
    expect((await run()).code).toBe(3);
    expect((await run()).code).toBe(3);
    expect((await run('--check')).stdout).toContain('2 missing');
    refused.clear();
    write('en.json', { a: 'Apple', b: 'Bad', c: 'Better' });
    expect(await run()).toMatchObject({ code: 0, sent: ['Bad', 'Better'] });
    expect(json('ru.json').c).toBe(ru('Better'));
  });

  it('adopts translations that it did not make, but not copies or blanks', async () => {
    const { run, json } = await project({
      'en.json': '{"a":"Apple","b":"Boat","c":"Cat"}',
      'ru.json': '{"a":"Яблоко","b":"Boat","c":""}',
    });
    expect((await run()).sent).toEqual(['Boat', 'Cat']);
    expect(json('ru.json').a).toBe('Яблоко');
  });

  it('leaves the keys outside the patterns, stale as they may be', async () => {
    const { run, write, json } = await project({ 'en.json': '{"a":"Apple","b":"Boat"}' });
    await run();
    write('en.json', { a: 'Apple', b: 'Ship', c: 'Cat' });
    expect((await run('--force', '--include-keys', 'a')).sent).toEqual(['Apple']);
    expect(json('ru.json')).toEqual({ a: ru('Apple'), b: ru('Boat'), c: 'Cat' });
    expect((await run()).sent).toEqual(['Cat', 'Ship']);
  });

  it('is replaced if it was written in another language', async () => {
    const { command } = await project({ 'en.json': '{"a":"Apple"}' });
    for (const to of ['ru', 'uk'])
      expect((await command('--from', 'en', '--to', to, '-f', 'en.json', '-o', 'out.json')).sent).toEqual(['Apple']);
  });

  it('is not overwritten if it cannot be read', async () => {
    const { run, read } = await project({ 'en.json': '{"a":"Apple"}', 'ru.json': '{\n"a": "Яблоко' });
    expect(await run()).toMatchObject({ code: 2, sent: [], stderr: expect.stringMatching(/ru\.json:2:.*delete it/) });
    expect(read('ru.json')).toBe('{\n"a": "Яблоко');
  });

  it('holds all the languages of a string catalogue', async () => {
    const { command, json } = await project({ 'a.xcstrings': '{"sourceLanguage":"en","strings":{"Apple":{}}}' });
    const run = (to) => command('--to', to, '-f', 'a.xcstrings', '-o', 'b.xcstrings');
    await run('ru,uk');
    await run('bg');
    expect(Object.keys(json('b.xcstrings').strings.Apple.localizations)).toEqual(['bg', 'ru', 'uk']);
    expect(await run('uk,bg')).toMatchObject({ code: 0, sent: [] });
  });
});

describe('a project', () => {
  const sources = {
    'en.yml': 'en:\n  save: Save\n  files:\n    one: "%{count} file"\n    other: "%{count} files"\n',
    'app.pot': 'msgid "Open"\nmsgstr ""\n',
    'app.xlf':
      '<xliff version="1.2"><file source-language="en"><body><trans-unit id="1"><source>Close</source></trans-unit></body></file></xliff>',
    'strings.xml': '<resources><string name="a">Send</string></resources>',
    'app.strings': '"a" = "Print";\n',
    'app.properties': 'a=Copy\n',
    'notes.txt': 'Read me\n',
  };
  const files = {
    ...Object.fromEntries(Object.entries(sources).map(([name, text]) => [`src/${name}`, text])),
    'wordferry.yaml': 'from: en\nto: [ru]\nfiles:\n  - input: src\n    output: "{lang}/{path}"\n',
  };

  it('is brought up to date by the bare command, in every format', async () => {
    const { run, command, read, edit, cwd } = await project(files, []);
    expect(await run('--check')).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('ru/notes.txt: it is missing'),
    });
    expect(existsSync(join(cwd, 'wordferry.lock'))).toBe(false);
    expect((await run()).code).toBe(0);

    edit('ru/en.yml', /few: .*/, 'zero: нет # Olga\n    few: "%{count} файла"');
    edit('ru/app.pot', /# Machine.*/s, '# Checked\nmsgid "Open"\nmsgstr "Открыть"\n');
    edit('ru/app.xlf', /<target.*<\/target>/, '<target state="final">Закрыть</target>');
    edit('ru/notes.txt', /.+/, 'Прочти');
    const outputs = () => Object.keys(sources).map((name) => read(`ru/${name}`));
    const edited = outputs();
    expect(await run()).toMatchObject({ code: 0, sent: [] });
    expect(outputs()).toEqual(edited);
    expect((await run('--check')).code).toBe(0);

    edit('src/en.yml', 'Save', 'Keep');
    edit('src/app.pot', /^/, 'msgid "New"\nmsgstr ""\n\n');
    edit('src/app.xlf', 'Close', 'Shut');
    edit('src/notes.txt', 'me', 'this');
    rmSync(join(cwd, 'ru/app.strings'));
    expect(JSON.parse((await command('plan', '--json')).stdout).totals.segments).toBe(5);
    expect((await run()).sent).toEqual(['Keep', 'New', 'Print', 'Read this', 'Shut']);
    expect(read('ru/en.yml')).toMatch(/^ru:.*zero: нет # Olga.*few: "%\{count\} файла"/s);
    expect(read('ru/app.pot')).toContain('# Checked\nmsgid "Open"\nmsgstr "Открыть"\n');
  });

  it('leaves no lock file after one document', async () => {
    const { command, cwd } = await project({ 'a.txt': 'Read me\n' });
    expect((await command('--from', 'en', '--to', 'ru', '-f', 'a.txt', '-o', 'b.txt')).code).toBe(0);
    expect(existsSync(join(cwd, 'wordferry.lock'))).toBe(false);
  });
});
