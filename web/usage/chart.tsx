import type { JSX } from 'preact';
import type { UsageDay } from '../lib/api.ts';

export interface Measure {
  readonly name: 'characters' | 'cost' | 'reused' | 'throttled';
  readonly title: string;
  full(amount: number): string;
  short(amount: number): string;
}

export interface Series {
  readonly label: string;
  readonly rows: readonly UsageDay[];
}

export function total(rows: readonly UsageDay[], name: Measure['name']): number {
  return rows.reduce((sum, row) => sum + (row[name] ?? 0), 0);
}

/** A cost is missing from a row whose provider has no price, and must not pass for nothing. */
export function exactTotal(rows: readonly UsageDay[], { name, full }: Measure): string {
  const known = total(rows, name);
  if (rows.every((row) => row[name] !== null)) return full(known);
  return known > 0 ? `At least ${full(known)}` : 'Unknown';
}

function dateOf(day = ''): string {
  return new Date(day).toLocaleDateString('en', { month: 'short', day: 'numeric', timeZone: 'UTC' });
}

interface ChartProps {
  readonly measure: Measure;
  readonly days: readonly string[];
  readonly series: readonly Series[];
}

/** A bar for each day, stacked by series. */
export function Chart({ measure, days, series }: ChartProps): JSX.Element {
  const { name, title, full, short } = measure;
  const bars = days.map((day) => {
    const shares = series.map(({ label, rows }) => ({
      label,
      amount: total(
        rows.filter((row) => row.day === day),
        name,
      ),
    }));
    return { day, shares, amount: shares.reduce((sum, { amount }) => sum + amount, 0) };
  });
  const peak = bars.reduce((highest, bar) => (bar.amount > highest.amount ? bar : highest));
  const summary = peak.amount > 0 ? `Most on ${dateOf(peak.day)}: ${short(peak.amount)}` : 'None in this period';
  return (
    <figure class="card chart">
      <figcaption>
        <span class="muted">{title}</span>
        <span class="figure">
          {exactTotal(
            series.flatMap(({ rows }) => rows),
            measure,
          )}
        </span>
      </figcaption>
      <div class="bars" role="img" aria-label={`${title} by day. ${summary}`}>
        {bars.map(({ day, shares }) => (
          <span key={day}>
            {shares.map(
              ({ label, amount }, at) =>
                amount > 0 && (
                  <i
                    key={label}
                    class={`series-${at}`}
                    title={`${dateOf(day)}, ${label}: ${full(amount)}`}
                    style={{ height: `${(100 * amount) / peak.amount}%` }}
                  />
                ),
            )}
          </span>
        ))}
      </div>
      <div class="axis">
        <small>{dateOf(days[0])}</small>
        <small>{summary}</small>
        <small>{dateOf(days.at(-1))}</small>
      </div>
    </figure>
  );
}
