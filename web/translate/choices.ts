import { useState } from 'preact/hooks';
import { useSession } from '../lib/session.ts';

export interface Choices {
  readonly source?: string;
  readonly targets: readonly string[];
  readonly glossary?: number;
  readonly ignoreCase?: boolean;
  readonly model?: string;
}

const LAST_TARGETS = 'wordferry-targets';

/** Starts with the languages of the last visit. */
export function useChoices(): [Choices, (choices: Choices) => void] {
  const { languages } = useSession();
  const [choices, setChoices] = useState<Choices>(() => {
    const last = localStorage.getItem(LAST_TARGETS)?.split(',') ?? [];
    return { targets: last.filter((target) => languages.some(({ tag }) => tag === target)) };
  });
  return [
    choices,
    (next) => {
      localStorage.setItem(LAST_TARGETS, next.targets.join());
      setChoices(next);
    },
  ];
}
