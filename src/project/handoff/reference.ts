// A unit's id tells how the unit was when it left. Tools keep ids, so an import needs no record of the export.
import { hash } from 'node:crypto';
import { type Content, compact, signature } from '../../core/segment.ts';
import { tidy } from '../../core/structure.ts';
import type { HandoffUnit } from './unit.ts';

const REFERENCE = /^wf\d+-([kp])([uma])-([\da-f]{8})-([\da-f]{8})$/;

export interface Reference {
  /** Whether the unit's name is a message's key, and not a place. */
  readonly isKeyed: boolean;
  readonly wasApproved: boolean;
  hasSource(content: Content): boolean;
  hasTarget(content: Content): boolean;
}

/** `number` makes it unique. It is a valid id in both versions of XLIFF. */
export function referenceOf({ name, state, source, target = [] }: HandoffUnit, number: number): string {
  return `wf${number}-${name === undefined ? 'p' : 'k'}${state[0]}-${checksumOf(source)}-${checksumOf(target)}`;
}

/** Undefined if it is not one of ours. */
export function parseReference(text: string): Reference | undefined {
  const [, naming, state, source, target] = REFERENCE.exec(text.trim()) ?? [];
  if (!naming) return undefined;
  return {
    isKeyed: naming === 'k',
    wasApproved: state === 'a',
    hasSource: (content) => checksumOf(content) === source,
    hasTarget: (content) => checksumOf(content) === target,
  };
}

/** Blind to what tools change unasked: runs of white space, and the form of accents. */
function checksumOf(content: Content): string {
  const plain = compact(content).map((inline) =>
    typeof inline === 'string' ? inline.replace(/[ \t\r\n]+/g, ' ').normalize() : inline,
  );
  return hash('sha1', signature(tidy(plain))).slice(0, 8);
}
