import type { Format } from '../format.ts';
import { htmlEscaper } from '../html/text.ts';
import { decodeOptions, readText } from '../kit/decode.ts';
import { checkSize } from '../kit/input.ts';
import { Spelling } from '../kit/markup/passage.ts';
import { MAX_MARKUP_BYTES, Skeleton } from '../kit/markup/skeleton.ts';
import { readCues } from './cues.ts';
import { linesOf } from './lines.ts';
import { addSentence, type Escaping } from './rewrite.ts';
import { sentencesOf } from './sentences.ts';

function format(vtt: boolean): Format {
  return {
    async read(input, context) {
      checkSize(input, MAX_MARKUP_BYTES);
      const skeleton = new Skeleton(input.name, await readText(input, decodeOptions(context)));
      const lines = readCues(skeleton, vtt).flatMap((cue) => linesOf(skeleton.source, cue, vtt));
      const escaping: Escaping = {
        textOf: ({ pieces }) => (vtt ? htmlEscaper(new Spelling(pieces, skeleton.source)) : escapeSubRip),
        line: (written) => written.replaceAll('-->', vtt ? '--&gt;' : '→'),
      };
      for (const sentence of sentencesOf(lines)) addSentence(skeleton, sentence, escaping);
      const [start, end] = LANGUAGE_HEADER.exec(skeleton.source)?.indices?.[1] ?? [];
      if (start && end) skeleton.addRewrite({ start, end, text: ({ target }) => target });
      return skeleton.document();
    },
  };
}

export const srtFormat = format(false);
export const vttFormat = format(true);

const LANGUAGE_HEADER = /^WEBVTT.*(?:\r?\n(?!.*-->).+){0,20}?\r?\nLanguage:[ \t]*([\w-]+)/d;

/** SubRip has no escapes, so what players would take for a tag gives way to a character that looks like it. */
function escapeSubRip(text: string): string {
  return text
    .replace(/<(?=\/?[A-Za-z])/g, '‹')
    .replace(/\{(?=\\|[A-Za-z]:)/g, '｛')
    .replace(/\\(?=[Nnh])/g, '＼');
}
