import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { GlossaryPage } from './glossaries/glossary-page.tsx';
import { GlossariesPage } from './glossaries/list-page.tsx';
import { JobPage } from './jobs/job-page.tsx';
import { JobsPage } from './jobs/list-page.tsx';
import { KeysPage } from './keys/keys-page.tsx';
import { ApiError, get, type Session, SIGNED_OUT, savedKey } from './lib/api.ts';
import { useLoad } from './lib/load.ts';
import { useRoute } from './lib/route.ts';
import { SessionContext } from './lib/session.ts';
import { Loaded } from './parts/states.tsx';
import { ReviewPage } from './review/review-page.tsx';
import { SignIn } from './sign-in.tsx';
import { TranslatePage } from './translate/translate-page.tsx';
import { UsagePage } from './usage/usage-page.tsx';

const SECTIONS = { '': 'Translate', jobs: 'Jobs', glossaries: 'Glossaries', usage: 'Usage', keys: 'Keys' };

export function App(): JSX.Element {
  const session = useLoad('session', (signal) => get<Session>('api/session', signal));
  const route = useRoute();
  useEffect(() => addEventListener(SIGNED_OUT, session.reload), []);
  const needsKey = session.error instanceof ApiError && session.error.status === 401;

  function signIn(key: string | null): void {
    savedKey.set(key);
    session.reload();
  }

  return (
    <SessionContext.Provider value={session.value}>
      <header>
        <a class="brand" href="#/">
          Wordferry
        </a>
        {session.value && <Navigation session={session.value} current={route[0] ?? ''} />}
        {session.value?.locked && (
          <button type="button" class="quiet" onClick={() => signIn(null)}>
            Sign out
          </button>
        )}
      </header>
      <main>
        {needsKey ? (
          <SignIn wasRefused={savedKey.get() !== null} onKey={signIn} />
        ) : (
          <Loaded from={session} what="Wordferry">
            {() => <View key={route.join('/')} route={route} onKey={signIn} />}
          </Loaded>
        )}
      </main>
    </SessionContext.Provider>
  );
}

function Navigation({ session, current }: { session: Session; current: string }): JSX.Element {
  const sections = Object.entries(SECTIONS).filter(([path]) => path !== 'keys' || session.role === 'admin');
  return (
    <nav aria-label="Sections">
      {sections.map(([path, label]) => (
        <a key={path} href={`#/${path}`} aria-current={path === current ? 'page' : undefined}>
          {label}
        </a>
      ))}
    </nav>
  );
}

function View({ route, onKey }: { route: readonly string[]; onKey(key: string): void }): JSX.Element {
  const [section, id, file, language] = route;
  if (section === 'jobs' && id && file && language)
    return <ReviewPage name={id} file={Number(file)} language={language} />;
  if (section === 'jobs') return id ? <JobPage name={id} /> : <JobsPage />;
  if (section === 'glossaries') return id ? <GlossaryPage id={Number(id)} /> : <GlossariesPage />;
  if (section === 'usage') return <UsagePage />;
  if (section === 'keys') return <KeysPage onFirstKey={onKey} />;
  return <TranslatePage />;
}
