// Each XML and container format at a large size beside a tenth of it, on a provider that answers at once.
import { epub, idml, notebook, odf, ods, range, zip } from '../test/support/packages.ts';
import { each, type Make, reportScaling } from './support/scaling.ts';

const TEXTS_IN_A_FILE = 20;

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

await reportScaling(FILES);
