import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { stringify } from 'yaml';
import { bytesInput } from '../../kit/input.ts';
import { chooseFormat } from '../../registry.ts';

/** Keeps the target's translations, and writes a text that it lacks in capitals. */
async function revise(name, source, target, ownKeys = []) {
  const warnings = [];
  const context = { source: 'en', targets: ['de'], options: {}, warn: (text) => warnings.push(text), progress() {} };
  const input = bytesInput(name, source);
  const catalogue = await (await (await chooseFormat(input)).load()).open(input, context);
  const earlier = await catalogue.readOutput(bytesInput(`de/${name}`, target), 'de');
  const of = ({ content }) => content.map((inline) => (typeof inline === 'string' ? inline.toUpperCase() : inline));
  const translation = { source: 'en', target: 'de', of, warn() {} };
  const values = new Map(catalogue.entries.map((entry) => [entry, entry.translate(translation, earlier.of(entry))]));
  const revised = await earlier.revise(catalogue.write(values, 'de'), new Set(ownKeys));
  expect(warnings).toEqual([]);
  return Buffer.from(revised).toString();
}

describe('a revised file keeps its own order, comments and keys', () => {
  it.each([
    [
      'a.json',
      '{\n  "a": "One",\n  "new": "Fresh",\n  "b": {\n    "x": "Two",\n    "y": "Three"\n  },\n  "c": {\n    "z": "Four"\n  }\n}\n',
      '{\n\t"b": {\n\t\t"x": "Zwei" // geprüft\n\t},\n\t"own": "Eigen",\n\t// Olga\n\t"a": "Eins", // kurz\n\t"gone": "Weg"\n}\n',
      '{\n\t"b": {\n\t\t"x": "Zwei", // geprüft\n\t\t"y": "THREE"\n\t},\n\t"c": {\n\t  "z": "FOUR"\n\t},\n\t"own": "Eigen",\n\t// Olga\n\t"a": "Eins", // kurz\n\t"new": "FRESH"\n}\n',
    ],
    [
      'a.arb',
      '{"new": "Fresh", "@new": {}, "a": "One"}',
      '{"a": "Eins", "gone": "Weg", "@gone": {}, "own": "Eigen"}',
      '{"new": "FRESH", "a": "Eins", "own": "Eigen"}',
    ],
    [
      'en.yml',
      'en:\n  a: One\n  menu:\n    b: Two\n    new: Fresh\n  steps:\n    - First\n    - Second\n  empty: Filled\n',
      '# Kopf\r\nde:\r\n    steps:\r\n        - Erstens\r\n    empty:\r\n    # Menü\r\n    menu:\r\n        gone: Weg\r\n        b: Zwei # kurz\r\n    own: Eigen\r\n    a: Eins\r\n',
      '# Kopf\r\nde:\r\n    steps:\r\n        - Erstens\r\n        - SECOND\r\n    empty: FILLED\r\n    # Menü\r\n    menu:\r\n        b: Zwei # kurz\r\n        new: FRESH\r\n    own: Eigen\r\n    a: Eins\r\n',
    ],
    [
      'strings.xml',
      '<resources>\n  <string name="a">One</string>\n  <string name="id" translatable="false">X</string>\n  <!-- A greeting -->\n  <string name="new">Fresh</string>\n</resources>\n',
      '<resources>\n    <string name="own">Eigen</string>\n    <string name="gone">Weg</string>\n    <!-- Olga -->\n    <string name="a">Eins</string>\n</resources>\n',
      '<resources>\n    <string name="own">Eigen</string>\n    <!-- Olga -->\n    <string name="a">Eins</string>\n    <!-- A greeting -->\n    <string name="new">FRESH</string>\n</resources>\n',
    ],
    [
      'a.strings',
      '"a" = "One";\n\n/* A greeting */\n"new" = "Fresh";\n',
      '/* Olga */\n"own" = "Eigen";\n\n/* Old */\n"gone" = "Weg";\n\n/* kurz */\n"a" = "Eins";\n',
      '/* Olga */\n"own" = "Eigen";\n\n/* kurz */\n"a" = "Eins";\n\n/* A greeting */\n"new" = "FRESH";\n',
    ],
    [
      'a.properties',
      'a=One\nnew=Fresh\n',
      '# Olga\nown = Eigen\n# Menü\ngone = Weg\na = Eins',
      '# Olga\nown = Eigen\n# Menü\na = Eins\nnew=FRESH',
    ],
    [
      'a.toml',
      'a = "One"\nnew = "Fresh"\n\n[menu]\nb = "Two"\nc = "Three"\n\n[more]\nd = "Four"\n',
      '# Olga\nown = "Eigen"\na = "Eins" # kurz\n\n[menu]\ngone = "Weg"\nb = "Zwei"\n',
      '# Olga\nown = "Eigen"\na = "Eins" # kurz\nnew = "FRESH"\n\n[menu]\nb = "Zwei"\nc = "THREE"\n\n[more]\nd = "FOUR"\n',
    ],
    [
      'a.ini',
      'a = One\n\n[menu]\nb = Two\nc = Three\n\n[more]\nd = Four\n',
      '; Olga\nown = Eigen\na = Eins\n\n[menu]\ngone = Weg\nb = Zwei\n',
      '; Olga\nown = Eigen\na = Eins\n\n[menu]\nb = Zwei\nc = THREE\n\n[more]\nd = FOUR\n',
    ],
    [
      'a.php',
      "<?php\nreturn [\n  'a' => 'One',\n  'new' => ['b' => 'Two'],\n];\n",
      "<?php\nreturn [\n  'own' => 'Eigen', // Olga\n  'gone' => 'Weg',\n  'a' => 'Eins'\n];\n",
      "<?php\nreturn [\n  'own' => 'Eigen', // Olga\n  'a' => 'Eins',\n  'new' => ['b' => 'TWO']\n];\n",
    ],
    [
      'keys.php',
      "<?php\n$t['a'] = 'One';\n$t['new'] = 'Fresh';\n",
      "<?php\n$t['own'] = 'Eigen'; // Olga\n$t['gone'] = 'Weg';\n$t['a'] = 'Eins';\n",
      "<?php\n$t['own'] = 'Eigen'; // Olga\n$t['a'] = 'Eins';\n$t['new'] = 'FRESH';\n",
    ],
    [
      'a.ts',
      "const en = {\n  a: 'One',\n  new: (n) => `Fresh ${n}`,\n};\nexport default en;\n",
      "const de = {\n  own: 'Eigen', // Olga\n  gone: 'Weg',\n  a: 'Eins',\n};\nexport default de;\n",
      "const de = {\n  own: 'Eigen', // Olga\n  a: 'Eins',\n  new: (n) => `FRESH ${n}`,\n};\nexport default de;\n",
    ],
    [
      'a.ftl',
      'a = One\n    .title = Two\nnew =\n    .label = Fresh\n',
      '# Olga\nown = Eigen\ngone = Weg\na = Eins\n',
      '# Olga\nown = Eigen\na = Eins\n    .title = TWO\nnew =\n    .label = FRESH\n',
    ],
    [
      'a.stringsdict',
      '<plist><dict>\n<key>a</key><string>One</string>\n<key>new</key><string>Fresh</string>\n</dict></plist>',
      '<plist><dict>\n<key>own</key><string>Eigen</string>\n<!-- Olga -->\n<key>a</key><string>Eins</string>\n</dict></plist>',
      '<plist><dict>\n<key>own</key><string>Eigen</string>\n<!-- Olga -->\n<key>a</key><string>Eins</string>\n<key>new</key><string>FRESH</string>\n</dict></plist>',
    ],
  ])('%s', async (name, source, target, expected) => {
    expect(await revise(name, source, target, ['own', 'empty (null)'])).toBe(expected);
  });

  it('XLIFF, with the notes of its translators', async () => {
    const file = (units, language = '') =>
      `<xliff version="1.2"><file source-language="en"${language}><body>\n${units}\n</body></file></xliff>`;
    const kept =
      '<trans-unit id="a"><source>One</source><target state="final">Eins</target><note from="Olga">kurz</note></trans-unit>';
    const source = file(
      '<trans-unit id="a"><source>One</source></trans-unit>\n<trans-unit id="b"><source>Two</source></trans-unit>',
    );
    const revised = await revise('a.xlf', source, file(kept, ' target-language="de"'));
    expect(revised).toContain(`${kept}\n<trans-unit id="b"><source>Two</source>`);
    expect(revised).toContain('>TWO</target>');
  });

  it('Qt, with its states, comments and obsolete messages', async () => {
    const file = (messages, language = '') =>
      `<TS${language}><context><name>A</name>\n${messages.join('\n')}\n</context></TS>`;
    const message = (source, rest = '<translation/>') => `<message><source>${source}</source>${rest}</message>`;
    const kept = [
      message('Old', '<translation type="vanished">Alt</translation>'),
      message('One', '<translatorcomment>kurz</translatorcomment><translation>Eins</translation>'),
    ];
    const added = message('Two', '<translation type="unfinished">TWO</translation>');
    const revised = await revise('app.ts', file([message('One'), message('Two')]), file(kept, ' language="de"'));
    expect(revised).toBe(file([...kept, added], ' language="de"'));
  });

  it('PO, which sets the old wording aside as msgmerge does', async () => {
    const header = 'msgid ""\nmsgstr ""\n"Language: de\\n"\n"Content-Type: text/plain; charset=UTF-8\\n"\n\n';
    const source =
      '#: new.c:9\nmsgid "Quit"\nmsgstr ""\n\nmsgid "Select all the rows"\nmsgstr ""\n\nmsgid "Back"\nmsgstr ""\n\nmsgid "Help"\nmsgstr ""\n';
    const target = `${header}# später\nmsgid "Help"\nmsgstr ""\n\n# Olga\nmsgid "Select all rows"\nmsgstr "Alle Zeilen"\n\n#: old.c:1\nmsgid "Quit"\nmsgstr "Ende"\n\n#~ msgid "Back"\n#~ msgstr "Zurück"\n\n#~ msgid "Old"\n#~ msgstr "Alt"\n`;
    const revised = await revise('a.pot', source, target);
    const machine = '# Machine translation by Wordferry\n#, fuzzy\n';
    expect(revised.slice(revised.indexOf('\n\n') + 2)).toBe(
      [
        `# später\n${machine}msgid "Help"\nmsgstr "HELP"\n`,
        '#: old.c:1\nmsgid "Quit"\nmsgstr "Ende"\n',
        `${machine}#| msgid "Select all rows"\nmsgid "Select all the rows"\nmsgstr "SELECT ALL THE ROWS"\n`,
        `${machine}msgid "Back"\nmsgstr "BACK"\n`,
        '#~ msgid "Old"\n#~ msgstr "Alt"\n',
        '# Olga\n#~ msgid "Select all rows"\n#~ msgstr "Alle Zeilen"\n',
      ].join('\n'),
    );
    expect(spawnSync('msgfmt', ['-c', '-o', '/dev/null', '-'], { input: revised }).status).toBe(0);
  });
});

