import type { JSX } from 'preact';
import { dollars } from '../lib/format.ts';

export type Figure = readonly [name: string, value: string, note: string];

export function costFigure(cost: number | null): Figure {
  if (cost === null) return ['Cost', 'Unknown', 'no price is set'];
  return cost === 0 ? ['Cost', 'Free', 'nothing is billed'] : ['Cost', dollars(cost), 'an estimate'];
}

export function Figures({ figures }: { figures: readonly Figure[] }): JSX.Element {
  return (
    <dl class="figures">
      {figures.map(([name, value, note]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd class="figure">{value}</dd>
          <dd class="muted">{note}</dd>
        </div>
      ))}
    </dl>
  );
}
