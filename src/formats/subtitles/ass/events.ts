import type { Skeleton } from '../../kit/markup/skeleton.ts';
import { addLine, type Cue, checkLinesAndTags, seconds, TIME } from '../cues.ts';

/** A `Dialogue` line. Its `lines` are the parts of its text between the line breaks. */
export interface Event extends Cue {
  /** Its layer, style and speaker. Words never move between events that differ in these. */
  readonly voice: string;
}

const USUAL_FIELDS = 'layer start end style name marginl marginr marginv effect text'.split(' ');
const LINE = /^[ \t]*(?:\[(?<section>.*)\]|(?<kind>Format|Dialogue)[ \t]*:(?<rest>.*))/gim;
const BREAK_OR_TAGS = /\{[^{}]*\}|\\N/g;
const WHOLE_TIME = new RegExp(`^\\s*-?${TIME}\\s*$`);

export function readEvents(skeleton: Skeleton): Event[] {
  checkLinesAndTags(skeleton, /\n|\{|\\[Nnh]/g);
  const events: Event[] = [];
  let names = USUAL_FIELDS;
  let section = '';
  let isScript = skeleton.source.trim() === '';
  for (const { index, 0: line, groups = {} } of skeleton.source.matchAll(LINE)) {
    const { kind, rest = '' } = groups;
    section = groups.section?.toLowerCase() ?? section;
    isScript ||= section === 'script info' || section === 'events';
    if (!kind || section !== 'events') continue;
    if (kind.toLowerCase() === 'format') {
      names = rest.split(',').map((name) => name.trim().toLowerCase());
      continue;
    }
    // The text is the last field, and the only one that may hold commas.
    const values = rest.split(',', names.length);
    const field = (name: string): string => values[names.indexOf(name)] ?? '';
    const [from, to] = [field('start'), field('end')].map((time) => WHOLE_TIME.exec(time));
    if (values.length < names.length || !from || !to) {
      const reason = `this Dialogue needs ${names.length} fields between commas, with times such as 0:01:02.50.`;
      skeleton.refuse(index, `${reason} Mend it there.`, { code: 'syntax-error' });
    }
    const voice = ['layer', 'style', 'name', 'actor', 'effect'].map(field).join();
    const event: Event = { from: seconds(from.slice(1)), to: seconds(to.slice(1)), voice, lines: [] };
    const text = rest.slice(values.slice(0, -1).join().length + 1);
    addLines(skeleton, event, text, index + line.length - text.length);
    events.push(event);
  }
  if (!isScript) {
    skeleton.refuse(0, 'it has neither [Script Info] nor [Events]. Check that it is an ASS or SSA file.', {
      code: 'wrong-format',
      hint: { option: 'format', text: 'If it is not, name its format with {option}.' },
    });
  }
  return events;
}

function addLines(skeleton: Skeleton, event: Event, text: string, offset: number): void {
  let start = offset;
  for (const { 0: found, index } of text.matchAll(BREAK_OR_TAGS)) {
    if (found.startsWith('{')) continue;
    addLine(skeleton, event, { start, end: offset + index });
    start = offset + index + found.length;
  }
  addLine(skeleton, event, { start, end: offset + text.length });
}
