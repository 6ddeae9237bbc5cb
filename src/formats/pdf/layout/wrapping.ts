import { centreOf, inflate, union, widthOf } from '../geometry.ts';
import { lastOf, type Some } from '../lists.ts';
import type { Context } from './context.ts';
import { areLabels } from './forms.ts';
import { type Line, UNSPACED } from './lines.ts';
import { isListing } from './listings.ts';
import { firstWord, markerKind } from './markers.ts';

export const SENTENCE_END = /[.!?:。！？：؟।]["”’')\]」\uFFFC\d]{0,3}$/u;
export const LOWERCASE_START = /^[("“‘]?\p{Ll}/u;
/** A comma, a hyphen or a short word such as "of" calls for more. */
const OPEN_END = /(?:[,&/、，]|[\p{L}\d][-‐–]|(?:^| )(?:\p{Ll}{1,3}|with|from|that))$/u;
const CASELESS_START = /^[^\p{L}]?\p{Lo}/u;
/** Lines spaced wider than this are one paragraph only in double-spaced prose. */
const LOOSE_LEADING = 1.75;

/** The break between two lines, with the paragraph so far and the lines around. */
interface Joint {
  readonly previous: Line;
  readonly line: Line;
  readonly paragraph: Some<Line>;
  readonly nearby: readonly Line[];
}

/** What a break shows of its cause. */
interface Signs extends Joint {
  /** The width that the line before would need to hold the next word too. */
  readonly needed: number;
  /** The next word would not have fitted: in the column, and in the table's cell. */
  readonly isFull: boolean;
  readonly fillsCell: boolean;
  readonly isEnded: boolean;
  readonly isOpen: boolean;
  readonly isProse: boolean;
  /** The words in the shortest cells beside the two lines: none for rows of numbers, infinite outside a table. */
  readonly rowWords: number;
}

const SHORT_CELL_WORDS = 3;

/** Whether the break before a line was made by wrapping, and not by the author. */
export function continues(joint: Joint, context: Context): boolean {
  const { previous, line, nearby } = joint;
  if (previous.leader.length > 0 || isListing(previous) || isListing(line) || !hasParagraphSpacing(joint)) return false;
  const signs = signsOf(joint, context);
  const { isFull, isEnded, isOpen, isProse } = signs;
  if (startsItem(signs) || (!readsOn(signs) && areLabels(previous, line, context))) return false;
  if (previous.words === 0 || line.words === 0) {
    const isFlush = Math.abs(line.left - union(nearby).left) < line.size;
    return isFull && !isEnded && isProse && isFlush && Math.max(previous.words, line.words) > 4;
  }
  const mayEndInAbbreviation = isFull && previous.text.endsWith('.');
  if (LOWERCASE_START.test(line.text) && (!isEnded || mayEndInAbbreviation)) return runsOnInLowerCase(signs);
  if (changesLook(previous, line) && !(isOpen && isFull)) return false;
  if (!isEnded) return runsOnInOtherCase(signs, context);
  return isFull && !isIndented(joint) && (isProse || (previous.words > 7 && reachesLimit(signs, context)));
}

function signsOf(joint: Joint, context: Context): Signs {
  const { previous, line, nearby } = joint;
  const word = UNSPACED.test(line.letters[0].text) ? [line.letters[0]] : firstWord(line.letters);
  const needed = widthOf(previous) + widthOf(union(word)) + 0.6 * line.size;
  const column = union(nearby);
  const indent = isCentred(previous, line) || previous.isRightToLeft ? 0 : previous.left - column.left;
  const cell = context.dividers.cellOf(previous);
  return {
    ...joint,
    needed,
    isFull: indent + needed > widthOf(column) - line.size,
    fillsCell: cell !== undefined && needed > cell.right - cell.left - 1.2 * line.size,
    isEnded: SENTENCE_END.test(previous.text),
    isOpen: OPEN_END.test(previous.text),
    isProse: isFlowing(nearby),
    rowWords: Math.max(fewestWordsBeside(previous, context), fewestWordsBeside(line, context)),
  };
}

/** Prose may have a table or figures beside it, so words that plainly go on outweigh the signs of a form. */
function readsOn({ previous, line, isFull, isOpen, isProse }: Signs): boolean {
  if (LOWERCASE_START.test(line.text)) return previous.words > 5;
  return isFull && isProse && (isOpen || CASELESS_START.test(line.text));
}

function startsItem(signs: Signs): boolean {
  const marker = markerKind(firstWord(signs.line.letters));
  const endsItem = signs.isEnded || /;( \p{L}+)?$/u.test(signs.previous.text);
  const isInSentence = signs.isFull && signs.isProse && !endsItem && !markerAbove(signs);
  return marker === 'sure' || (marker === 'likely' && !isInSentence);
}

function runsOnInLowerCase({ previous, nearby, isFull, fillsCell, isOpen, isProse, rowWords }: Signs): boolean {
  if (fillsCell) return true;
  if (rowWords === 0 ? !/[-,]$/.test(previous.text) : rowWords < SHORT_CELL_WORDS && !isOpen) return false;
  if (isFull) return previous.words > 1 || isOpen;
  // Prose can be narrower for a few lines, beside a picture.
  return previous.words > 3 && (isOpen || isProse) && widthOf(previous) > 0.4 * widthOf(union(nearby));
}

/** The longest line of a list or an address looks full too, so a capital or a number needs more to speak for it. */
function runsOnInOtherCase(signs: Signs, context: Context): boolean {
  const { previous, line, isFull, fillsCell, isOpen, isProse, rowWords } = signs;
  if ((fillsCell && rowWords > 0) || (isFull && isOpen)) return true;
  if (!isFull || rowWords < SHORT_CELL_WORDS) return false;
  const isHeading = line.size > 1.2 * context.bodySize;
  const leastWords = CASELESS_START.test(line.text) ? 4 : /^\d/.test(line.text) && !isProse ? 8 : 3;
  return isHeading || (previous.words >= leastWords && (isProse || reachesLimit(signs, context)));
}

function hasParagraphSpacing({ previous, line, paragraph, nearby }: Joint): boolean {
  const leading = line.baseline - previous.baseline;
  const gaps = nearby.slice(1).map(({ baseline }, at) => baseline - (nearby[at]?.baseline ?? 0));
  const own = paragraph.length > 1 ? (previous.baseline - paragraph[0].baseline) / (paragraph.length - 1) : undefined;
  if (leading > (own ?? Math.min(...gaps)) + (own || !LOWERCASE_START.test(line.text) ? 0.22 : 0.45) * line.size)
    return false;
  return leading < LOOSE_LEADING * line.size || (previous.words > 5 && isFlowing(nearby));
}

/** Whether some long line here breaks in the middle of a sentence, as lines of prose do. */
function isFlowing(lines: readonly Line[]): boolean {
  const width = widthOf(union(lines));
  return lines.some((line, at) => {
    const next = lines[at + 1];
    if (!next || line.words < 3 || SENTENCE_END.test(line.text) || widthOf(line) < 0.6 * width) return false;
    return (
      LOWERCASE_START.test(next.text) ||
      (CASELESS_START.test(next.text) && widthOf(line) > Math.max(12 * line.size, width - 2 * line.size))
    );
  });
}

function markerAbove({ line, paragraph: [first] }: Joint): boolean {
  return markerKind(firstWord(first.letters)) !== undefined && Math.abs(first.left - line.left) < 0.6 * line.size;
}

function isCentred(a: Line, b: Line): boolean {
  return Math.abs(centreOf(a) - centreOf(b)) < 0.3 * a.size && Math.abs(a.left - b.left) > 0.3 * a.size;
}

/** A paragraph's first line may differ from the rest either way. After that, a change starts a new one. */
function isIndented({ previous, line, paragraph }: Joint): boolean {
  const step = line.isRightToLeft ? previous.right - line.right : line.left - previous.left;
  if (isCentred(previous, line) || Math.abs(step) < 0.6 * line.size) return false;
  return paragraph.length > 1 || (step > 0 && !markerKind(firstWord(previous.letters)));
}

/** As from a heading to its text. */
function changesLook(previous: Line, line: Line): boolean {
  const [last, first] = [lastOf(previous.letters).style, line.letters[0].style];
  const isPlain = ({ letters }: Line): boolean => letters.every(({ style }) => style.bold === letters[0].style.bold);
  if (last.bold !== first.bold) return isPlain(previous) || first.bold;
  if (last.paint.rgb !== first.paint.rgb && !last.link && !first.link) return true;
  return Math.abs(line.size - previous.size) > 0.06 * line.size;
}

/** A table's rows show in the numbers and short cells that are level with a line. */
function fewestWordsBeside(line: Line, { lines }: Context): number {
  const beside = lines.within({ ...line, left: -Infinity, right: Infinity }).filter((other) => {
    const isLevel = other !== line && Math.abs(other.baseline - line.baseline) < 0.25 * line.size;
    return isLevel && line.words < 7 && !/[.!?]$/.test(other.text);
  });
  return Math.min(...beside.map(({ words }) => words));
}

/** Whether the next word would have run into the margin, or into the next column. */
function reachesLimit({ previous: line, needed }: Signs, { lines, page, extent }: Context): boolean {
  if (line.isRightToLeft)
    return (
      line.right - needed <
      Math.max(page.left + page.right - extent.right, Math.min(extent.left, page.left + 0.2 * widthOf(page)))
    );
  const beside = lines
    .within({ ...inflate(line, 0, line.size), left: line.right, right: Infinity })
    .filter(({ left }) => left > line.right);
  const margin = Math.min(
    page.right - (extent.left - page.left),
    Math.max(extent.right, page.right - 0.2 * widthOf(page)),
  );
  const isCentredOnPage = Math.abs(centreOf(line) - centreOf(page)) < line.size;
  const start = isCentredOnPage ? extent.left : line.left;
  return start + needed > Math.min(margin, ...beside.map(({ left }) => left - 2 * line.size));
}
