import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useAction } from '../lib/action.ts';
import { download, get, type UsageDay } from '../lib/api.ts';
import { compact, count, dollars, languageName } from '../lib/format.ts';
import { useLoad } from '../lib/load.ts';
import { ActionButton } from '../parts/action-button.tsx';
import { type Choice, Select } from '../parts/fields.tsx';
import { Page } from '../parts/page.tsx';
import { Scroller } from '../parts/scroller.tsx';
import { Empty, Loaded, Problem } from '../parts/states.tsx';
import { Chart, exactTotal, type Measure, type Series, total } from './chart.tsx';

const whole = (amount: number): string => compact(Math.round(amount));

const MEASURES: readonly Measure[] = [
  { name: 'characters', title: 'Characters bought', full: count, short: whole },
  { name: 'cost', title: 'Estimated cost', full: dollars, short: dollars },
  { name: 'reused', title: 'Characters from the memory', full: count, short: whole },
  { name: 'throttled', title: 'Throttled requests', full: count, short: whole },
];
const PERIODS: readonly Choice[] = ['7', '30', '90', '365'].map((days) => [days, `The last ${days} days`]);
const GROUPS: readonly Choice[] = [
  ['provider', 'Provider'],
  ['language', 'Language'],
];
/** As many as the style sheet has colours. */
const MOST_SERIES = 6;
const DAY_MS = 86_400_000;

export function UsagePage(): JSX.Element {
  const [period, setPeriod] = useState('30');
  const [group, setGroup] = useState('provider');
  const loading = useLoad(period, (signal) => get<{ usage: UsageDay[] }>(`api/usage?days=${period}`, signal));
  const exporting = useAction();
  const days = Array.from({ length: Number(period) }, (_, ago) =>
    new Date(Date.now() - ago * DAY_MS).toISOString().slice(0, 10),
  ).reverse();
  const actions = (
    <>
      <Select label="Period" choices={PERIODS} value={period} onChoose={setPeriod} />
      <Select label="By" choices={GROUPS} value={group} onChoose={setGroup} />
      <ActionButton action={exporting} work={() => download(`api/usage/export?days=${period}`)}>
        Export as CSV
      </ActionButton>
    </>
  );
  return (
    <Page title="Usage" lead="What this project bought and saved, by day in UTC." actions={actions}>
      <Problem error={exporting.error} />
      <Loaded from={loading} what="the usage">
        {({ usage }) =>
          usage.length === 0 ? (
            <Empty title="Nothing in this period">
              <a href="#/">Translate something</a>, or pick a longer period.
            </Empty>
          ) : (
            <Figures days={days} series={seriesOf(usage, group)} />
          )
        }
      </Loaded>
    </Page>
  );
}

function seriesOf(usage: readonly UsageDay[], group: string): Series[] {
  const labelOf = ({ provider, language }: UsageDay): string => {
    if (group === 'provider') return provider === 'approved' ? 'corrections' : provider;
    return language ? languageName(language) : 'No language';
  };
  const all = [...new Set(usage.map(labelOf))].map((label) => ({
    label,
    rows: usage.filter((row) => labelOf(row) === label),
  }));
  const weight = ({ rows }: Series): number => total(rows, 'characters') + total(rows, 'reused');
  return all.sort((a, b) => weight(b) - weight(a));
}

/** The charts have few colours, so the smallest series share the last. The table lists each by itself. */
function charted(all: readonly Series[]): readonly Series[] {
  if (all.length <= MOST_SERIES) return all;
  return [
    ...all.slice(0, MOST_SERIES - 1),
    { label: 'Others', rows: all.slice(MOST_SERIES - 1).flatMap(({ rows }) => rows) },
  ];
}

function Figures({ days, series }: { days: readonly string[]; series: readonly Series[] }): JSX.Element {
  return (
    <div class="stack">
      <div class="charts">
        {MEASURES.map((measure) => (
          <Chart key={measure.name} measure={measure} days={days} series={charted(series)} />
        ))}
      </div>
      <Scroller label="Totals">
        <table class="totals">
          <thead>
            <tr>
              <td />
              {['Bought', 'Cost', 'Memory', 'Throttled'].map((title) => (
                <th key={title}>{title}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {series.map(({ label, rows }, at) => (
              <tr key={label}>
                <th scope="row">
                  <i class={`swatch series-${Math.min(at, MOST_SERIES - 1)}`} />
                  {label}
                </th>
                {MEASURES.map((measure) => (
                  <td key={measure.name}>{exactTotal(rows, measure)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
    </div>
  );
}
