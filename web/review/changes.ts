import type { ReviewedSegment } from '../lib/api.ts';
import { moment } from '../lib/format.ts';

const VERBS = { edited: 'Edited', approved: 'Approved', withdrawn: 'Withdrawn' };

/** Who changed a segment, and when. */
export function changeText({ kind, author = 'the operator', time }: ReviewedSegment['changes'][number]): string {
  return `${VERBS[kind]} by ${author}, ${moment(time)}`;
}
