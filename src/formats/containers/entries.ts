import type { FormatEntry } from '../format.ts';
import { BILINGUAL_OPTIONS, TEXT_OPTIONS } from '../kit/options.ts';

const OPEN_DOCUMENT = 'application/vnd.oasis.opendocument';
const loadOpenDocument: FormatEntry['load'] = async () => (await import('../odf/odf.ts')).openDocumentFormat;

export const CONTAINER_FORMATS: readonly FormatEntry[] = [
  { name: 'odt', extensions: ['odt', 'ott', 'odm'], mimeTypes: [`${OPEN_DOCUMENT}.text`], load: loadOpenDocument },
  { name: 'ods', extensions: ['ods', 'ots'], mimeTypes: [`${OPEN_DOCUMENT}.spreadsheet`], load: loadOpenDocument },
  { name: 'odp', extensions: ['odp', 'otp'], mimeTypes: [`${OPEN_DOCUMENT}.presentation`], load: loadOpenDocument },
  { name: 'odg', extensions: ['odg', 'otg'], mimeTypes: [`${OPEN_DOCUMENT}.graphics`], load: loadOpenDocument },
  {
    name: 'idml',
    extensions: ['idml'],
    mimeTypes: ['application/vnd.adobe.indesign-idml-package'],
    load: async () => (await import('../idml/idml.ts')).idmlFormat,
  },
  {
    name: 'epub',
    extensions: ['epub'],
    mimeTypes: ['application/epub+zip'],
    options: BILINGUAL_OPTIONS,
    load: async () => (await import('./epub/epub.ts')).epubFormat,
  },
  {
    name: 'ipynb',
    extensions: ['ipynb'],
    mimeTypes: ['application/x-ipynb+json'],
    options: TEXT_OPTIONS,
    load: async () => (await import('./notebook.ts')).notebookFormat,
  },
  {
    name: 'zip',
    extensions: ['zip'],
    mimeTypes: ['application/zip', 'application/x-zip-compressed'],
    holdsMessages: async ({ input, formats }) => (await import('./zip.ts')).holdsDocuments(input, formats),
    load: async () => (await import('./zip.ts')).zipFormat,
  },
];
