import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { GlossaryPage } from './glossaries/glossary-page.tsx';
import { GlossariesPage } from './glossaries/list-page.tsx';
import { Header } from './header.tsx';
import { JobPage } from './jobs/job-page.tsx';
import { JobsPage } from './jobs/list-page.tsx';
import { KeysPage } from './keys/keys-page.tsx';
import { ApiError, get, type Session, SIGNED_OUT, savedKey, savedProject } from './lib/api.ts';
import { useLoad } from './lib/load.ts';
import { useRoute } from './lib/route.ts';
import { SessionContext, sectionsOf } from './lib/session.ts';
import { Loaded } from './parts/states.tsx';
import { ReviewPage } from './review/review-page.tsx';
import { SignIn } from './sign-in.tsx';
import { TranslatePage } from './translate/translate-page.tsx';
import { UsagePage } from './usage/usage-page.tsx';

export function App(): JSX.Element {
  const loading = useLoad('session', (signal) => get<Session>('api/session', signal));
  const session = loading.value;
  const asked = useRoute();
  useEffect(() => addEventListener(SIGNED_OUT, loading.reload), []);
  const needsKey = loading.error instanceof ApiError && loading.error.status === 401;
  // A view that the role lacks gives way to the first that it has, so a viewer lands on Jobs.
  const sections = session ? sectionsOf(session).map(({ path }) => path) : [];
  const route = sections.includes(asked[0] ?? '') ? asked : sections.slice(0, 1);

  function signIn(key: string | null): void {
    savedKey.set(key);
    switchProject(null);
  }

  function switchProject(project: string | null): void {
    savedProject.set(project);
    loading.reload();
  }

  return (
    <SessionContext.Provider value={session}>
      <Header session={session} section={route[0] ?? ''} onProject={switchProject} onSignOut={() => signIn(null)} />
      <main>
        {needsKey ? (
          <SignIn wasRefused={savedKey.get() !== null} onKey={signIn} />
        ) : (
          <Loaded from={loading} what="Wordferry">
            {({ project }) =>
              route[0] === 'keys' ? (
                // It outlasts a change of project, since the first key may bring one while its secret is shown.
                <KeysPage onFirstKey={signIn} />
              ) : (
                <View key={[project, ...route].join('/')} route={route} />
              )
            }
          </Loaded>
        )}
      </main>
    </SessionContext.Provider>
  );
}

function View({ route }: { route: readonly string[] }): JSX.Element {
  const [section, id, file, language] = route;
  if (section === 'jobs' && id && file && language)
    return <ReviewPage name={id} file={Number(file)} language={language} />;
  if (section === 'jobs') return id ? <JobPage name={id} /> : <JobsPage />;
  if (section === 'glossaries') return id ? <GlossaryPage id={Number(id)} /> : <GlossariesPage />;
  if (section === 'usage') return <UsagePage />;
  return <TranslatePage />;
}
