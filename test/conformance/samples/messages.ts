import { parse as parseToml } from 'smol-toml';
import {
  fluentFormatter,
  iniValues,
  moduleExports,
  phpValues,
  plistValues,
  qtTranslations,
} from '../../support/consumers.ts';
import { shapeOf } from '../structures.ts';

/** A function gives way to the variables in its result. */
const called = (value) => (typeof value === 'function' ? value('NAME').match(/NAME/g) : value);

export const MESSAGE_SAMPLES = [
  {
    name: 'app.ts',
    data: `<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1">
<context>
    <name>Window</name>
    <message>
        <source>Open %1</source>
        <translation type="unfinished"></translation>
    </message>
    <message numerus="yes">
        <source>%n file(s)</source>
        <translation type="unfinished">
            <numerusform></numerusform>
        </translation>
    </message>
</context>
</TS>
`,
    structure: (text) => qtTranslations(text).map((form) => form.match(/%[1n]/g)),
    settings: { target: 'de' },
    skip: { identity: 'a bilingual file gains its translations' },
  },
  {
    name: 'Localizable.stringsdict',
    data: `<?xml version="1.0" encoding="UTF-8"?>
<plist version="1.0">
<dict>
  <key>files</key>
  <dict>
    <key>NSStringLocalizedFormatKey</key>
    <string>You have %#@count@</string>
    <key>count</key>
    <dict>
      <key>NSStringFormatSpecTypeKey</key>
      <string>NSStringPluralRuleType</string>
      <key>one</key>
      <string>%d file</string>
      <key>other</key>
      <string>%d files</string>
    </dict>
  </dict>
</dict>
</plist>
`,
    structure: (text) => [shapeOf(plistValues(text)), plistValues(text).files.count.NSStringFormatSpecTypeKey],
  },
  {
    name: 'en.ftl',
    data: `-brand = Acme
# A button
open = Open { -brand } now
    .title = Opens it
    .accesskey = O
long =
    First line.
    Second line.
files = You have { $count ->
        [one] { $count } file
       *[other] { $count } files
    } here.
`,
    structure(text) {
      const format = fluentFormatter(text, 'en');
      return ['open', 'open.title', 'open.accesskey', 'long', 'files'].map((key) =>
        format(key, { count: 77 }).match(/Acme|77|^O$/g),
      );
    },
  },
  {
    name: 'en.toml',
    data: `basic = "Save now" # A button
literal = 'Save it'
inline = { a = "First", b = ["Second", 3] }

[long]
basic = """
One line.
Two lines.
"""
literal = '''Three lines.'''
`,
    structure: (text) => shapeOf(parseToml(text)),
  },
  {
    name: 'en.ini',
    data: '; Buttons\nSAVE="Save \\"it\\" now"\n\n[menu]\nopen = "Open %s" ; a file\n',
    structure: (text) => shapeOf(iniValues(text)),
  },
  {
    name: 'bare.ini',
    data: '[menu]\nopen = Open it\nclose: Close it\n',
    structure: (text) => text.replace(/(?<=^\w+ ?[=:] )[^"'`;#\n][^;#\n]*$/gm, ''),
  },
  {
    name: 'messages.php',
    data: `<?php
return [
    'single' => 'Don\\'t stop', // A button
    'double' => "Hello $name, welcome",
    'joined' => 'Hello ' . $name . ' and all',
    'wrapped' => 'A long sentence '
        . 'on two lines',
    'list' => array('First', 3),
];
`,
    structure: (text) => [shapeOf(phpValues(text)), JSON.stringify(phpValues(text)).match(/NAME/g)],
  },
  {
    name: 'en.ts',
    data: `const en = {
  single: 'Don\\'t stop', // A button
  double: "Save now",
  template: (name: string) => \`Hello \${name}, see <a href="/\${name}">this page</a>\`,
  joined: (name: string) => 'Hello ' + name,
  list: ['First', 3],
} as const;
export default en;
`,
    structure: async (text) =>
      Object.entries((await moduleExports(text)).default).map(([key, value]) => [key, shapeOf(called(value))]),
  },
];
