import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type ApiKey, call, get } from '../lib/api.ts';
import { moment } from '../lib/format.ts';
import { useLoad } from '../lib/load.ts';
import { useSession } from '../lib/session.ts';
import { Dialog } from '../parts/dialog.tsx';
import { type Choice, Input, Select } from '../parts/fields.tsx';
import { Page } from '../parts/page.tsx';
import { Empty, Loaded } from '../parts/states.tsx';

const ROLES: readonly Choice[] = [
  ['user', 'User: translates'],
  ['viewer', 'Viewer: only looks'],
  ['editor', 'Editor: also corrects, and edits glossaries'],
  ['admin', 'Administrator: also makes keys'],
];

/** `onFirstKey` signs in with the key that locks an open server. */
export function KeysPage({ onFirstKey }: { onFirstKey(secret: string): void }): JSX.Element {
  const { locked, keyId, project } = useSession();
  const keys = useLoad('keys', (signal) => get<{ keys: ApiKey[] }>('api/keys', signal));
  const [task, setTask] = useState<'add' | ApiKey>();
  const [secret, setSecret] = useState<string>();
  const close = (): void => setTask(undefined);

  async function create(field: (name: string) => string): Promise<void> {
    const grant = {
      name: field('name'),
      role: field('role'),
      project: field('project'),
      quotas: [field('quota')],
      buckets: [field('buckets')],
    };
    const made = await call<{ secret: string }>('POST', 'api/keys', grant);
    if (!locked) onFirstKey(made.secret);
    setSecret(made.secret);
    keys.reload();
  }

  const actions = (
    <button type="button" class="primary" onClick={() => setTask('add')}>
      New key
    </button>
  );
  return (
    <Page title="Keys" lead="Who may use this server, from this page or from a program." actions={actions}>
      {secret && (
        <div class="notice good secret" role="status">
          <p>Copy the new key now. It is not shown again.</p>
          <code>{secret}</code>
        </div>
      )}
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
                <KeyRow key={key.id} of={key} isOwn={key.id === keyId} onRevoke={() => setTask(key)} />
              ))}
            </ul>
          </>
        )}
      </Loaded>
      {task === 'add' && (
        <Dialog title="New key" verb="Create" onSubmit={create} onClose={close}>
          <Input label="Name" name="name" required hint="Who or what will use it." />
          <Select label="Role" name="role" choices={locked ? ROLES : ROLES.slice(-1)} />
          {!keyId && (
            <Input label="Project" name="project" defaultValue={project} hint="Projects never see each other’s work." />
          )}
          <Input label="Quota" name="quota" hint="Optional. Characters in a window, such as 500000/day." />
          <Input label="Buckets" name="buckets" hint="Optional. Only programs that run batches need them. * is all." />
        </Dialog>
      )}
      {typeof task === 'object' && (
        <Dialog
          title="Revoke the key?"
          verb="Revoke it"
          danger
          onSubmit={() => call('DELETE', `api/keys/${task.id}`).then(keys.reload)}
          onClose={close}
        >
          <p>
            Whoever uses <bdi class="strong">{task.name || task.id}</bdi> loses access at once. This cannot be undone.
          </p>
        </Dialog>
      )}
    </Page>
  );
}

function KeyRow({ of: key, isOwn, onRevoke }: { of: ApiKey; isOwn: boolean; onRevoke(): void }): JSX.Element {
  const name = key.name || key.id;
  return (
    <li>
      <div>
        <bdi class="strong">{name}</bdi>
        <small>{`${key.role} of ${key.project} · ${key.id} · ${moment(key.createdAt)}`}</small>
      </div>
      {key.revokedAt || isOwn ? (
        <span class="badge plain">{isOwn ? 'Yours' : 'Revoked'}</span>
      ) : (
        <button type="button" aria-label={`Revoke ${name}`} onClick={onRevoke}>
          Revoke
        </button>
      )}
    </li>
  );
}
