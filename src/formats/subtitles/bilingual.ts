import type { Document, Format } from '../format.ts';
import { type DecodedText, decodeOptions, decodeText, encodeText, readText } from '../kit/decode.ts';
import type { Span } from '../kit/markup/pieces.ts';
import { Skeleton } from '../kit/markup/skeleton.ts';
import { splice } from '../kit/splice.ts';
import { assFormat } from './ass/ass.ts';
import { readEvents } from './ass/events.ts';
import { type Cue, readCues } from './cues.ts';
import { srtFormat, vttFormat } from './subtitles.ts';

/** The times of single words, which must rise through a cue, and the place of a cue, which is given once. */
const ONCE_IN_A_CUE = /<[\d:.]{5,12}>|\{\\an?\d+\}/g;

/** Adds the `bilingual` option to a subtitle format: each cue keeps its lines, and gets its translation below them. */
function withBilingual(format: Format, cuesOf: (skeleton: Skeleton) => readonly Cue[], lineBreak?: string): Format {
  return {
    async read(input, context) {
      const document = (await format.read(input, context)) as Document;
      if (!context.options.bilingual) return document;
      const source = await readText(input, { ...decodeOptions(context), warn() {} });
      const textsOf = (file: DecodedText): Span[] =>
        cuesOf(new Skeleton(input.name, file)).map(({ lines }) => ({
          start: lines[0]?.start ?? 0,
          end: lines.at(-1)?.end ?? 0,
        }));
      const cues = textsOf(source);
      const lineEnd = lineBreak ?? /\r\n?|\n/.exec(source.text)?.[0] ?? '\n';
      return {
        ...document,
        async write(translation) {
          const output = await decodeText(await document.write(translation), input.name);
          const translated = textsOf(output).map(({ start, end }) => output.text.slice(start, end));
          const edits = cues.flatMap(({ start, end }, at) => {
            const text = translated[at];
            if (!text || text === source.text.slice(start, end)) return [];
            return [{ start: end, end, text: lineEnd + text.replace(ONCE_IN_A_CUE, '') }];
          });
          return encodeText(splice(source.text, edits), source);
        },
      };
    },
  };
}

export const bilingualSrt = withBilingual(srtFormat, (skeleton) => readCues(skeleton, false));
export const bilingualVtt = withBilingual(vttFormat, (skeleton) => readCues(skeleton, true));
// `{\r}` ends the styles that the source's tags have set.
export const bilingualAss = withBilingual(assFormat, readEvents, '\\N{\\r}');
