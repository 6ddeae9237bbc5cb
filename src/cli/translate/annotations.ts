import { relative, sep } from 'node:path';
import { explain } from '../../core/diagnostics.ts';
import type { Problem } from '../../project/types.ts';
import { asFlag } from '../spelling.ts';

/** A workflow command, which GitHub shows beside the line. Its paths are relative to the repository. */
export function annotation(problem: Problem): string {
  const { severity, file, line, key, code, language } = problem;
  const path = relative(process.env.GITHUB_WORKSPACE ?? '.', file).replaceAll(sep, '/');
  const title = language ? `${code} (${language})` : code;
  const properties = [
    `file=${escaped(path, /[%\r\n:,]/g)}`,
    ...(line ? [`line=${line}`] : []),
    `title=${escaped(title, /[%\r\n:,]/g)}`,
  ];
  const message = `${key === undefined ? '' : `${JSON.stringify(key)}: `}${explain(problem, asFlag)}`;
  return `::${severity} ${properties.join(',')}::${escaped(message, /[%\r\n]/g)}`;
}

/** So that a key or a file's name cannot end the command, or start another. */
function escaped(text: string, special: RegExp): string {
  return text.replace(special, (character) => encodeURIComponent(character));
}
