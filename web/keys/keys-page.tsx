import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { call, get, type KeyView } from '../lib/api.ts';
import { useLoad } from '../lib/load.ts';
import { useSession } from '../lib/session.ts';
import { CopyButton } from '../parts/copy-button.tsx';
import { Dialog } from '../parts/dialog.tsx';
import { Page } from '../parts/page.tsx';
import { Empty, Loaded } from '../parts/states.tsx';
import { KeyRow } from './key-row.tsx';
import { NewKeyDialog } from './new-key-dialog.tsx';

/** `onFirstKey` signs in with the key that locks an open server. */
export function KeysPage({ onFirstKey }: { onFirstKey(secret: string): void }): JSX.Element {
  const { locked, keyId } = useSession();
  const keys = useLoad('keys', (signal) => get<{ keys: KeyView[] }>('api/keys', signal));
  const [opened, setOpened] = useState<'add' | KeyView>();
  const [secret, setSecret] = useState<string>();
  const close = (): void => setOpened(undefined);

  function made(newSecret: string): void {
    if (!locked) onFirstKey(newSecret);
    setSecret(newSecret);
    keys.reload();
  }

  const actions = (
    <button type="button" class="primary" onClick={() => setOpened('add')}>
      New key
    </button>
  );
  return (
    <Page title="Keys" lead="Who may use this server, from this page or from a program." actions={actions}>
      {secret && <NewSecret secret={secret} />}
      <Loaded from={keys} what="the keys">
        {({ keys: all }) => (
          <>
            {all.length === 0 && (
              <Empty title="No keys yet">
                {locked
                  ? 'Choose “New key” to give someone access.'
                  : 'Anyone on this machine can use the server. The first key locks it.'}
              </Empty>
            )}
            <ul class="rows">
              {all.map((key) => (
                <KeyRow
                  key={key.id}
                  of={key}
                  isOwn={key.id === keyId}
                  onRevoke={locked ? () => setOpened(key) : undefined}
                />
              ))}
            </ul>
          </>
        )}
      </Loaded>
      {opened === 'add' && <NewKeyDialog onMade={made} onClose={close} />}
      {typeof opened === 'object' && (
        <Dialog
          title="Revoke the key?"
          verb="Revoke it"
          danger
          onSubmit={() => call('DELETE', `api/keys/${opened.id}`).then(keys.reload)}
          onClose={close}
        >
          <p>
            Whoever uses <bdi class="strong">{opened.name || opened.id}</bdi> loses access at once. This cannot be
            undone.
          </p>
        </Dialog>
      )}
    </Page>
  );
}

function NewSecret({ secret }: { secret: string }): JSX.Element {
  const notice = useRef<HTMLElement>(null);
  useEffect(() => notice.current?.querySelector('button')?.focus(), [secret]);
  return (
    <section ref={notice} class="notice good secret" aria-label="The new key">
      <p>Copy the new key now. It is not shown again.</p>
      <code>{secret}</code>
      <CopyButton text={secret} label="Copy the new key" />
    </section>
  );
}
