import type { Format, FormatEntry } from '../format.ts';
import { WORKBOOK_OPTIONS } from './options.ts';

const OPEN_XML = 'application/vnd.openxmlformats-officedocument';
const load = async (): Promise<Format> => (await import('./office.ts')).officeFormat;

// The extensions of Office 97–2003 are here so that such a file is told what it is, and not read as text.
export const OFFICE_FORMATS: readonly FormatEntry[] = [
  {
    name: 'docx',
    extensions: ['docx', 'docm', 'dotx', 'dotm', 'doc'],
    mimeTypes: [`${OPEN_XML}.wordprocessingml.document`, 'application/msword'],
    load,
  },
  {
    name: 'pptx',
    extensions: ['pptx', 'pptm', 'potx', 'potm', 'ppsx', 'ppsm', 'ppt'],
    mimeTypes: [`${OPEN_XML}.presentationml.presentation`, 'application/vnd.ms-powerpoint'],
    load,
  },
  {
    name: 'xlsx',
    extensions: ['xlsx', 'xlsm', 'xltx', 'xltm', 'xls', 'xlsb'],
    mimeTypes: [`${OPEN_XML}.spreadsheetml.sheet`, 'application/vnd.ms-excel'],
    options: WORKBOOK_OPTIONS,
    load,
  },
];
