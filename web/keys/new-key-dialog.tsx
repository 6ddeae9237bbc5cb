import type { JSX } from 'preact';
import { call } from '../lib/api.ts';
import { useSession } from '../lib/session.ts';
import { Dialog } from '../parts/dialog.tsx';
import { type Choice, Input, Select } from '../parts/fields.tsx';

const ROLES: readonly Choice[] = [
  ['user', 'User: translates'],
  ['viewer', 'Viewer: only looks'],
  ['editor', 'Editor: also corrects, and edits glossaries'],
  ['admin', 'Administrator: also makes keys'],
];

export function NewKeyDialog({ onMade, onClose }: { onMade(secret: string): void; onClose(): void }): JSX.Element {
  const { locked, keyId, project } = useSession();

  async function create(field: (name: string) => string): Promise<void> {
    const grant = {
      name: field('name'),
      role: field('role'),
      project: field('project'),
      quotas: [field('quotas')],
      buckets: [field('buckets')],
      maxCharacters: field('maxCharacters') || undefined,
    };
    onMade((await call<{ secret: string }>('POST', 'api/keys', grant)).secret);
  }

  return (
    <Dialog title="New key" verb="Create" onSubmit={create} onClose={onClose}>
      <Input label="Name" name="name" required hint="Who or what will use it." />
      <Select
        label="Role"
        name="role"
        choices={locked ? ROLES : ROLES.slice(-1)}
        hint={locked ? undefined : 'The first key locks the server, and you are signed in with it.'}
      />
      {!keyId && (
        <Input label="Project" name="project" defaultValue={project} hint="Projects never see each other’s work." />
      )}
      <Input label="Quotas" name="quotas" hint="Optional. Such as 500,000/day, 5m/month or 60 requests/minute." />
      <Input
        label="Characters in one request"
        name="maxCharacters"
        inputMode="numeric"
        hint="Optional. Such as 50,000."
      />
      <Input label="Buckets" name="buckets" hint="Optional. Only programs that run batches need them. * is all." />
    </Dialog>
  );
}
