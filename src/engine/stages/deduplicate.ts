import { signature } from '../../core/segment.ts';
import { distinctionOf, type Unit } from '../unit.ts';

/**
 * Returns the units that need a translation of their own. Each of the others joins the equal unit that is still
 * unfinished, in this window or an earlier one. Once that is finished, the translation memory serves its duplicates.
 */
export function deduplicate(units: readonly Unit[]): Unit[] {
  const distinct: Unit[] = [];
  for (const unit of units) {
    const { unfinished, failures } = unit.route;
    const key = keyOf(unit);
    const first = unfinished.get(key);
    if (first) {
      first.duplicates ??= [];
      first.duplicates.push(unit);
    } else {
      unit.failure = failures.get(key);
      unfinished.set(key, unit);
      distinct.push(unit);
    }
  }
  return distinct;
}

/** Gives finished units' results to their duplicates, and returns them all. */
export function withDuplicates(units: readonly Unit[]): Unit[] {
  const all = [...units];
  for (const unit of units) {
    const { route, content, target, failure, warnings, provider } = unit;
    route.unfinished.delete(keyOf(unit));
    if (failure && failure !== route.failure) route.failures.set(keyOf(unit), failure);
    const origin = unit.origin === 'provider' ? 'memory' : unit.origin;
    for (const duplicate of unit.duplicates ?? []) {
      all.push(Object.assign(duplicate, { content, target, failure, warnings, provider, origin }));
    }
    unit.duplicates = undefined;
  }
  return all;
}

/** Equal texts with different hints are translated separately if the provider reads hints, or a person has corrected one. */
function keyOf({ text, route, correction }: Unit): string {
  if (correction) return `${text.hash} corrected ${signature(correction.target)}`;
  return route.readsHints ? text.hash + distinctionOf(text) : text.hash;
}
