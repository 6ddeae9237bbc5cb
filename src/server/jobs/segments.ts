import type { Format } from '../../formats/format.ts';
import { documentsOf } from '../../formats/kit/documents.ts';
import { codePointsOf } from '../../providers/kit/measure.ts';

/** Reads as `format` does, and writes nothing. It keeps the segments that start between two counts of code points. */
export function segmentsOnly(format: Format, start = 0, end = Number.POSITIVE_INFINITY): Format {
  return {
    async *read(input, context) {
      let at = 0;
      for await (const document of documentsOf(format, input, context)) {
        const segments = document.segments.filter((segment) => {
          const inside = at >= start && at < end;
          at += codePointsOf(segment);
          return inside;
        });
        await document.close?.();
        if (segments.length > 0) yield { segments, language: document.language, write: () => new Uint8Array() };
        if (at >= end) return;
      }
    },
  };
}
