import type { ComponentChildren, JSX, TargetedSubmitEvent } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { useAction } from '../lib/action.ts';
import { Problem } from './states.tsx';

interface DialogProps {
  readonly title: string;
  /** The label of the button that does it. */
  readonly verb: string;
  readonly danger?: boolean;
  readonly wide?: boolean;
  /** It cannot be submitted yet. */
  readonly blocked?: boolean;
  readonly children: ComponentChildren;
  /** Given the form's fields by name. The dialog closes if it succeeds. */
  onSubmit(field: (name: string) => string, form: FormData): Promise<unknown>;
  onClose(): void;
}

export function Dialog({ title, verb, danger, wide, blocked, children, onSubmit, onClose }: DialogProps): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const heading = useId();
  const action = useAction();
  useLayoutEffect(() => dialog.current?.showModal(), []);

  function submit(event: TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    if (action.busy || blocked) return;
    const form = new FormData(event.currentTarget);
    const field = (name: string): string => String(form.get(name) ?? '').trim();
    void action.run(() => onSubmit(field, form).then(() => dialog.current?.close()));
  }

  return (
    <dialog ref={dialog} class={wide ? 'wide' : undefined} aria-labelledby={heading} onClose={onClose}>
      <form class="stack" onSubmit={submit}>
        <h2 id={heading}>{title}</h2>
        {children}
        <Problem error={action.error} />
        <div class="actions end">
          <button type="button" onClick={() => dialog.current?.close()}>
            Cancel
          </button>
          <button type="submit" class={danger ? 'danger' : 'primary'} aria-busy={action.busy} aria-disabled={blocked}>
            {verb}
          </button>
        </div>
      </form>
    </dialog>
  );
}
