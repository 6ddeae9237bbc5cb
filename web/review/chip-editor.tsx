import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { useAction } from '../lib/action.ts';
import type { Content } from '../lib/api.ts';
import { Problem } from '../parts/states.tsx';
import { ChipField } from './chip-field.ts';
import { chipOf, isCode, keyOf, type Labels } from './chips.tsx';

interface ChipEditorProps {
  readonly content: Content;
  readonly labels: Labels;
  readonly language: string;
  onSave(content: Content): Promise<void>;
  onCancel(): void;
}

export function ChipEditor({ content, labels, language, onSave, onCancel }: ChipEditorProps): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const field = useRef<ChipField | undefined>(undefined);
  const action = useAction();
  const codes = content.filter(isCode);
  useLayoutEffect(() => {
    field.current = new ChipField(element.current as HTMLElement, content, labels);
  }, []);

  const save = (): void => void action.run(() => onSave(field.current?.content ?? content));

  function onKeyDown(event: KeyboardEvent): void {
    if (event.isComposing || (event.key !== 'Enter' && event.key !== 'Escape')) return;
    event.preventDefault();
    if (event.key === 'Enter') save();
    else onCancel();
  }

  return (
    <div class="stack tight">
      {/* biome-ignore lint/a11y/useSemanticElements: a textarea cannot hold chips */}
      <div
        ref={element}
        class="editor"
        role="textbox"
        tabIndex={0}
        contentEditable
        aria-label="Translation"
        dir="auto"
        lang={language}
        onKeyDown={onKeyDown}
      />
      {codes.length > 0 && (
        <div class="actions">
          <small>Move to the cursor:</small>
          {codes.map((code) => {
            const { text, title } = chipOf(code, labels);
            return (
              <button
                key={keyOf(code)}
                type="button"
                class="chip"
                dir="auto"
                aria-label={`${text} (${title})`}
                onClick={() => field.current?.moveToCursor(code)}
              >
                {text}
              </button>
            );
          })}
        </div>
      )}
      <Problem error={action.error} />
      <div class="actions end">
        <button type="button" onClick={onCancel}>
          Cancel
        </button>
        <button type="button" class="primary" aria-busy={action.busy} onClick={save}>
          Save
        </button>
      </div>
    </div>
  );
}
