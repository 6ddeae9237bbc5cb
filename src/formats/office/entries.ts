import type { Format, FormatEntry } from '../format.ts';
import { WORKBOOK_OPTIONS } from './options.ts';

const OPEN_XML = 'application/vnd.openxmlformats-officedocument';
const load = async (): Promise<Format> => (await import('./office.ts')).officeFormat;

function legacy(extensions: [string, ...string[]], mimeTypes: string[], outputExtension: string): FormatEntry {
  const loadLegacy = async (): Promise<Format> => (await import('./legacy/legacy.ts')).legacyFormat(outputExtension);
  return { name: extensions[0], extensions, mimeTypes, outputExtension, load: loadLegacy };
}

// A binary workbook is listed so that it is told what it is, and not read as text.
export const OFFICE_FORMATS: readonly FormatEntry[] = [
  {
    name: 'docx',
    extensions: ['docx', 'docm', 'dotx', 'dotm'],
    mimeTypes: [`${OPEN_XML}.wordprocessingml.document`],
    load,
  },
  {
    name: 'pptx',
    extensions: ['pptx', 'pptm', 'potx', 'potm', 'ppsx', 'ppsm'],
    mimeTypes: [`${OPEN_XML}.presentationml.presentation`],
    load,
  },
  {
    name: 'xlsx',
    extensions: ['xlsx', 'xlsm', 'xltx', 'xltm', 'xlsb'],
    mimeTypes: [`${OPEN_XML}.spreadsheetml.sheet`],
    options: WORKBOOK_OPTIONS,
    load,
  },
  legacy(['doc'], ['application/msword'], 'docx'),
  legacy(['rtf'], ['application/rtf', 'text/rtf'], 'docx'),
  legacy(['ppt', 'pps'], ['application/vnd.ms-powerpoint'], 'pptx'),
  { ...legacy(['xls'], ['application/vnd.ms-excel'], 'xlsx'), options: WORKBOOK_OPTIONS },
];
