import type { YAMLError } from 'yaml';

/** Where only a plain space will do: in an indent, after a dash or after a colon. */
const NO_BREAK_SPACE = /^[ -]*\u00a0|:\u00a0/;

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
