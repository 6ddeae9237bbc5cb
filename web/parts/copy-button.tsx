import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

/** `label` tells it from its neighbours. */
export function CopyButton({ text, label }: { text: string; label: string }): JSX.Element {
  const [outcome, setOutcome] = useState<{ of: string; copied: boolean }>();
  const press = async (): Promise<void> => setOutcome({ of: text, copied: await copy(text) });
  return (
    <span class="actions">
      <small role="status">
        {outcome?.of === text && (outcome.copied ? 'Copied' : 'Select it, and copy it by hand')}
      </small>
      <button type="button" aria-label={label} onClick={press}>
        Copy
      </button>
    </span>
  );
}

async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page that is served over plain HTTP has no `navigator.clipboard`.
    const fill = (event: ClipboardEvent): void => {
      event.clipboardData?.setData('text/plain', text);
      event.preventDefault();
    };
    addEventListener('copy', fill);
    const copied = document.execCommand('copy');
    removeEventListener('copy', fill);
    return copied;
  }
}
