import { expect, it } from 'vitest';
import { roundTrip } from '../../test/support/formats.ts';
import { bytesInput } from './kit/input.ts';
import { chooseFormat, chooseFormatOrText } from './registry.ts';

const choose = (name, content, format) => chooseFormatOrText(bytesInput(name, content), format);
const XLIFF = '<xliff version="1.2"><file><body/></file></xliff>';

it.each([
  ['a.sdlxliff', XLIFF, 'xliff'],
  ['a.xml', XLIFF, 'xliff'],
  ['a.export', `<?xml version="1.0"?>${XLIFF}`, 'xliff'],
  ['a.rss', '<rss>\n<title>Ferries run again</title>\n</rss>', 'xml'],
  ['welcome.blade.php', '@if ($a) <p>Hello</p> @endif', 'html'],
  ['a.hbs', '<p>Hello {{name}}</p>', 'html'],
  ['page', '<!DOCTYPE html><title>A</title>', 'html'],
  ['a.Rmd', '# Title', 'markdown'],
  ['a.lang', '{\n  "a": "Hello"\n}', 'json'],
  ['a.po~', '# Note\nmsgid ""\nmsgstr ""\n', 'po'],
  ['a.sub', '1\n00:00:01,000 --> 00:00:02,000\nHi\n', 'srt'],
])('reads %s by its content', async (name, content, format) => {
  expect((await choose(name, content)).name).toBe(format);
});

it.each([
  ['a.py', 'print("Hello there")'],
  ['a.tex', 'Hello \\emph{there}.'],
  ['a.eml', 'From: a@b.example\nSubject: Hello\n\nHello there.'],
  ['a.tmx', '<?xml version="1.0"?><tmx><seg>Hello there</seg></tmx>'],
  ['a.csproj', '<Project>\n<Mode>Release</Mode>\n</Project>'],
  ['a.jsonl', '{"a":"Hello"}\n{"a":"There"}\n'],
  ['run', '#!/bin/sh\necho "Hello there"'],
  ['a.inc', 'function greet(name) {\n  say("Hello", name);\n}\n'],
  ['paper', '\\documentclass{article}\nHello there.'],
])('refuses %s, unless it is said to be text', async (name, content) => {
  const refused = roundTrip(await (await choose(name, content)).load(), content, undefined, { name });
  await expect(refused).rejects.toMatchObject({
    code: 'unknown-format',
    place: { file: name },
    hint: { option: 'format' },
  });
  expect((await choose(name, content, 'text')).name).toBe('text');
  expect(await chooseFormat(bytesInput(name, content), { listed: true })).toBeUndefined();
});

it.each([
  ['README.pl', 'To jest program.'],
  ['notes', 'Buy milk;\nbread;\nand eggs;\nif you can:\ncall me (soon)'],
  ['a.tpl', 'Dear {{name}},\nyour order {{id}}\nis ready for {{who}}\nat {{place}}'],
  ['-', '<b>Hello</b> there'],
  ['-', '{role, select, admin {Edit it} other {Read it}}'],
])('leaves %s to be plain text', async (name, content) => expect((await choose(name, content)).name).toBe('text'));
