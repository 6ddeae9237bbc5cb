import type { JSX, TargetedKeyboardEvent } from 'preact';
import { useEffect, useId, useRef, useState } from 'preact/hooks';
import { counted, folded, languageName, nativeName } from '../lib/format.ts';
import { useSession } from '../lib/session.ts';
import { type Choice, languageChoices } from '../parts/fields.tsx';

interface TargetPickerProps {
  /** The tags that can be added. */
  readonly offered: readonly string[];
  readonly targets: readonly string[];
  onChange(targets: readonly string[]): void;
}

/** A combobox, as WAI-ARIA describes it. Typing filters and the arrows move; only Enter or a click adds a language. */
export function TargetPicker({ offered, targets, onChange }: TargetPickerProps): JSX.Element {
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const most = useSession().limits.batchTargets;
  const [search, setSearch] = useState('');
  // The index of the highlighted option. The list is closed without one.
  const [active, setActive] = useState<number>();
  const isFull = targets.length >= most;
  const options =
    isFull || active === undefined
      ? []
      : matching(
          offered.filter((tag) => !targets.includes(tag)),
          search,
        );
  const activeId = active !== undefined && options[active] ? `${id}-${active}` : undefined;
  useEffect(() => document.getElementById(activeId ?? '')?.scrollIntoView({ block: 'nearest' }), [activeId]);

  function close(): void {
    setSearch('');
    setActive(undefined);
  }

  function add(tag: string | undefined): void {
    if (!tag) return;
    onChange([...targets, tag]);
    close();
  }

  function press(event: TargetedKeyboardEvent<HTMLInputElement>): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step)
      setActive(active === undefined || options.length === 0 ? 0 : (active + step + options.length) % options.length);
    else if (event.key === 'Enter' && !event.isComposing) add(options[active ?? -1]?.[0]);
    else if (event.key === 'Escape') close();
    else return;
    event.preventDefault();
  }

  function remove(tag: string): void {
    onChange(targets.filter((other) => other !== tag));
    input.current?.focus();
  }

  const isUnmatched = active !== undefined && options.length === 0;
  return (
    <div class="field">
      <label for={id}>Into</label>
      <div class="combobox">
        <input
          ref={input}
          id={id}
          type="text"
          role="combobox"
          autocomplete="off"
          placeholder="Type a language"
          aria-autocomplete="list"
          aria-controls={`${id}-list`}
          aria-expanded={options.length > 0}
          aria-activedescendant={activeId}
          value={search}
          onInput={({ currentTarget }) => {
            setSearch(currentTarget.value);
            setActive(0);
          }}
          onClick={() => setActive(active ?? 0)}
          onKeyDown={press}
          onBlur={close}
        />
        {/* The focus stays in the input, also during a click on an option. */}
        <div
          id={`${id}-list`}
          role="listbox"
          aria-label="Languages"
          tabIndex={-1}
          hidden={options.length === 0}
          onMouseDown={(event) => event.preventDefault()}
        >
          {options.map(([tag, name], at) => (
            // biome-ignore lint/a11y/useKeyWithClickEvents: the input takes the keys
            <div
              key={tag}
              id={`${id}-${at}`}
              role="option"
              tabIndex={-1}
              aria-selected={at === active}
              onClick={() => add(tag)}
            >
              {name}
            </div>
          ))}
        </div>
      </div>
      <ul class="tags" aria-label="Target languages">
        {targets.map((tag) => (
          <li key={tag}>
            <button type="button" aria-label={`Remove ${languageName(tag)}`} onClick={() => remove(tag)}>
              {languageName(tag)}
            </button>
          </li>
        ))}
      </ul>
      {/* It comes last, so that it does not move a tag from under the pointer when it goes. */}
      <small role="status">
        {isFull
          ? `A job takes at most ${counted(most, 'language')}. Remove one to add another.`
          : isUnmatched && 'No other language matches. Another provider or source may have it.'}
      </small>
    </div>
  );
}

/** By tag, by English name or by native name, the closest first. */
function matching(tags: readonly string[], search: string): Choice[] {
  const wanted = folded(search.trim());
  const ranked = languageChoices(tags).map((choice) => {
    const [tag, name] = choice;
    const names = [name, nativeName(tag)].map(folded);
    const ways = [
      folded(tag) === wanted,
      names.some((it) => it.startsWith(wanted)),
      names.some((it) => it.includes(wanted)),
    ];
    return { choice, rank: ways.indexOf(true) };
  });
  return ranked
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank)
    .map(({ choice }) => choice);
}
