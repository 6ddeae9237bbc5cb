import type { Diagnostic } from '../../core/diagnostics.ts';
import { UsageError } from '../../core/errors.ts';
import type { Content, Segment } from '../../core/segment.ts';
import { keyFilter } from '../../formats/locale/key-filter.ts';
import { codePointsOf } from '../../providers/kit/measure.ts';
import type { JobDefaults } from '../types.ts';

/** Android's and Flutter's custom: `[CHAR LIMIT=20]`. */
const CHAR_LIMIT = /\bCHAR[ _-]LIMITS?\s*[=:]\s*(\d+)/i;
/** As people write it. It must be a clause of its own, since a note may also speak of a limit on what users type. */
const STATED_LIMIT =
  /(?:^|[\n.;,([]) ?(?:(?:max(?:imum|\.)?[ _-]?(?:length|characters|chars)|character limit)\s?(?:[=:]|is)?\s?(\d+)(?: char\w*)?|max(?:imum|\.)?:? (\d+) char\w*)(?=$|[\n.;,)\]])/i;

function limitIn(note: string): number {
  const [, named, counted] = CHAR_LIMIT.exec(note) ?? STATED_LIMIT.exec(note) ?? [];
  return Number(named ?? counted);
}

/** Gives the most characters that a segment's translation may have: the least that its file, its note or the setting says. */
export function lengthLimits(setting: JobDefaults['maxLength']): (segment: Segment) => number | undefined {
  const stated = typeof setting === 'number' ? { '*': setting } : setting;
  const rules = Object.entries(stated ?? {}).map(([pattern, limit]) => {
    if (!Number.isInteger(limit) || limit < 1) {
      const hint = { option: 'maxLength', text: 'Give {option} a whole number of characters.' };
      throw new UsageError(`"${limit}" is not a length limit.`, { hint });
    }
    return { limit, matches: pattern === '*' ? () => true : keyFilter({ includeKeys: [pattern] }) };
  });
  return ({ id, note, maxLength }) => {
    if (!note && rules.length === 0) return maxLength;
    const limits = [maxLength, limitIn(note ?? ''), ...rules.map(({ limit, matches }) => matches(id) && limit)];
    const least = Math.min(...limits.map((limit) => limit || Number.POSITIVE_INFINITY));
    return Number.isFinite(least) ? least : undefined;
  };
}

/** Placeholders and tags do not count. */
export function checkLengthLimit(content: Content, limit: number | undefined): Diagnostic | undefined {
  const length = limit === undefined ? 0 : codePointsOf({ content });
  if (limit === undefined || length <= limit) return undefined;
  return { code: 'over-length-limit', message: `The translation has ${length} characters, and its limit is ${limit}.` };
}
