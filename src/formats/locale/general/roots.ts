import { isKnownLanguage } from '../../../core/language.ts';
import type { Member, Node } from '../tree/tree.ts';

/** A value that a program defines at its top level. One that it returns or exports as a whole has an empty name. */
export interface Definition {
  readonly name: string;
  readonly value: Node;
}

/** One tree for all of a program's values. A name is left out where each language's file may well have its own. */
export function rootOf(definitions: readonly Definition[], length: number): Node {
  const [only, second] = definitions;
  if (only && !second && only.value.kind !== 'string') return only.value;
  const members = definitions.flatMap(({ name, value }): Member[] => {
    const isOfFile = !name || isKnownLanguage(name.replace(/(?<=^[a-z]{2})(?=[A-Z]{2}$)/, '-'));
    return isOfFile && value.kind === 'mapping'
      ? value.members
      : [{ key: name, start: value.start, keyEnd: value.start, value }];
  });
  return { kind: 'mapping', members, start: 0, end: length };
}
