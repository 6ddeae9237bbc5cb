import { formatWait } from '../../core/duration.ts';
import type { Progress } from '../../engine/types.ts';

const REPEAT_MS = 60_000;

/** Says why a job stands still, once for each cause and then once a minute, for a log that shows no progress bar. */
export function delayNotes(say: (line: string) => void, now = Date.now): (progress: Progress) => void {
  const saidAt = new Map<string, number>();
  return ({ delay, fraction }) => {
    if (!delay || now() - (saidAt.get(delay.code) ?? Number.NEGATIVE_INFINITY) < REPEAT_MS) return;
    saidAt.set(delay.code, now());
    say(`waiting for ${formatWait(now() - delay.since)}, at ${Math.floor(fraction * 100)}%: ${delay.message}`);
  };
}
