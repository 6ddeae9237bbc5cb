import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { languageName } from '../lib/format.ts';

export type Choice = readonly [value: string, label: string];

interface Labelled {
  readonly label: string;
  readonly name?: string;
  readonly hint?: string;
}

interface SelectProps extends Labelled {
  readonly choices: readonly Choice[];
  readonly value?: string;
  onChoose?(value: string): void;
}

export function Select({ label, name, hint, choices, value, onChoose }: SelectProps): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select
        id={id}
        aria-describedby={hint && `${id}-hint`}
        name={name}
        value={value}
        onChange={({ currentTarget }) => onChoose?.(currentTarget.value)}
      >
        {choices.map(([choice, text]) => (
          <option key={choice} value={choice}>
            {text}
          </option>
        ))}
      </select>
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

interface InputProps extends Labelled {
  readonly type?: 'text' | 'file' | 'search' | 'password';
  readonly required?: boolean;
  readonly defaultValue?: string;
  readonly value?: string;
  readonly list?: string;
  readonly inputMode?: 'decimal' | 'numeric';
  readonly lang?: string;
  onType?(value: string): void;
  onFile?(file: File | undefined): void;
}

export function Input({ label, hint, type = 'text', onType, onFile, ...rest }: InputProps): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        id={id}
        type={type as 'text'}
        onInput={({ currentTarget }) => onType?.(currentTarget.value)}
        onChange={({ currentTarget }) => onFile?.(currentTarget.files?.[0])}
        dir="auto"
        autocomplete="off"
        aria-describedby={hint && `${id}-hint`}
        {...rest}
      />
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

interface TextAreaProps extends Labelled {
  readonly value: string;
  readonly rows: number;
  readonly placeholder?: string;
  onType(value: string): void;
}

export function TextArea({ label, hint, onType, ...rest }: TextAreaProps): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <textarea
        id={id}
        dir="auto"
        aria-describedby={hint && `${id}-hint`}
        onInput={({ currentTarget }) => onType(currentTarget.value)}
        {...rest}
      />
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

interface CheckboxProps {
  readonly label: string;
  readonly checked: boolean;
  onToggle(checked: boolean): void;
}

export function Checkbox({ label, checked, onToggle }: CheckboxProps): JSX.Element {
  return (
    <label class="check">
      <input type="checkbox" checked={checked} onChange={({ currentTarget }) => onToggle(currentTarget.checked)} />
      {label}
    </label>
  );
}

export function languageChoices(tags: readonly string[]): Choice[] {
  return tags.map((tag): Choice => [tag, languageName(tag)]).sort((a, b) => a[1].localeCompare(b[1]));
}
