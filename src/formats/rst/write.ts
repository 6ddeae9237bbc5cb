import type { CodePiece, Piece } from '../kit/markup/pieces.ts';
import type { Writer } from '../kit/markup/skeleton.ts';
import { AFTER_MARKUP, BEFORE_MARKUP } from './inline.ts';
import type { Names } from './names.ts';

/** A pair that is being written. */
interface OpenPair {
  readonly open: CodePiece;
  readonly close: CodePiece;
  isWritten: boolean;
}

/** An escaped space, which shows as nothing and lets markup stand beside a letter. */
const JOINT = '\\ ';
const IN_TEXT = new RegExp(
  String.raw`\\|(?<=^|${BEFORE_MARKUP.source})(?:[*\x60|]{2,}|[*\x60|](?!\s))|(?<=[\p{L}\p{N}\]\x60|])_+(?=$|${AFTER_MARKUP.source})`,
  'gu',
);
/** What would make a list, a field, a directive, a table or an underline of a line. */
const BLOCK_START =
  /^([ \t]*)(?=(?:[-+*•‣⁃|]|\(?(?:\d+|[A-Za-z#]|[IVXLCDMivxlcdm]+)[.)]|\.\.|__|>>>|:[^:`\r\n][^`\r\n]*:)(?:\s|$)|--|—|[-+/]\w\S*(?: \S+)?(?: {2}|$)|([!-/:-@[\]-`{-~])(?:\2| )*$|\+-)/gm;

const backslashed = (signs: string): string => signs.replace(/./g, '\\$&');

/** Writes a text so that it stays one paragraph with the same markup. In a `term`, a spaced colon is syntax too. */
export function rstWriter(names: Names, place?: 'term'): Writer {
  return (parts, passage, copy, language) => {
    const closes = closesByOpen(passage.pieces);
    const pairs: OpenPair[] = [];
    let output = '';
    let endsInMarkup = false;
    let words = '';

    function add(written: string, isMarkup: boolean): void {
      if (!written) return;
      const startsFreely = !isMarkup || !output || /^\s/.test(written) || BEFORE_MARKUP.test(output.slice(-1));
      const endsFreely = !endsInMarkup || AFTER_MARKUP.test(written.charAt(0));
      output += (startsFreely && endsFreely ? '' : JOINT) + written;
      endsInMarkup = isMarkup;
    }

    function closingOf({ close }: OpenPair, text: string): string {
      const written = close.rewritten ?? copy(close);
      const isAnonymous = close.name === 'named link' && !names.claimLink(text, written.trim(), language);
      return isAnonymous ? `${written}_` : written;
    }

    /** Markup cannot nest, so it ends before each code inside it. Emphasis starts again after that, and a link does not. */
    function flush(): void {
      const pair = pairs.at(-1);
      const text = words.trim();
      if (!pair || !text || (pair.isWritten && pair.open.name !== 'emphasis'))
        add(words.replace(IN_TEXT, backslashed), false);
      else {
        add(words.slice(0, words.indexOf(text)), false);
        const inner = text.replace(pair.open.name === 'emphasis' ? /[\\*]/g : /[\\`<]/g, backslashed);
        add((pair.open.rewritten ?? copy(pair.open)) + inner + closingOf(pair, text), true);
        add(words.slice(words.indexOf(text) + text.length), false);
        pair.isWritten = true;
      }
      words = '';
    }

    for (const part of parts) {
      if (typeof part === 'string' || part.kind === 'wrap') {
        words += typeof part === 'string' ? part.replaceAll('\t', ' ') : copy(part);
        continue;
      }
      flush();
      if (part.kind === 'open') pairs.push({ open: part, close: closes.get(part) as CodePiece, isWritten: false });
      else if (part.kind !== 'close') add(copy(part), true);
      else {
        const { open, isWritten } = pairs.pop() as OpenPair;
        // A link that was left with no words keeps its own.
        if (!isWritten && open.name !== 'emphasis') add(copy({ start: open.start, end: part.end }), true);
      }
    }
    flush();
    const written = output.trim().replace(BLOCK_START, '$1\\').replace(/::$/, ':\\:');
    return place === 'term' ? written.replaceAll(' : ', ' \\: ') : written;
  };
}

function closesByOpen(pieces: readonly Piece[]): Map<Piece, Piece | undefined> {
  const closes = pieces.filter(({ kind }) => kind === 'close');
  return new Map(pieces.filter(({ kind }) => kind === 'open').map((open, at) => [open, closes[at]]));
}
