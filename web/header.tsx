import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import { get, type Session } from './lib/api.ts';
import { useLoad } from './lib/load.ts';
import { navigate } from './lib/route.ts';
import { ROLE_NAMES, sectionsOf } from './lib/session.ts';
import { Dialog } from './parts/dialog.tsx';
import { Input } from './parts/fields.tsx';

interface HeaderProps {
  readonly session: Session | undefined;
  readonly section: string;
  onProject(project: string): void;
  onSignOut(): void;
}

export function Header({ session, section, onProject, onSignOut }: HeaderProps): JSX.Element {
  const [isSwitching, setSwitching] = useState(false);

  function switchTo(project: string): void {
    onProject(project);
    // A job or a glossary that is open belongs to the project that is left.
    navigate(section);
  }

  return (
    <header>
      <a class="brand" href="#/">
        Wordferry
      </a>
      {session && (
        <>
          <nav aria-label="Sections">
            {sectionsOf(session).map(({ path, label }) => (
              <a key={path} href={`#/${path}`} aria-current={path === section ? 'page' : undefined}>
                {label}
              </a>
            ))}
          </nav>
          <div class="actions account">
            <small>
              {`${session.keyId ? ROLE_NAMES[session.role] : 'Operator'} in `}
              <bdi class="strong">{session.project}</bdi>
            </small>
            {!session.keyId && (
              <button type="button" class="quiet" onClick={() => setSwitching(true)}>
                Switch project
              </button>
            )}
            {session.locked && (
              <button type="button" class="quiet" onClick={onSignOut}>
                Sign out
              </button>
            )}
          </div>
        </>
      )}
      {isSwitching && <ProjectDialog onProject={switchTo} onClose={() => setSwitching(false)} />}
    </header>
  );
}

function ProjectDialog({ onProject, onClose }: { onProject(project: string): void; onClose(): void }): JSX.Element {
  const list = useId();
  const projects = useLoad('projects', (signal) => get<{ projects: string[] }>('api/projects', signal)).value?.projects;

  async function submit(field: (name: string) => string): Promise<void> {
    // The server checks the name before it is saved, since a wrong one would fail every later request.
    const { project } = await get<{ project: string }>(`api/projects/${encodeURIComponent(field('project'))}`);
    onProject(project);
  }

  return (
    <Dialog title="Switch project" verb="Switch" onSubmit={submit} onClose={onClose}>
      <Input
        label="Project"
        name="project"
        list={list}
        required
        hint={`In use: ${projects?.join(', ') ?? '…'}. Another name starts a new project.`}
      />
      <datalist id={list}>
        {projects?.map((project) => (
          <option key={project} value={project} />
        ))}
      </datalist>
    </Dialog>
  );
}
