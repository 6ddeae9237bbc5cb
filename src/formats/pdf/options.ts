import type { OptionSchema } from '../option.ts';

export const PDF_OPTIONS = {
  /** PDF: the format to write in its place, as an extension without the dot. */
  convertTo: { type: 'text', valueName: 'extension', derived: true, description: 'PDF: the format to write' },
  /** PDF: paths of fonts for scripts that the built-in ones lack. */
  fonts: {
    type: 'paths',
    setting: 'font',
    valueName: 'file',
    description: 'PDF: a font for a script that is not built in',
  },
  /** PDF: a line to print on each page. */
  attribution: { type: 'text', valueName: 'text', description: 'PDF: a line to print on each page' },
  /** PDF: recognise the text of scanned pages. Default: true. */
  ocr: { type: 'boolean', default: true, description: 'PDF: leave scanned pages as they are' },
  /** PDF: cover the words of a page image that lies under visible text. Default: true. */
  removeShadows: {
    type: 'boolean',
    default: true,
    description: 'PDF: leave the words of a page image that lies under visible text',
  },
  /** PDF: turn and straighten scanned pages in the output. Default: true. */
  correctRotation: { type: 'boolean', default: true, description: 'PDF: do not turn scanned pages upright' },
} as const satisfies OptionSchema;
