import { InputError } from '../../core/errors.ts';
import { isCode } from '../../core/segment.ts';
import type { Failure } from '../../engine/report.ts';
import type { PhraseCorrection } from '../../memory/corrections.ts';
import { checkedTranslation } from '../../memory/typed-codes.ts';
import { parseReference } from './reference.ts';
import type { ReturnedUnit } from './unit.ts';

/** What a translator did with the units of an export. */
export interface Decisions {
  /** Those that were changed or marked as approved. */
  readonly approved: PhraseCorrection[];
  /** Approved ones whose translation was emptied. */
  readonly withdrawn: PhraseCorrection[];
  readonly refused: Failure[];
  unchanged: number;
}

/** Sorts returned units by comparing each with its reference. `file` names the returned file in an error. */
export function decisionsOf(units: readonly ReturnedUnit[], file: string): Decisions {
  if (!units.some(({ reference }) => parseReference(reference))) {
    const reason =
      'it holds no unit that Wordferry exported. To add its translations anyway, import it into the translation memory.';
    throw new InputError({ file }, reason, { code: 'not-an-export' });
  }
  const decisions: Decisions = { approved: [], withdrawn: [], refused: [], unchanged: 0 };
  for (const unit of units) {
    const decision = decide(unit);
    if (!decision) decisions.unchanged++;
    else if ('reason' in decision) decisions.refused.push(decision);
    else decisions[decision.target.length > 0 ? 'approved' : 'withdrawn'].push(decision);
  }
  return decisions;
}

/** Undefined if the translator left it alone. A correction with no target is a withdrawal. */
function decide(unit: ReturnedUnit): PhraseCorrection | Failure | undefined {
  const { file, from, to, name, source, labels } = unit;
  const refusal = (code: string, reason: string): Failure => ({
    file,
    id: name,
    language: to || undefined,
    code,
    reason,
  });
  const reference = parseReference(unit.reference);
  if (unit.fault || !reference || !to) {
    const fault = unit.fault ?? (reference ? 'it names no target language' : 'its id is not the one that was exported');
    return refusal('damaged-unit', `It cannot be read, since ${fault}. Mend it, and import it again.`);
  }
  const isNewlyApproved = unit.mark === 'approved' && !reference.wasApproved;
  const isEmpty = !unit.target.some((inline) => isCode(inline) || inline.trim());
  // Tools fill an empty target with a copy of the source.
  const isCopy = reference.hasTarget([]) && reference.hasSource(unit.target);
  if (isEmpty ? !reference.wasApproved : !isNewlyApproved && (isCopy || reference.hasTarget(unit.target)))
    return undefined;
  if (!reference.hasSource(source)) {
    return refusal('damaged-unit', 'Its source was edited after the export. Undo that, and import it again.');
  }
  const target = isEmpty ? [] : checkedTranslation(source, unit.target, labels);
  if (typeof target === 'string') {
    return refusal('damaged-codes', `Its translation cannot be used: ${target}. Mend its tags, and import it again.`);
  }
  return { from, to, source, target, file, key: name, name: reference.isKeyed ? name : undefined };
}
