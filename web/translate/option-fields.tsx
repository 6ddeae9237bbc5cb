import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { FormatOption, Order, ProviderOffer, Session } from '../lib/api.ts';
import { extensionOf } from '../lib/format.ts';
import { useSession } from '../lib/session.ts';
import { Checkbox, type Choice, Input, Select, TextArea } from '../parts/fields.tsx';
import { type Draft, useDraft } from './draft.ts';

const FORMALITIES: readonly Choice[] = [
  ['', 'As the provider likes'],
  ['formal', 'Formal'],
  ['informal', 'Informal'],
];

/** The options that few jobs need. It is open while any of them is set, so that none acts unseen. */
export function OptionFields({ offer }: { offer: ProviderOffer | undefined }): JSX.Element {
  const session = useSession();
  const [draft, store] = useDraft();
  const { settings, costCap } = draft;
  const { context = '', formality, pdfToWord = false, formatOptions = {} } = settings;
  const [startsOpen] = useState(
    [context, formality, costCap, pdfToWord, ...Object.values(formatOptions)].some(Boolean),
  );
  const change = (changes: Partial<Draft['settings']>): void => store.change({ settings: { ...settings, ...changes } });
  const unused = (isUsed: boolean | undefined): string | undefined =>
    isUsed === false ? 'This provider does not use it.' : undefined;

  return (
    <details open={startsOpen}>
      <summary>More options</summary>
      <div class="stack">
        <TextArea
          label="Context"
          rows={2}
          value={context}
          hint={unused(offer?.usesContext) ?? 'What the text is about, and who will read it.'}
          onType={(text) => change({ context: text || undefined })}
        />
        <div class="pair">
          <Select
            label="Formality"
            value={formality ?? ''}
            choices={FORMALITIES}
            hint={unused(offer?.usesFormality)}
            onChoose={(name) => change({ formality: (name || undefined) as Order['formality'] })}
          />
          <Input
            label="Cost cap"
            inputMode="decimal"
            value={costCap}
            hint="In US dollars."
            onType={(text) => store.change({ costCap: text })}
          />
        </div>
        {extensionsIn(draft).has('pdf') && (
          <Checkbox
            label="Turn PDFs into Word files"
            checked={pdfToWord}
            onToggle={(isOn) => change({ pdfToWord: isOn })}
          />
        )}
        <div class="pair">
          {formatOptionsFor(draft, session).map(([name, option]) => (
            <FormatField
              key={name}
              label={optionLabel(name)}
              option={option}
              value={formatOptions[name] ?? ''}
              onChange={(value) => change({ formatOptions: { ...formatOptions, [name]: value } })}
            />
          ))}
        </div>
      </div>
    </details>
  );
}

function extensionsIn({ mode, uploads }: Draft): Set<string> {
  return new Set(mode === 'files' ? uploads.map(({ name }) => extensionOf(name)) : []);
}

/** Those of the draft's files. A zip may hold files of any format. */
export function formatOptionsFor(draft: Draft, { formats }: Session): [string, FormatOption][] {
  const present = extensionsIn(draft);
  const used = formats.filter(({ extensions }) => present.has('zip') || extensions.some((it) => present.has(it)));
  return [...new Map(used.flatMap(({ options }) => Object.entries(options)))];
}

/** `includeKeys` is "Include keys". */
export function optionLabel(name: string): string {
  if (name === 'ocr') return 'OCR';
  return name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replace(/^./, (letter) => letter.toUpperCase());
}

interface FormatFieldProps {
  readonly label: string;
  readonly option: FormatOption;
  /** As a form would send it. Empty leaves the option unset. */
  readonly value: string;
  onChange(value: string): void;
}

function FormatField({ label, option, value, onChange }: FormatFieldProps): JSX.Element {
  const hint = option.description.replace(/^./, (letter) => letter.toUpperCase());
  if (option.type === 'choice') {
    const choices: Choice[] = [['', 'Default'], ...option.choices.map((choice): Choice => [choice, choice])];
    return <Select label={label} hint={`${hint}.`} value={value} choices={choices} onChoose={onChange} />;
  }
  if (option.type !== 'boolean') {
    return (
      <Input
        label={label}
        hint={`${hint}.${option.type === 'list' ? ' Put commas between several.' : ''}`}
        value={value}
        onType={onChange}
      />
    );
  }
  // The description of an option that is on by default tells what turning it off does.
  const meaning = option.default ? hint.replace(': ', ': with No, ') : hint;
  const unset = option.default === undefined ? 'Detect it' : `Default (${option.default ? 'yes' : 'no'})`;
  const choices: Choice[] = [
    ['', unset],
    ['true', 'Yes'],
    ['false', 'No'],
  ];
  return <Select label={label} hint={`${meaning}.`} value={value} choices={choices} onChoose={onChange} />;
}
