import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { messageFault } from '../../src/project/check/message-faults.ts';
import { wordferry } from '../support/command.ts';
import { configFor, projectWith } from '../support/project.ts';

const faultOf = (source, target, dialect = {}) =>
  messageFault({ sources: [source].flat(), targets: [target].flat(), dialect });
const pair = (extension, source, target, more = '', to = 'de') =>
  projectWith({
    'wordferry.yaml': configFor(`en.${extension}`, `{lang}.${extension}`, more, to),
    [`en.${extension}`]: source,
    [`${to}.${extension}`]: target,
  });

describe('a message', () => {
  it.each([
    ['Hello {name}', 'Hallo {Name}', 'placeholder {Name}'],
    ['Hello {{name}}', 'Hallo {{name}', 'placeholder'],
    ['Hello %{name}', 'Hallo', 'lacks the placeholder %{name}'],
    ['%s has %d', '%d hat %s', 'placeholder %d'],
    ['%s has %d', '%1$s hat %3$d', 'placeholder %3$d'],
    ['Hello :name', 'Hallo :nom', 'placeholder :nom'],
    [
      '{n, plural, one {# file} other {# files}}',
      '{n, plural, one {# Datei} andere {# Dateien}}',
      'missing other clause',
    ],
    ['{n, plural, other {# by {user}}}', '{n, plural, other {# von {nutzer}}}', 'placeholder {nutzer}'],
    ['Read <b>this</b>', 'Lies <b>das', '<b> is not closed'],
    ['Read <link>this</link>', 'Lies <verweis>das</verweis>', 'tag <verweis>'],
  ])('%s is broken by %s', (source, target, fault) => expect(faultOf(source, target)).toContain(fault));

  it.each([
    ['{user} sent {count}', '{count} von {user}, ja, von {user}'],
    ['%s has %d', '%2$d bei %1$s'],
    ['Read <b>this</b>', 'Lies <i>das</i><br>jetzt'],
    ['{count} files', '{count, plural, one {eine Datei} other {# Dateien}}'],
    ['{n, plural, one {a file} other {files}}', 'Dateien'],
    [
      ['One file', '%d files'],
      ['eine Datei', '%d Dateien'],
    ],
    ['one apple | {n} apples', 'ein Apfel | {n} Äpfel | {n} Äpfel'],
    ['See https://a.example/en &mdash; now', 'Siehe https://a.example/de'],
    ['Half off', '50%ige Ermäßigung :smile:'],
    ['Hello :name', 'Hallo :Name'],
    ['%b %d, %Y', '%-d. %B %Y'],
  ])('%s may become %s', (source, target) => expect(faultOf(source, target)).toBeUndefined());

  it("needs its apostrophes doubled for Java's MessageFormat", () => {
    expect(faultOf('Open {0}', "L'objet {0}", { messageFormat: true })).toContain('lone apostrophe');
    expect(faultOf('Open {0}', "L''objet {0}", { messageFormat: true })).toBeUndefined();
  });
});

it('finds a bare apostrophe in Android, with its line and key', async () => {
  const strings = (a, b) => `<resources>\n<string name="a">${a}</string>\n<string name="b">${b}</string>\n</resources>`;
  const { problems } = await pair('xml', strings('It is', 'It goes'), strings('"So ist\'s"', "So geht's")).check();
  expect(problems).toMatchObject([{ severity: 'error', code: 'broken', key: 'b', line: 3 }]);
});

it.each([
  ['#, c-format\nmsgid "%d files"', 'msgstr "%s Dateien"'],
  ['#, c-format\nmsgid "%d files"', 'msgstr "%d Dateien"'],
  ['#, c-format\nmsgid "Done"', 'msgstr "%d fertig"'],
  ['#, python-format\nmsgid "Hi %(name)s"', 'msgstr "Hi %(Name)s"'],
  ['msgid "Line\\n"', 'msgstr "Zeile"'],
  ['msgid "File"\nmsgid_plural "Files"', 'msgstr[0] "a"\nmsgstr[1] "b"\nmsgstr[2] "c"'],
  ['#, c-format\nmsgid "A file"\nmsgid_plural "%d files"', 'msgstr[0] "Eine"\nmsgstr[1] "%d Dateien"'],
  ['#, fuzzy, c-format\nmsgid "%d files"', 'msgstr "%s Dateien"'],
  ['msgid "Twice"', 'msgstr "a"\n\nmsgid "Twice"\nmsgstr "b"'],
])('agrees with msgfmt on %j, %j', async (message, translation) => {
  const header =
    'msgid ""\nmsgstr "Language: de\\nContent-Type: text/plain; charset=UTF-8\\nPlural-Forms: nplurals=2; plural=n != 1;\\n"\n\n';
  const target = `${header}${message}\n${translation}\n`;
  const { ok } = await pair(
    'po',
    `${message}\n${message.includes('plural') ? 'msgstr[0]' : 'msgstr'} ""\n`,
    target,
  ).check();
  expect(ok).toBe(spawnSync('msgfmt', ['-c', '-o', '/dev/null', '-'], { input: target }).status === 0);
});

it('finds an unclosed tag in a page', async () => {
  const { problems } = await pair(
    'html',
    '<h1>Boats</h1>\n<p>Read <b>this</b> first.</p>\n',
    '<h1>Boote</h1>\n<p>Lies <b>das zuerst.</p>\n',
  ).check();
  expect(problems).toMatchObject([{ code: 'broken', line: 2 }]);
});

it('warns of terms, plural forms and lengths, which a setting makes errors', async () => {
  const source = { door: 'The door', files: '{n, plural, one {# file} other {# files}}', short: 'Go' };
  const target = { door: 'Вход', files: '{n, plural, one {# файл} other {# файла}}', short: 'Отправиться' };
  const project = pair(
    'json',
    JSON.stringify(source),
    JSON.stringify(target),
    'glossary: terms.csv\nmax-length: { short: 5 }\n',
    'ru',
  );
  project.write('terms.csv', 'en,ru\ndoor,дверь\n');
  const { ok, problems } = await project.check();
  expect([ok, problems.map(({ code }) => code)]).toEqual([
    true,
    ['term-missing', 'plural-form-missing', 'over-length-limit'],
  ]);
  const strict = await project.check({ settings: { strict: ['term-missing'] } });
  expect(strict.problems.map(({ severity }) => severity)).toEqual(['error', 'warning', 'warning']);
});

it('prints problems for people and for GitHub, and counts them in the status', async () => {
  const project = pair(
    'json',
    '{"a": "One", "b": "Two", "c": "Three", "x,\\ny": "Hi {name}"}',
    '{"c": "Drei",\n"x,\\ny": "Hi {nom}"}',
  );
  await project.sync();
  project.edit('en.json', '"Two"', '"Twice", "d": "Four"');
  const run = (...args) => wordferry(args, { cwd: project.root });
  const [plain, github, status] = await Promise.all([
    run('--check'),
    run('--check', '--github'),
    run('status', '--json'),
  ]);
  expect(plain).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(
      /^de\.json: 1 stale \("b"\), 1 missing \("d"\)\nde\.json:\d: error: "x,\\ny": It has the placeholder \{nom\}/,
    ),
  });
  expect(github.stdout).toMatch(/^::error file=de\.json,line=\d,title=broken \(de\)::"x,\\ny": It has/m);
  expect(JSON.parse(status.stdout).languages).toEqual({
    de: { total: 5, translated: 2, machine: 1, stale: 1, missing: 1, broken: 1 },
  });
});
