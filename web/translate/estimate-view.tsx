import type { JSX } from 'preact';
import type { Estimate, OrderEstimate } from '../lib/api.ts';
import { count, counted, duration, languageList, languageName, quotaLeft, size } from '../lib/format.ts';
import { explained } from '../lib/spelling.ts';
import { costFigure, type Figure, Figures } from '../parts/figures.tsx';
import { Remarks } from '../parts/remarks.tsx';
import { Problem } from '../parts/states.tsx';

const MOST_DRAWN = 120;

interface EstimateViewProps {
  readonly estimate: OrderEstimate;
  /** The labels of the format options that the view has fields for, so that a hint can name them. */
  readonly fields?: Readonly<Record<string, string>>;
}

export function EstimateView({ estimate, fields }: EstimateViewProps): JSX.Element {
  const { totals, characters, detected, glossary, downloads, balances, refusal } = estimate;
  const saved = totals.characters > 0 ? Math.round((100 * totals.reusedCharacters) / totals.characters) : 0;
  const languages = [...new Set(Object.values(detected))];
  const figures: Figure[] = [
    ['Characters', count(characters), `to send, in ${counted(totals.segments, 'segment')}`],
    ['Saved', `${saved}%`, `${count(totals.reusedCharacters)} repeated or remembered`],
    costFigure(estimate.cost),
    timeFigure(estimate),
  ];
  const notes = [
    languages.length > 0 && `Detected: ${languageList(languages)}.`,
    glossary && `${count(glossary.matched)} of the glossary’s ${counted(glossary.loaded, 'term')} found.`,
    ...downloads.map(
      ({ model, bytes }) => `The server first downloads ${model}${bytes ? `, about ${size(bytes)}` : ''}.`,
    ),
    ...balances.map((balance) => `Your key has ${quotaLeft(balance)}.`),
  ];
  const failures = estimate.failures.map((it) => ({ place: placeOf(it), text: explained(it.diagnostic, fields) }));
  const warnings = estimate.warnings.map((it) => ({ place: placeOf(it), text: explained(it.diagnostic, fields) }));
  return (
    <div class="stack estimate">
      <Figures figures={figures} />
      <Packing estimate={estimate} />
      {notes.map(
        (note) =>
          note && (
            <p key={note} class="muted">
              {note}
            </p>
          ),
      )}
      <Remarks kind="bad" label="Failures" remarks={failures} />
      <Remarks kind="warn" label="Warnings" remarks={warnings} />
      <Problem error={refusal ? new Error(refusal) : undefined} />
    </div>
  );
}

function timeFigure({ requests, seconds, measuredSeconds, downloads }: OrderEstimate): Figure {
  const download = downloads.length > 0 ? ', after the download' : '';
  if (requests === 0) return ['Time', 'No wait', 'nothing is sent'];
  const quota = seconds ?? 0;
  if (quota > (measuredSeconds?.[1] ?? 0)) return ['Time', duration(quota), `at least, under the quota${download}`];
  if (!measuredSeconds) return ['Time', 'Unknown', 'until this provider has been timed'];
  const [least, most] = [Math.max(1, quota, measuredSeconds[0]), measuredSeconds[1]];
  const time = most < 2 * least ? duration((least + most) / 2) : `${duration(least)} to ${duration(most)}`;
  return ['Time', time, `at the speed measured so far${download}`];
}

function placeOf({ file, id, language }: { file?: string; id?: string; language?: string }): string {
  const place = [file, id].filter(Boolean).join(', ');
  return language ? [place, languageName(language)].filter(Boolean).join(' in ') : place;
}

/** One box for each request, filled as far as the provider's limits are. */
function Packing({ estimate: { outline, requests, lowerBound } }: { estimate: Estimate }): JSX.Element {
  if (requests === 0) return <p class="muted">No request is needed.</p>;
  const fewest = requests <= lowerBound ? 'the fewest possible' : `where the least possible is ${count(lowerBound)}`;
  const mean = Math.round((100 * outline.reduce((total, { fill }) => total + fill, 0)) / outline.length);
  return (
    <figure>
      <div class="packing" role="img" aria-label={`${counted(requests, 'request')}, ${mean}% full on average`}>
        {outline.slice(0, MOST_DRAWN).map(({ fill, texts, languages }, at) => (
          <span
            key={at}
            title={`${counted(texts, 'text')} into ${languageList(languages)}, ${Math.round(fill * 100)}% full`}
          >
            <i style={{ height: `${Math.max(6, fill * 100)}%` }} />
          </span>
        ))}
      </div>
      <figcaption class="muted">
        {`${counted(requests, 'request')}, ${fewest}. Each box shows how full one is${requests > MOST_DRAWN ? `, for the first ${MOST_DRAWN}` : ''}.`}
      </figcaption>
    </figure>
  );
}
