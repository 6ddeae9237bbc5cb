import type { Format, ReadContext } from '../../format.ts';
import { decodeOptions, readText } from '../../kit/decode.ts';
import { checkSize } from '../../kit/input.ts';
import { type Piece, scan } from '../../kit/markup/pieces.ts';
import { MAX_MARKUP_BYTES, Skeleton } from '../../kit/markup/skeleton.ts';
import { type Line, lineOf } from '../lines.ts';
import { addSentence, type Escaping } from '../rewrite.ts';
import { sentencesOf } from '../sentences.ts';
import { type Event, readEvents } from './events.ts';

const MARKUP = new RegExp(
  [
    // What follows `\p1` is a drawing's commands, up to the tags that end it.
    /\{(?=[^{}]*\\p[1-9])(?![^{}]*\\p0)[^{}]*\}(?:[^{]|\{(?![^{}]*\\p0))*/,
    /\{\\(?<style>[ibus])(?<state>\d*)\}/,
    /\{[^{}]*\}|(?<=^(?:\{[^{}]*\}){0,4}\s{0,8})[-‐–—](?!\d)|[♪♫]/,
    /(?<gap>\\[nh])/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);
const KARAOKE = /\\(?:k[fot]?|K)\d/;
const LANGUAGE_HEADER = /^Language:[ \t]*(\S.*)$/dm;

/** The format has no escapes, so what a player would take for a tag gives way to a look-alike. */
const ESCAPING: Escaping = {
  textOf: () => (text) =>
    text
      .replaceAll('{', '｛')
      .replaceAll('}', '｝')
      .replace(/\\(?=[Nnh]|$)/g, '＼'),
};

/** Advanced SubStation Alpha, and the older SubStation Alpha. */
export const assFormat: Format = {
  async read(input, context) {
    checkSize(input, MAX_MARKUP_BYTES);
    const skeleton = new Skeleton(input.name, await readText(input, decodeOptions(context)));
    const lines = withoutKaraoke(readEvents(skeleton), skeleton, context).flatMap((event) =>
      linesOf(skeleton.source, event),
    );
    for (const sentence of sentencesOf(lines, looksAlike)) addSentence(skeleton, sentence, ESCAPING);
    const [start, end] = LANGUAGE_HEADER.exec(skeleton.source)?.indices?.[1] ?? [];
    if (start && end) skeleton.addRewrite({ start, end, text: ({ target }) => target });
    return skeleton.document();
  },
};

/** The times of single syllables cannot carry over into another language. */
function withoutKaraoke(events: readonly Event[], skeleton: Skeleton, context: ReadContext): Event[] {
  return events.filter(({ lines }) => {
    const timed = lines.find((line) => KARAOKE.test(skeleton.slice(line)));
    if (timed) {
      const message =
        'Its syllables are timed for karaoke, so it is not translated. Remove its \\k tags to translate it.';
      context.warn(message, `line ${skeleton.lineAt(timed.start)}`, { code: 'left-untranslated' });
    }
    return !timed;
  });
}

function linesOf(source: string, event: Event): Line[] {
  return event.lines.flatMap((whole) => {
    const pieces = scan(source, whole, MARKUP, ({ groups: { style, state, gap } = {} }, span): Piece => {
      if (style) return { kind: Number(state) > 0 ? 'open' : 'close', name: style, ...span };
      return { kind: gap ? 'break' : 'mark', ...span };
    });
    return lineOf(source, event, whole, pieces) ?? [];
  });
}

/** An override tag holds from its place to the end of its event, so no word may move past one. */
function looksAlike(last: Line, next: Line): boolean {
  if (last.cue === next.cue)
    return !`${last.tail}${next.lead}`.includes('{') && next.whole.start === last.whole.end + '\\N'.length;
  const isPlaced = /\\(?:pos|move|i?clip|org)\(/.test(last.lead);
  return (last.cue as Event).voice === (next.cue as Event).voice && last.lead === next.lead && !isPlaced;
}
