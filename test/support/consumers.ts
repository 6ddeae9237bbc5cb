// The programs that really read each format. Each throws on a file that it would not take.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FluentBundle, FluentResource } from '@fluent/bundle';
import { Junk, parse as parseFluent } from '@fluent/syntax';
import { transformWithOxc } from 'vite';

const QT_TOOLS = '/usr/lib/qt6/bin';

/** Starting a program is slow, and a suite gives it the same file many times. */
function once(read) {
  const results = new Map();
  return (text) => results.get(text) ?? results.set(text, read(text)).get(text);
}

function run(command, args, input) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    input,
    encoding: 'utf8',
    env: { ...process.env, LC_ALL: 'C.UTF-8' },
  });
  if (error || status !== 0 || stderr) throw error ?? new Error(`${command}: ${stderr || stdout}\n${input}`);
  return stdout;
}

function inFolder(name, text, use) {
  const folder = mkdtempSync(join(tmpdir(), 'wordferry-consumer-'));
  try {
    writeFileSync(join(folder, name), text);
    return use(join(folder, name), folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The page that docutils makes. Any warning of its own is an error. */
export const docutils = once((text) =>
  run('rst2html5', ['--halt=2', '--syntax-highlight=none', '--stylesheet=', '--no-doc-title'], text).replace(
    /^.*?<body>/s,
    '',
  ),
);

/** The page that Asciidoctor makes. A warning, or a link that does not land, is an error. */
export const asciidoctor = once((text) =>
  run('asciidoctor', ['--embedded', '--verbose', '-a', 'showtitle', '-o', '-', '-'], text),
);

/** What a PHP file returns or puts into `$lang`, after `php -l`. */
export const phpValues = once((text) =>
  inFolder('messages.php', text, (path) => {
    run('php', ['-l', path]);
    const program = '$name = "NAME"; $result = require $argv[1]; echo json_encode($lang ?? $result);';
    return JSON.parse(run('php', ['-d', 'display_errors=stderr', '-r', program, path]));
  }),
);

/** As PHP's `parse_ini_string` reads it. */
export const iniValues = once((text) =>
  JSON.parse(
    run(
      'php',
      ['-d', 'display_errors=stderr', '-r', 'echo json_encode(parse_ini_string(stream_get_contents(STDIN), true));'],
      text,
    ),
  ),
);

/** As Python's `plistlib` reads it. */
export const plistValues = once((text) =>
  JSON.parse(
    run(
      'python3',
      ['-c', 'import json, plistlib, sys; print(json.dumps(plistlib.load(sys.stdin.buffer, fmt=plistlib.FMT_XML)))'],
      text,
    ),
  ),
);

/** The exports of a TypeScript module, compiled and run. */
export async function moduleExports(text) {
  const { code } = await transformWithOxc(text, 'messages.ts');
  return import(/* @vite-ignore */ `data:text/javascript;base64,${Buffer.from(code).toString('base64')}`);
}

/** The translations that `lrelease` compiles, as `lconvert` reads them back. */
export const qtTranslations = once((text) =>
  inFolder('app.ts', text, (path, folder) => {
    run(`${QT_TOOLS}/lrelease`, ['-silent', path]);
    const compiled = execFileSync(`${QT_TOOLS}/lconvert`, [join(folder, 'app.qm'), '-of', 'ts'], { encoding: 'utf8' });
    return Array.from(
      compiled.matchAll(/<(?:translation|numerusform)>(?!\s*<numerusform>)(.*?)<\/(?:translation|numerusform)>/gs),
      ([, form]) => form,
    );
  }),
);

/** The `Plural-Forms` that Qt has for a language. */
export function qtPluralForms(language) {
  const message = '<message numerus="yes"><source>a</source></message>';
  const file = `<TS version="2.1" language="${language}"><context><name>A</name>${message}</context></TS>`;
  return /nplurals[^\\]*/.exec(
    run(`${QT_TOOLS}/lconvert`, ['-if', 'ts', '-i', '-', '-of', 'po'], file).replace(/"\n"/g, ''),
  )[0];
}

/** A function that formats a message or an attribute, as Fluent's own runtime does. */
export function fluentFormatter(text, language) {
  const junk = parseFluent(text, {}).body.find((entry) => entry instanceof Junk);
  if (junk) throw new Error(`Not Fluent: ${junk.content}`);
  const bundle = new FluentBundle(language, { useIsolating: false });
  bundle.addResource(new FluentResource(text));
  return (key, values = {}) => {
    const [id, attribute] = key.split('.');
    const message = bundle.getMessage(id);
    return bundle.formatPattern(attribute ? message.attributes[attribute] : message.value, values);
  };
}
