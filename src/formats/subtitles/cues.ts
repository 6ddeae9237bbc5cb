import { placeAt } from '../../core/errors.ts';
import { formatCount } from '../../core/numbers.ts';
import { pastCount, tooMany } from '../kit/input.ts';
import type { Span } from '../kit/markup/pieces.ts';
import type { Skeleton } from '../kit/markup/skeleton.ts';

export interface Cue {
  /** In seconds. */
  readonly from: number;
  readonly to: number;
  readonly lines: Span[];
}

/** What no screen could show. */
const MAX_CUE_LENGTH = 100_000;
/** Each is held as an object of its own. */
const MAX_LINES_AND_TAGS = 1_500_000;

export const TIME = /(?:(\d{1,4}):)?(\d{1,2}):(\d{1,2})(?:[.,:](\d{1,6}))?/.source;
const TIMING = new RegExp(`^\\s*-?${TIME}\\s*-->\\s*-?${TIME}(?:\\s|$)`);
/** A timing with a slip in it. Taken for text, it would silently join two cues. */
const FAULTY_TIMING = /^\s*[\d:]{3}[\d:.,\s]*-{1,3}\s?>/;
const LINE_AND_NEXT = /([^\r\n]*)(?:\r{0,2}\n|\r|$)(?=([^\r\n]*))/g;
const VTT_BLOCK = /^(?:WEBVTT|NOTE|STYLE|REGION)(?:\s|$)/;

/** The cues of SubRip or WebVTT. As players do, it takes cues that lack a number or the blank line before them. */
export function readCues(skeleton: Skeleton, vtt: boolean): Cue[] {
  checkLinesAndTags(skeleton, /\r?\n|[\r<{&]/g);
  const cues: Cue[] = [];
  let inCue = false;
  let inBlock = false;
  let opensBlock = true;
  for (const { index: start, 1: text = '', 2: next = '' } of skeleton.source.matchAll(LINE_AND_NEXT)) {
    const timing = TIMING.exec(text);
    if (timing) {
      cues.push({ from: seconds(timing.slice(1, 5)), to: seconds(timing.slice(5)), lines: [] });
      [inCue, inBlock] = [true, false];
    } else if (text.trim() === '') inBlock = false;
    else if (inBlock || (vtt && opensBlock && VTT_BLOCK.test(text))) [inCue, inBlock] = [false, true];
    else if (FAULTY_TIMING.test(text) || (opensBlock && /\d\s*-->/.test(text) && /^\s*\d/.test(text))) {
      const example = vtt ? '00:01:02.500 --> 00:01:04.000' : '00:01:02,500 --> 00:01:04,000';
      skeleton.refuse(start, `this is not a valid timing. Write it like ${example}.`, { code: 'syntax-error' });
    } else if (inCue && !namesCue(text, next, opensBlock && vtt)) {
      addLine(skeleton, cues.at(-1) as Cue, { start, end: start + text.length });
    }
    opensBlock = text.trim() === '';
  }
  const first = /\S.*/.exec(skeleton.source);
  if (cues.length === 0 && first && !(vtt && VTT_BLOCK.test(first[0]))) {
    skeleton.refuse(first.index, 'it holds no timed cue. Check that it is a subtitle file.', {
      code: 'wrong-format',
      hint: {
        option: 'format',
        text: 'If it is not, name its format with {option}.',
        otherwise: 'If it is not, give it the extension of its real format.',
      },
    });
  }
  return cues;
}

/** `starts` is a global pattern that matches once for each line and each tag. */
export function checkLinesAndTags({ file, source }: Skeleton, starts: RegExp): void {
  const excess = pastCount(source, starts, MAX_LINES_AND_TAGS);
  if (excess) throw tooMany(placeAt(file, source, excess), MAX_LINES_AND_TAGS, 'lines and tags');
}

export function addLine(skeleton: Skeleton, { lines }: Cue, line: Span): void {
  const { start } = lines[0] ?? line;
  if (line.end - start > MAX_CUE_LENGTH) {
    skeleton.refuse(start, `this cue is longer than ${formatCount(MAX_CUE_LENGTH)} characters. Divide it into cues.`, {
      code: 'file-too-large',
    });
  }
  lines.push(line);
}

function namesCue(text: string, next: string, mayBeAnyName: boolean): boolean {
  return (mayBeAnyName || /^\s*\d+\s*$/.test(text)) && TIMING.test(next);
}

/** Takes the hours, minutes, seconds and fraction of a time, as written. */
export function seconds([hours = '0', minutes, whole, fraction = '0']: readonly (string | undefined)[]): number {
  return Number(hours) * 3600 + Number(minutes) * 60 + Number(`${whole}.${fraction}`);
}
