import type { JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useAction } from '../../lib/action.ts';
import { get, type ReviewedSegment, type Suggestions } from '../../lib/api.ts';
import { counted } from '../../lib/format.ts';
import { useLoad } from '../../lib/load.ts';
import { Checkbox } from '../../parts/fields.tsx';
import { Problem } from '../../parts/states.tsx';
import { attributesOf, type Code, directionOf, isCode, keyOf, type Labels, placeholderOf } from '../codes.ts';
import type { Reviewing } from '../reviewing.ts';
import { ChipField } from './chip-field.ts';
import { References } from './references.tsx';

export function SegmentEditor({ segment, reviewing }: { segment: ReviewedSegment; reviewing: Reviewing }): JSX.Element {
  const { position, source, target, labels } = segment;
  const { drafts, to } = reviewing;
  const path = reviewing.pathOf(position);
  const element = useRef<HTMLDivElement>(null);
  const field = useRef<ChipField | undefined>(undefined);
  const keys = useId();
  const action = useAction();
  const [isForPlace, setForPlace] = useState(segment.isForPlace);
  const suggestions = useLoad(path, (signal) => get<Suggestions>(`${path}/suggestions`, signal)).value;
  useLayoutEffect(() => {
    field.current = new ChipField(element.current as HTMLElement, {
      segment: path,
      source,
      labels,
      content: drafts.of(position) ?? target ?? source,
      onChange: (content) => drafts.keep(segment, content),
    });
  }, []);

  function save(then: () => void): void {
    if (action.busy) return;
    void action.run(() => reviewing.save(segment, field.current?.content ?? [], isForPlace).then(then));
  }

  const close = (): void => reviewing.close(position);
  function cancel(): void {
    drafts.forget(position);
    close();
  }

  function onKeyDown(event: KeyboardEvent): void {
    // An input method uses these keys too. Safari tells so only by the key's code.
    if (event.isComposing || event.keyCode === 229 || (event.key !== 'Enter' && event.key !== 'Escape')) return;
    event.preventDefault();
    if (event.key === 'Escape') cancel();
    else save(event.ctrlKey || event.metaKey ? () => reviewing.step(position, 1, true) : close);
  }

  const movable = source.filter(isCode).filter(({ kind }) => kind !== 'close');
  const place = (code: Code): void =>
    code.kind === 'open' ? field.current?.format(code.id) : field.current?.insert([code]);
  return (
    <>
      <div class="stack tight editing">
        {/* biome-ignore lint/a11y/useSemanticElements: a textarea cannot hold chips */}
        <div
          ref={element}
          class="editor"
          role="textbox"
          tabIndex={0}
          contentEditable
          aria-label="Translation"
          aria-describedby={keys}
          dir={directionOf(to)}
          lang={to}
          onKeyDown={onKeyDown}
        />
        <div class="actions">
          {movable.map((code) => (
            <CodeButton key={keyOf(code)} code={code} labels={labels} onPress={() => place(code)} />
          ))}
        </div>
        {suggestions && (suggestions.equalTexts > 0 || segment.isForPlace) && (
          <Checkbox
            label={`Only here, not in ${counted(suggestions.equalTexts, 'equal text')} or later jobs`}
            checked={isForPlace}
            onToggle={setForPlace}
          />
        )}
        <Problem error={action.error} />
        <div class="actions end">
          <small id={keys} class="keys">
            Ctrl+Enter saves and goes on.
          </small>
          <button type="button" onClick={cancel}>
            Cancel
          </button>
          <button type="button" class="primary" aria-busy={action.busy} onClick={() => save(close)}>
            Save
          </button>
        </div>
      </div>
      <References
        segment={segment}
        suggestions={suggestions}
        from={reviewing.from}
        to={to}
        onUse={(content) => field.current?.replaceAll(content)}
        onInsert={(content) => field.current?.insert(content)}
      />
    </>
  );
}

function CodeButton({ code, labels, onPress }: { code: Code; labels: Labels; onPress(): void }): JSX.Element {
  const { title, 'data-sign': sign } = attributesOf(code, labels);
  const isPair = code.kind === 'open';
  const text = isPair ? labels[code.id] || `Formatting ${code.id}` : placeholderOf(code, labels) || sign;
  const purpose = isPair ? 'apply it to the selection' : 'move it to the cursor';
  const label = `${text}${isPair || text === title ? '' : ` (${title})`}: ${purpose}`;
  return (
    <button type="button" class="chip" title={label} aria-label={label} onClick={onPress}>
      {text}
    </button>
  );
}
