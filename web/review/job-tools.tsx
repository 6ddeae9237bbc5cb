import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useSession } from '../lib/session.ts';
import { type Remark, Remarks } from '../parts/remarks.tsx';
import { ExportDialog, ImportDialog } from './handoff-dialogs.tsx';
import { ReplaceDialog, replacementText } from './replace-dialog.tsx';

interface JobToolsProps {
  readonly job: string;
  readonly language: string;
  onChanged(): void;
}

const TOOLS = { replace: 'Replace…', export: 'Export…', import: 'Import…' };
type Tool = keyof typeof TOOLS;

/** What acts on all of a job's files, and what came of it. */
export function JobTools({ job, language, onChanged }: JobToolsProps): JSX.Element {
  const [tool, setTool] = useState<Tool>();
  const [outcome, setOutcome] = useState<{ summary: string; refusals: readonly Remark[] }>();
  const offered: Tool[] = useSession().may('editor') ? ['replace', 'export', 'import'] : ['export'];
  const shared = { job, onClose: () => setTool(undefined) };

  function report(summary: string, refusals: readonly Remark[] = []): void {
    setOutcome({ summary, refusals });
    onChanged();
  }

  return (
    <>
      <div class="actions end">
        {offered.map((name) => (
          <button key={name} type="button" onClick={() => setTool(name)}>
            {TOOLS[name]}
          </button>
        ))}
      </div>
      <div class="stack tight whole outcome" role="status">
        {outcome && <p class="notice plain">{outcome.summary}</p>}
        <Remarks kind="bad" label="Refused segments" remarks={outcome?.refusals ?? []} />
      </div>
      {tool === 'replace' && (
        <ReplaceDialog
          {...shared}
          language={language}
          onReplaced={(done) => report(replacementText(done, 'changed'))}
        />
      )}
      {tool === 'export' && <ExportDialog {...shared} language={language} />}
      {tool === 'import' && <ImportDialog {...shared} onImported={report} />}
    </>
  );
}
