import { cached } from '../../core/collections.ts';
import { isHuman } from '../lock/record.ts';
import type { CheckResult, LanguageStatus, ProjectStatus } from '../types.ts';
import type { Workspace } from '../workspace.ts';
import { inspect } from './inspect.ts';
import type { Problem } from './problems.ts';
import type { TargetFile } from './target-file.ts';

export async function check(workspace: Workspace): Promise<CheckResult> {
  const { targets, otherProblems } = await inspect(workspace, false);
  const found: (readonly Problem[])[] = [];
  for await (const { problems } of targets) found.push(problems);
  const problems = [...found.flat(), ...otherProblems];
  return { ok: problems.every(({ severity }) => severity !== 'error'), outputs: found.length, problems };
}

export async function status(workspace: Workspace): Promise<ProjectStatus> {
  const { targets, otherProblems } = await inspect(workspace, true);
  const languages = new Map<string, LanguageStatus>();
  for await (const target of targets) {
    const figures = cached(languages, target.language, () => ({
      total: 0,
      translated: 0,
      machine: 0,
      stale: 0,
      missing: 0,
      broken: 0,
    }));
    for (const { state, isMachineMade } of statesOf(target)) {
      figures.total++;
      figures[state]++;
      if (state === 'translated' && isMachineMade) figures.machine++;
    }
  }
  return { languages: Object.fromEntries(languages), unreadable: otherProblems.filter(({ language }) => !language) };
}

/** A file that is not looked into counts as one text. */
function statesOf({
  texts,
  problems,
  isEdited,
}: TargetFile): { state: 'translated' | 'stale' | 'missing' | 'broken'; isMachineMade: boolean }[] {
  const broken = new Set(problems.filter(({ code }) => code === 'broken').map(({ key }) => key));
  if (texts.length > 0) {
    return texts.map(({ key, state, author }) => ({
      state: state !== 'current' ? state : broken.has(key) ? 'broken' : 'translated',
      isMachineMade: !isHuman(author),
    }));
  }
  const code = problems.find(({ severity }) => severity === 'error')?.code;
  const isStale = ['stale', 'unrecorded', 'not-aligned', 'edited-output', 'removed'].includes(code ?? '');
  return [
    {
      state: !code ? 'translated' : code === 'missing' ? code : isStale ? 'stale' : 'broken',
      isMachineMade: !isEdited,
    },
  ];
}
