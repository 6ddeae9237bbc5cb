import type { YAMLError } from 'yaml';

/** What is wrong, in a user's words: the parser tells of deep nesting as an overflow of its stack. */
export function yamlFault({ code, message }: YAMLError): string {
  return code === 'RESOURCE_EXHAUSTION' ? 'its values nest too deeply' : message;
}
