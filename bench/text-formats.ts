// Qt, Fluent, locale files in code, ASS and light markup, each at a large size beside a tenth of it.
import { each, reportScaling } from './support/scaling.ts';

const quoted = JSON.stringify;
const DIALOGUE = 'Dialogue: 0,0:00:01.00,0:00:02.00,Default,,0,0,0,,';

await reportScaling({
  'a.ts': (texts) =>
    `<TS><context><name>A</name>${each(texts, (text) => `<message><source>${text}</source></message>`)}</context></TS>`,
  'a.stringsdict': (texts) =>
    `<plist><dict>${each(texts, (text, at) => `<key>k${at}</key><dict><key>other</key><string>${text}</string></dict>`)}</dict></plist>`,
  'a.ftl': (texts) => each(texts, (text, at) => `k${at} = ${text} { $name }`),
  'a.toml': (texts) => each(texts, (text, at) => `[k${at}]\nother = ${quoted(text)}`),
  'a.ini': (texts) => each(texts, (text, at) => `k${at} = ${quoted(text)}`),
  'a.php': (texts) => `<?php return [\n${each(texts, (text, at) => `'k${at}' => ${quoted(text)},`)}\n];`,
  'a.mts': (texts) => `export default {\n${each(texts, (text, at) => `k${at}: ${quoted(text)},`)}\n} as const;`,
  'a.ass': (texts) => `[Events]\n${each(texts, (text) => `${DIALOGUE}{\\an8}${text}`)}`,
  'a.rst': (texts) =>
    each(texts, (text, at) => (at % 10 ? `${text} *Now*.\n` : `${text}\n${'='.repeat(text.length)}\n`)),
  'a.adoc': (texts) => each(texts, (text, at) => (at % 10 ? `${text} *Now*.\n` : `== ${text}\n`)),
});
