import type { FormatEntry } from '../format.ts';
import { xmlRootOf } from '../kit/choose.ts';
import { KEYED_OPTIONS } from '../kit/options.ts';
import { GENERAL_FORMATS } from './general/entries.ts';
import { PO_OPTIONS } from './po/options.ts';

export const LOCALE_FORMATS: readonly FormatEntry[] = [
  {
    name: 'json',
    extensions: ['json', 'jsonc', 'arb'],
    mimeTypes: ['application/json'],
    options: KEYED_OPTIONS,
    load: async () => (await import('./json/json.ts')).json,
  },
  {
    name: 'yaml',
    extensions: ['yaml', 'yml'],
    mimeTypes: ['application/yaml', 'application/x-yaml', 'text/yaml'],
    options: KEYED_OPTIONS,
    load: async () => (await import('./yaml/yaml.ts')).yaml,
  },
  {
    name: 'po',
    extensions: ['po', 'pot'],
    mimeTypes: ['text/x-gettext-translation', 'text/x-po'],
    options: { ...KEYED_OPTIONS, ...PO_OPTIONS },
    load: async () => (await import('./po/po.ts')).po,
  },
  {
    name: 'xliff',
    extensions: ['xlf', 'xliff', 'sdlxliff', 'mqxliff', 'mxliff', 'xml'],
    mimeTypes: ['application/xliff+xml', 'application/x-xliff+xml'],
    options: KEYED_OPTIONS,
    recognises: (sample) => xmlRootOf(sample)?.name === 'xliff',
    load: async () => (await import('./xliff/xliff.ts')).xliff,
  },
  {
    name: 'android',
    extensions: ['xml'],
    options: KEYED_OPTIONS,
    recognises: (sample) => xmlRootOf(sample)?.name === 'resources',
    load: async () => (await import('./android/android.ts')).android,
  },
  {
    name: 'strings',
    extensions: ['strings'],
    options: KEYED_OPTIONS,
    load: async () => (await import('./apple/strings.ts')).strings,
  },
  {
    name: 'xcstrings',
    extensions: ['xcstrings'],
    multilingual: true,
    options: KEYED_OPTIONS,
    load: async () => (await import('./apple/xcstrings.ts')).xcstrings,
  },
  {
    name: 'properties',
    extensions: ['properties'],
    mimeTypes: ['text/x-java-properties'],
    options: KEYED_OPTIONS,
    load: async () => (await import('./properties/properties.ts')).properties,
  },
  {
    name: 'stringsdict',
    extensions: ['stringsdict'],
    options: KEYED_OPTIONS,
    load: async () => (await import('./apple/stringsdict.ts')).stringsdict,
  },
  {
    name: 'fluent',
    extensions: ['ftl'],
    options: KEYED_OPTIONS,
    // FreeMarker's templates have the same extension.
    holdsMessages: ({ head }) => !/<\/?[#@][\w-]|\$\{\w/.test(head) && /^-?[A-Za-z][\w-]* *=/m.test(head),
    load: async () => (await import('./fluent/fluent.ts')).fluent,
  },
  {
    name: 'qt',
    extensions: ['ts'],
    options: KEYED_OPTIONS,
    recognises: (sample) => xmlRootOf(sample)?.name === 'TS',
    load: async () => (await import('./qt/qt.ts')).qt,
  },
  ...GENERAL_FORMATS,
];
