import type { JSX, TargetedSubmitEvent } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { Input } from './parts/fields.tsx';
import { Problem } from './parts/states.tsx';

export function SignIn({ wasRefused, onKey }: { wasRefused: boolean; onKey(key: string): void }): JSX.Element {
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => {
    document.title = 'Sign in · Wordferry';
    form.current?.querySelector('input')?.focus();
  }, []);

  function submit(event: TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    onKey(String(new FormData(event.currentTarget).get('key')).trim());
  }
  return (
    <form ref={form} class="card stack narrow" onSubmit={submit}>
      <h1>Sign in</h1>
      <Input label="Your key" name="key" type="password" required hint="The server’s administrator can make you one." />
      {wasRefused && (
        <Problem error={new Error('That key is not valid, or was revoked. Check it, or ask for a new one.')} />
      )}
      <button type="submit" class="primary">
        Sign in
      </button>
    </form>
  );
}
