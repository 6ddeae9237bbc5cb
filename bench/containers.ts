// Each XML and container format at a large size beside a tenth of it, on a provider that answers at once.
import { startAzure } from '../test/support/doubles/azure.ts';
import { epub, idml, notebook, odf, ods, range, zip } from '../test/support/packages.ts';
import { COMMAND, type Measured, measure, workFolder } from './support/process.ts';
import { Prose } from './support/prose.ts';
import { report } from './support/report.ts';

const TEXTS = 20_000;
const TEXTS_IN_A_FILE = 20;

type Make = (texts: string[]) => string | Uint8Array;
const each = (texts: string[], write: (text: string, at: number) => string): string => texts.map(write).join('\n');

const FILES: Readonly<Record<string, Make>> = {
  'a.resx': (texts) =>
    `<root>${each(texts, (text, at) => `<data name="k${at}"><value>${text}</value><comment>A note</comment></data>`)}</root>`,
  'a.dita': (texts) =>
    `<topic><body>${each(texts, (text) => `<p class="- topic/p ">${text} <codeph>x</codeph></p>`)}</body></topic>`,
  'a.dbk': (texts) => `<chapter>${each(texts, (text) => `<para>${text} <emphasis>now</emphasis></para>`)}</chapter>`,
  'a.svg': (texts) => `<svg>${each(texts, (text, at) => `<text><tspan x="0" y="${at}">${text}</tspan></text>`)}</svg>`,
  'a.odt': (texts) =>
    odf(
      'text',
      each(texts, (text) => `<text:p>${text} <text:span text:style-name="Bold">now</text:span></text:p>`),
    ),
  'a.ods': (texts) => ods(texts.map((text) => [text, [`COUNTIF([.A1:.A${texts.length}];[.A1])`, 1]])),
  'a.idml': (texts) => idml(...texts.map((text) => range(`<Content>${text}</Content><Br/>`))),
  'a.epub': (texts) => epub(each(texts, (text) => `<p>${text} <em>now</em></p>`)),
  'a.ipynb': (texts) => notebook(...texts.map((text) => ['markdown', [text]])),
  'a.zip': (texts) => {
    const files = Array.from({ length: texts.length / TEXTS_IN_A_FILE }, (_, at) => [
      `${at}.txt`,
      texts.slice(at * TEXTS_IN_A_FILE, (at + 1) * TEXTS_IN_A_FILE).join('\n\n'),
    ]);
    return zip(Object.fromEntries(files));
  },
};

async function translate(name: string, make: Make, length: number): Promise<Measured> {
  const prose = new Prose();
  const cwd = workFolder([[name, make(Array.from({ length }, () => prose.sentence(60)))]]);
  const azure = await startAzure();
  const flags = ['--provider', 'azure', '--from', 'en', '--to', 'ru', '-f', name, '-o', `ru-${name}`];
  return measure([COMMAND, ...flags], cwd, azure.env).finally(azure.close);
}

for (const [name, make] of Object.entries(FILES)) {
  const tenth = await translate(name, make, TEXTS / 10);
  const whole = await translate(name, make, TEXTS);
  const ratio = whole.seconds / tenth.seconds;
  report({
    name: `20,000 texts in ${name.slice(1)}`,
    measured: `${ratio.toFixed(1)} times a tenth of it (${whole.seconds.toFixed(1)} s and ${tenth.seconds.toFixed(1)} s), ${whole.peakMiB.toFixed(0)} MiB`,
    target: 'at most 12 times',
    holds: ratio <= 12,
  });
}
