import type { FileSample, FormatEntry } from '../format.ts';
import { xmlRootOf } from '../kit/choose.ts';
import { KEYED_OPTIONS, TEXT_OPTIONS } from '../kit/options.ts';
import { XML_OPTIONS } from './options.ts';

const options = { ...TEXT_OPTIONS, ...XML_OPTIONS };

const DOCBOOK_ROOT =
  /^(?:appendix|article|bibliography|book|chapter|glossary|part|preface|refentry|reference|sect[1-5]|section|set)$/;
const SETTINGS_ROOT = /^(?:configuration|manifest|packages?|plist|project)$/i;

function isDita({ head }: FileSample): boolean {
  return /\/\/DTD[^"']* DITA |dita\.oasis-open\.org|<(?:con|task|ref)body[\s>]/.test(head);
}

function isDocBook(sample: FileSample): boolean {
  const { head } = sample;
  if (/\/\/DTD[^"']* DocBook /i.test(head)) return true;
  const { name = '', tag = '' } = xmlRootOf(sample) ?? {};
  const looksLikeIt = DOCBOOK_ROOT.test(name) || /<(?:listitem|programlisting|ulink|emphasis)[\s>]/.test(head);
  return tag.includes('docbook.org/ns/docbook') || (looksLikeIt && /<(?:sim)?para[\s>]/.test(head));
}

/** Most of an application's XML is settings, in which few texts have more than one word. */
function holdsProse(sample: FileSample): boolean {
  if (sample.head.includes('www.w3.org/2005/11/its')) return !/(?:^|:)rules$/.test(xmlRootOf(sample)?.name ?? '');
  if (SETTINGS_ROOT.test(xmlRootOf(sample)?.name ?? '')) return false;
  const texts = sample.head.split(/<!--.*?(?:-->|$)|<!\[CDATA\[|<[^<>]*>/s).filter((text) => /\p{L}/u.test(text));
  const phrases = texts.filter((text) => /\p{L},?\s+\p{L}|[^\0-\u02ff]{4}/u.test(text));
  return phrases.length > 0 && phrases.length >= texts.length / 3;
}

/** Most drawings in a folder are icons. */
async function holdsText({ input }: FileSample): Promise<boolean> {
  let tail = '';
  for await (const chunk of input.chunks()) {
    tail = tail.slice(-30) + Buffer.from(chunk).toString('latin1').replaceAll('\0', '');
    if (/<(?:\w+:)?(?:text|foreignObject|flowRoot)[\s>]/.test(tail)) return true;
  }
  return false;
}

export const XML_FORMATS: readonly FormatEntry[] = [
  {
    name: 'resx',
    extensions: ['resx', 'resw'],
    mimeTypes: ['text/microsoft-resx'],
    options: { ...KEYED_OPTIONS, ...XML_OPTIONS },
    load: async () => (await import('./resx.ts')).resx,
  },
  {
    name: 'svg',
    extensions: ['svg'],
    mimeTypes: ['image/svg+xml'],
    options,
    holdsMessages: holdsText,
    load: async () => (await import('./vocabularies/svg.ts')).svg,
  },
  {
    name: 'docbook',
    extensions: ['dbk', 'docbook', 'xml'],
    mimeTypes: ['application/docbook+xml'],
    options,
    recognises: isDocBook,
    load: async () => (await import('./vocabularies/docbook.ts')).docbook,
  },
  {
    name: 'dita',
    extensions: ['dita', 'ditamap', 'bookmap', 'xml'],
    mimeTypes: ['application/dita+xml'],
    options,
    recognises: isDita,
    load: async () => (await import('./vocabularies/dita.ts')).dita,
  },
  {
    name: 'xml',
    extensions: ['xml'],
    mimeTypes: ['application/xml', 'text/xml'],
    options,
    holdsMessages: holdsProse,
    load: async () => (await import('./vocabularies/generic.ts')).genericXml,
  },
];
