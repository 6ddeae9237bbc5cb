/** Each unit is used from two of it on, so that rounding up never adds more than half. */
const UNITS = [
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
] as const;

/** A wait in words, rounded up: "45 seconds", "25 hours". */
export function formatWait(ms: number): string {
  const [unit, length] = UNITS.find(([, length]) => ms >= 2 * length) ?? ['second', 1000];
  return counted(Math.max(1, Math.ceil(ms / length)), unit);
}

/** A quota's window in words, exactly: "1 day", "90 minutes". */
export function formatWindow(ms: number): string {
  const [unit, length] = UNITS.find(([, length]) => ms % length === 0) ?? ['second', 1000];
  return counted(ms / length, unit);
}

function counted(count: number, unit: string): string {
  return `${count} ${unit}${count === 1 ? '' : 's'}`;
}
