import type { JSX } from 'preact';
import type { Review } from '../lib/api.ts';
import { count } from '../lib/format.ts';
import { type Choice, Input, Select } from '../parts/fields.tsx';
import type { View } from './view.ts';

interface FiltersProps {
  readonly view: View;
  readonly review: Review | undefined;
  onChange(change: View): void;
}

const ORDERS: readonly Choice[] = [
  ['', 'Problems first'],
  ['reading', 'As in the file'],
];

export function Filters({ view, review, onChange }: FiltersProps): JSX.Element {
  const { search = '', state = '', warning = '', order = '' } = view;
  const { total = 0, changed, states, warnings = {} } = review ?? {};
  const choice = (value: string, label: string, amount = 0): Choice => [
    value,
    review ? `${label} (${count(amount)})` : label,
  ];
  const stateChoices = [
    choice('', 'All', total),
    choice('unreviewed', 'Not approved', total - (states?.approved ?? 0)),
    choice('failed', 'Failed', states?.failed),
    choice('flagged', 'Flagged', states?.flagged),
    choice('approved', 'Approved', states?.approved),
    choice('changed', 'Changed in this job', changed),
  ];
  // The chosen warning stays on offer when its last segment is mended.
  const codes = [...new Set([...Object.keys(warnings), warning])].filter(Boolean).sort();
  const warningChoices = codes.map((code) => choice(code, nameOf(code), warnings[code]));
  return (
    <search class="filters">
      <Input type="search" label="Search the segments" value={search} onType={(typed) => onChange({ search: typed })} />
      <Select label="State" choices={stateChoices} value={state} onChoose={(chosen) => onChange({ state: chosen })} />
      <Select
        label="Warning"
        choices={[['', 'Any or none'], ...warningChoices]}
        value={warning}
        onChoose={(chosen) => onChange({ warning: chosen })}
      />
      <Select label="Order" choices={ORDERS} value={order} onChoose={(chosen) => onChange({ order: chosen })} />
    </search>
  );
}

/** A warning's code is its name, with hyphens. */
function nameOf(code: string): string {
  return code.charAt(0).toUpperCase() + code.slice(1).replaceAll('-', ' ');
}
