import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Role, Session } from './api.ts';

/** Each may do all that those before it may. */
export const ROLE_NAMES: Readonly<Record<Role, string>> = {
  viewer: 'Viewer',
  user: 'User',
  editor: 'Editor',
  admin: 'Administrator',
};

interface Section {
  readonly path: string;
  readonly label: string;
  readonly role: Role;
}

const SECTIONS: readonly Section[] = [
  { path: '', label: 'Translate', role: 'user' },
  { path: 'jobs', label: 'Jobs', role: 'viewer' },
  { path: 'glossaries', label: 'Glossaries', role: 'viewer' },
  { path: 'usage', label: 'Usage', role: 'viewer' },
  { path: 'keys', label: 'Keys', role: 'admin' },
];

export const SessionContext = createContext<Session | undefined>(undefined);

function may({ role }: Session, needed: Role): boolean {
  const roles = Object.keys(ROLE_NAMES);
  return roles.indexOf(role) >= roles.indexOf(needed);
}

export function sectionsOf(session: Session): Section[] {
  return SECTIONS.filter(({ role }) => may(session, role));
}

export function useSession(): Session & { may(role: Role): boolean } {
  const session = useContext(SessionContext) as Session;
  return { ...session, may: (role) => may(session, role) };
}
