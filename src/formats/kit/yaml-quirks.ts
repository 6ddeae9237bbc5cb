import type { YAMLError } from 'yaml';
import { InputError, placeAt } from '../../core/errors.ts';
import { formatCount } from '../../core/numbers.ts';
import { pastCount } from './input.ts';

/** Where only a plain space will do: in an indent, after a dash or after a colon. */
const NO_BREAK_SPACE = /^[ -]*\u00a0|:\u00a0/;

/** The parser needs over a kilobyte for each value, and nearly every value has one of these before it. */
const SEPARATOR = /\r?\n|[\r,[{]|[-:?](?=\s)/g;
const MAX_SEPARATORS = 1_200_000;

/** Refuses what the parser could not hold, before it tries. */
export function checkYamlSize(text: string, file: string): void {
  const past = pastCount(text, SEPARATOR, MAX_SEPARATORS);
  if (!past) return;
  const excess = `more than ${formatCount(MAX_SEPARATORS)} line ends and separators (: - , [ {)`;
  throw new InputError(placeAt(file, text, past), `its YAML holds ${excess}. Split it into smaller files.`, {
    code: 'file-too-large',
  });
}

/** The parser takes no bare carriage return for a line end. Offsets stay as they were. */
export function withNewlines(text: string): string {
  return text.replace(/\r(?!\n)/g, '\n');
}

/** What is wrong with `text`, in a user's words. */
export function yamlFault({ code, message, pos: [at] }: YAMLError, text: string): string {
  // The parser tells of deep nesting as an overflow of its stack.
  if (code === 'RESOURCE_EXHAUSTION') return 'its values nest too deeply';
  const [line = ''] = text.slice(text.lastIndexOf('\n', at - 1) + 1).split('\n', 1);
  if (NO_BREAK_SPACE.test(line)) return 'a no-break space stands where a plain one belongs';
  if (line.startsWith('```')) return "it is wrapped in Markdown's ``` fence";
  return message.charAt(0).toLowerCase() + message.slice(1);
}
