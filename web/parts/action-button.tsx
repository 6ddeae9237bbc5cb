import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Action } from '../lib/action.ts';

interface ActionButtonProps {
  /** Shared by a view's buttons, so that it shows their errors in one place. */
  readonly action: Action;
  readonly kind?: 'primary' | 'quiet';
  /** The full name, where the text alone does not tell it from its neighbours. */
  readonly label?: string;
  /** It stays within reach of the keyboard, so that it does not drop the focus. */
  readonly disabled?: boolean;
  readonly children: string;
  work(): Promise<unknown>;
}

export function ActionButton({ action, kind, label, disabled, children, work }: ActionButtonProps): JSX.Element {
  const [busy, setBusy] = useState(false);
  function press(): void {
    if (busy || disabled) return;
    setBusy(true);
    void action.run(work).then(() => setBusy(false));
  }
  return (
    <button type="button" class={kind} aria-label={label} aria-busy={busy} aria-disabled={disabled} onClick={press}>
      {children}
    </button>
  );
}
