import type { Span } from '../kit/markup/pieces.ts';
import type { Skeleton } from '../kit/markup/skeleton.ts';
import { readInline } from './inline.ts';
import type { Names } from './names.ts';
import { rstWriter } from './write.ts';

const CSV_CELL = /"((?:[^"]|"")*)"|([^,"\s][^,\r\n]*)/dg;
const HOLDS_BLOCKS = /\n\s*\n|^\s*(?:\.\. |[-*] )/;

/** Adds the cells of a `csv-table` that are plain paragraphs. */
export function addCsv(skeleton: Skeleton, span: Span, names: Names, place?: 'header'): void {
  const write = rstWriter(names);
  for (const { indices, 1: quoted, 2: bare = '' } of skeleton.slice(span).matchAll(CSV_CELL)) {
    if (HOLDS_BLOCKS.test(quoted ?? '')) continue;
    const start = span.start + ((indices?.[1] ?? indices?.[2])?.[0] ?? 0);
    const end = start + (quoted ?? bare.trimEnd()).length;
    skeleton.addProse(readInline(skeleton.source, { start, end }, names), (parts, passage, copy, target) => {
      const written = write(parts, passage, copy, target);
      const text = place === 'header' ? withoutEscapes(written) : written;
      if (quoted !== undefined) return text.replace(/""?/g, '""');
      if (!/[,"]/.test(text)) return text;
      // Quotes count only round a whole cell.
      const isWhole = passage.start === start && passage.end === end;
      return isWhole ? `"${text.replaceAll('"', '""')}"` : text.replace(/[,"]/g, fullWidth);
    });
  }
}

/** The versions of docutils disagree on the escapes in a header, so its signs give way to look-alikes. */
function withoutEscapes(text: string): string {
  return text.replaceAll('"', '”').replace(/\\([!-~])/g, (_, sign: string) => fullWidth(sign));
}

function fullWidth(sign: string): string {
  return String.fromCharCode(sign.charCodeAt(0) + 0xfee0);
}
