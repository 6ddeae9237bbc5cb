import type { ComponentChildren, JSX } from 'preact';
import type { Loading } from '../lib/load.ts';

export function Problem({ error, retry }: { error?: Error; retry?: () => void }): JSX.Element | null {
  if (!error) return null;
  return (
    <div class="notice bad" role="alert">
      <p dir="auto">{error.message}</p>
      {retry && (
        <button type="button" onClick={retry}>
          Try again
        </button>
      )}
    </div>
  );
}

export function Waiting({ children }: { children: string }): JSX.Element {
  return (
    <p class="waiting" role="status">
      {children}
    </p>
  );
}

export function Empty({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class="empty">
      <p class="strong">{title}</p>
      <p>{children}</p>
    </div>
  );
}

interface LoadedProps<Value> {
  readonly from: Loading<Value>;
  /** What is being loaded, as in "the jobs". */
  readonly what: string;
  children(value: Value): ComponentChildren;
}

export function Loaded<Value>({ from, what, children }: LoadedProps<Value>): JSX.Element {
  return (
    <>
      <Problem error={from.error} retry={from.reload} />
      {from.value === undefined ? !from.error && <Waiting>{`Loading ${what}…`}</Waiting> : children(from.value)}
    </>
  );
}
