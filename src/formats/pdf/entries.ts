import type { FormatEntry } from '../format.ts';
import { PDF_OPTIONS } from './options.ts';

export const PDF_FORMATS: readonly FormatEntry[] = [
  {
    name: 'pdf',
    extensions: ['pdf'],
    mimeTypes: ['application/pdf'],
    options: PDF_OPTIONS,
    load: async () => (await import('./pdf.ts')).pdfFormat,
  },
];