it.each([
  ['a.json', (tree, indent) => JSON.stringify(tree, null, indent)],
  ['a.yaml', (tree, indent) => stringify(tree, { indent: indent + 2 })],
])('any %s is revised in place, whatever keys the two files share', async (name, spell) => {
  const tree = (text) => {
    const leaves = fc.dictionary(fc.constantFrom('k', 'l', 'm'), fc.constant(text), {
      minKeys: 1,
      noNullPrototype: true,
    });
    const groups = fc.dictionary(fc.constantFrom('first', 'second', 'third'), leaves, { noNullPrototype: true });
    return fc.tuple(groups, leaves).map(([nested, flat]) => ({ ...nested, ...flat }));
  };
  const flatten = (node, path = '') =>
    Object.entries(node).flatMap(([key, value]) =>
      typeof value === 'string' ? [[path + key, value]] : flatten(value, `${path}${key}.`),
    );
  const { parse } = await import('yaml');
  const property = fc.asyncProperty(tree('Word'), tree('Wort'), fc.nat(2), async (source, target, indent) => {
    const [sources, targets] = [new Map(flatten(source)), new Map(flatten(target))];
    const own = [...targets.keys()].filter((key) => !sources.has(key) && key.endsWith('k'));
    const revised = flatten(parse(await revise(name, spell(source, 2), spell(target, indent), own)));
    const expected = [...sources.keys(), ...own].map((key) => [key, targets.get(key) ?? 'WORD']);
    expect(new Map(revised)).toEqual(new Map(expected));
    const kept = revised.map(([key]) => key).filter((key) => targets.has(key));
    expect(kept).toEqual([...targets.keys()].filter((key) => kept.includes(key)));
  });
  await fc.assert(property, { seed: 18, numRuns: 150 });
});
