import { parse as parseIcu, TYPE } from '@formatjs/icu-messageformat-parser';
import { parse as parseYaml } from 'yaml';
import { parseXml } from '../../../src/formats/kit/xml.ts';
import { parsePo } from '../../../src/formats/locale/po/syntax.ts';
import { shapeOf } from '../structures.ts';

const BILINGUAL = { identity: 'a bilingual file gains its translations' };

const icuShape = (elements) =>
  elements
    .filter(({ type }) => type !== TYPE.literal)
    .map(({ type, value, options = {} }) => [
      type,
      value,
      Object.entries(options).map(([key, branch]) => [key, icuShape(branch.value)]),
    ]);

const xmlShape = ({ name, attributes, children }) => [
  name,
  attributes,
  children.filter(({ kind }) => kind === 'element').map(xmlShape),
];

export const LOCALE_SAMPLES = [
  {
    name: 'en.json',
    data: '{\n  "save": "Save now",\n  "menu": { "open": "Open {name}", "count": 3 },\n  "days": ["Monday", null]\n}\n',
    structure: (text) => shapeOf(JSON.parse(text)),
  },
  {
    name: 'app_en.arb',
    data: '{\n  "@@locale": "en",\n  "files": "{n, plural, one {# file for {name}} other {# files for {name}}}",\n  "@files": { "description": "A count" }\n}\n',
    structure: (text) => [shapeOf(JSON.parse(text)), icuShape(parseIcu(JSON.parse(text).files, { ignoreTag: true }))],
  },
  {
    name: 'en.yml',
    data: `# Shop
en:
  plain: Save now # button
  single: &single 'Save it'
  double: "Save all"
  again: *single
  flow: { a: First, b: [Second, Third] }
  literal: |
    One line.
    Two lines.
  folded: >- # long
    A sentence that
    is wrapped.
  list:
    - one: A file
      other: "%{count} files"
  last: 3
`,
    structure: (text) => [shapeOf(parseYaml(text)), shapeOf(parseYaml(text, { version: '1.1' }))],
  },
  {
    name: 'messages.pot',
    data: '#: app.c:1\nmsgctxt "menu"\nmsgid "Open"\nmsgstr ""\n\n#, c-format\nmsgid "%d file"\nmsgid_plural "%d files"\nmsgstr[0] ""\nmsgstr[1] ""\n',
    structure: (text) => parsePo(text, 'po').entries.map(({ id, comments, strings }) => [id, comments, strings.length]),
    skip: BILINGUAL,
  },
  {
    name: 'messages.xlf',
    data: `<xliff version="1.2">
  <file source-language="en" datatype="plaintext" original="a">
    <body>
      <trans-unit id="1">
        <source>Press <g id="1">Save</g> for <x id="2"/></source>
      </trans-unit>
      <trans-unit id="2">
        <source><![CDATA[Tom & Jerry]]></source>
      </trans-unit>
    </body>
  </file>
</xliff>
`,
    structure: (text) => xmlShape(parseXml(text, 'xliff')),
    skip: BILINGUAL,
  },
  {
    name: 'messages.xliff',
    data: '<xliff version="2.0" srcLang="en">\n<file id="f"><unit id="1"><segment>\n<source>Press <pc id="1">Save</pc></source>\n</segment></unit></file>\n</xliff>\n',
    structure: (text) => xmlShape(parseXml(text, 'xliff')),
    skip: BILINGUAL,
  },
  {
    name: 'strings.xml',
    data: `<resources>
  <string name="a">Don\\'t <b>stop</b> now</string>
  <string name="b"><![CDATA[See <i>this</i>]]></string>
  <plurals name="c">
    <item quantity="one">%d file</item>
    <item quantity="other">%d files</item>
  </plurals>
</resources>
`,
    // The resource compiler refuses a bare quote, and takes a leading @ or ? for a reference.
    structure: (text) => [xmlShape(parseXml(text, 'android')), /(?<!\\)'|">[@?]/.test(text)],
  },
  {
    name: 'Localizable.strings',
    data: '/* A button */\n"save" = "Save \\"%@\\" now";\n"open" = "Open";\n',
    structure: (text) => text.replace(/= "(?:[^"\\\n]|\\.)*";/g, '=;'),
  },
  {
    name: 'Localizable.xcstrings',
    data: '{\n  "sourceLanguage" : "en",\n  "strings" : {\n    "Save now" : {\n\n    }\n  },\n  "version" : "1.0"\n}\n',
    structure: (text) => shapeOf(JSON.parse(text)),
    settings: { target: 'de' },
    skip: BILINGUAL,
  },
  {
    name: 'messages.properties',
    data: '# A button\nsave = Save {0} now\nopen Open it\nclose:Close\n',
    structure: (text) =>
      text.split(/(?<!(?<!\\)(?:\\\\)*\\)\r?\n/).map((line) => /^[^ =:]*(?: ?[=:] ?| )/.exec(line)?.[0]),
  },
];
