import type { JSX } from 'preact';
import type { GlossaryPreview, ReadingChoices } from '../lib/api.ts';
import { counted, languageList } from '../lib/format.ts';
import { explained } from '../lib/spelling.ts';
import { Checkbox, type Choice, Select } from '../parts/fields.tsx';
import { Remarks } from '../parts/remarks.tsx';
import { Problem } from '../parts/states.tsx';
import { useGlossaryLanguages } from './glossaries.ts';

const ENCODINGS = {
  'utf-8': 'Unicode',
  'utf-16': 'Unicode',
  'windows-1252': 'Western European',
  macintosh: 'Western European',
  'windows-1250': 'Central European',
  'iso-8859-2': 'Central European',
  'windows-1257': 'Baltic',
  'windows-1251': 'Cyrillic',
  'koi8-r': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-1258': 'Vietnamese',
  'windows-874': 'Thai',
  shift_jis: 'Japanese',
  'euc-jp': 'Japanese',
  'euc-kr': 'Korean',
  gb18030: 'Simplified Chinese',
  big5: 'Traditional Chinese',
};

interface UploadPreviewProps {
  readonly preview: GlossaryPreview;
  readonly reading: ReadingChoices;
  onChange(reading: ReadingChoices): void;
}

/** What was made of a file, with a field for each guess. */
export function UploadPreview({ preview, reading, onChange }: UploadPreviewProps): JSX.Element {
  const { encoding, headerRows, columns, languages, entryCount, warnings, unlistedWarnings, problem } = preview;
  const uses = reading.uses ?? columns.map(({ use }) => use);
  const useChoices: Choice[] = [
    ['', 'Pick a language…'],
    ['-', 'Leave it out'],
    ['description', 'Description'],
    ...useGlossaryLanguages(languages),
  ];
  const encodings: Choice[] = [
    ['', encoding && !reading.encoding ? `Detected (${encoding})` : 'Detect it'],
    ...Object.entries(ENCODINGS).map(([name, script]): Choice => [name, `${script} (${name})`]),
  ];
  const remarks = warnings.map((warning) => ({ text: explained(warning) }));
  if (unlistedWarnings > 0)
    remarks.push({ text: `${counted(unlistedWarnings, 'further warning')} did not fit in this list.` });

  return (
    <section class="stack" aria-label="Preview">
      {(encoding || problem) && (
        <Select
          label="Encoding"
          value={reading.encoding ?? ''}
          choices={encodings}
          hint="Change it if letters look wrong below."
          onChoose={(name) => onChange({ ...reading, encoding: name || undefined })}
        />
      )}
      {headerRows !== undefined && headerRows <= 1 && (
        <Checkbox
          label="The first row names the columns"
          checked={(reading.headerRows ?? headerRows) > 0}
          onToggle={(isHeader) => onChange({ ...reading, headerRows: Number(isHeader) })}
        />
      )}
      <ul class="columns">
        {columns.map(({ label, examples }, at) => (
          <li key={at} class={uses[at] === '-' ? 'muted' : undefined}>
            <Select
              label={label}
              value={uses[at]}
              choices={useChoices}
              onChoose={(use) => onChange({ ...reading, uses: uses.with(at, use) })}
            />
            {examples.map((example, row) => (
              <p key={row} dir="auto">
                {example}
              </p>
            ))}
          </li>
        ))}
      </ul>
      <Problem error={problem && new Error(explained(problem))} />
      <Remarks kind="warn" label="Warnings" remarks={remarks} />
      {!problem && (
        <p class="strong" role="status">
          {columns.length > 0
            ? `${counted(entryCount, 'entry', 'entries')} in ${languageList(languages, Infinity)}`
            : 'The file has no entries.'}
        </p>
      )}
    </section>
  );
}
