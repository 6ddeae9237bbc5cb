import { InputError, placeAt } from '../../../core/errors.ts';
import type { Edit } from '../../kit/splice.ts';
import type { parseMessage } from '../messages/message.ts';

export const MAX_DEPTH = 256;

/** What JSON, YAML, TOML and the like have in common. Offsets are into the file's text. */
export type Node = Scalar | Mapping | List;

export interface Scalar {
  readonly kind: 'string' | 'literal';
  /** A string's value. A literal, such as a number or an alias, as it is written. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

export interface Mapping {
  readonly kind: 'mapping';
  readonly members: Member[];
  readonly start: number;
  end: number;
}

export interface List {
  readonly kind: 'list';
  readonly items: Node[];
  readonly start: number;
  end: number;
}

export interface Member {
  readonly key: string;
  readonly start: number;
  readonly keyEnd: number;
  readonly value: Node;
  /** The author's guidance for translators, such as a comment above it. */
  readonly note?: string;
}

/** How a file spells what is put into it. */
export interface Syntax {
  /** A string in the place and, if it can be, the style of `model`. */
  string(text: string, model: Scalar): Edit;
  /** A key in the style of `model`'s. */
  key(key: string, model: Member): string;
  /** A member to insert just before `next`, with what separates the two. */
  member(key: string, text: string, next: Member): string;
  /** Reads a string, where the format has a message syntax of its own. */
  readonly parse?: typeof parseMessage;
}

export function isScalar(node: Node): node is Scalar {
  return node.kind === 'string' || node.kind === 'literal';
}

export function child(node: Node | undefined, key: string): Node | undefined {
  return node?.kind === 'mapping' ? node.members.find((member) => member.key === key)?.value : undefined;
}

export function stringAt(node: Node | undefined, key: string): string | undefined {
  const value = child(node, key);
  return value?.kind === 'string' ? value.text : undefined;
}

export function tooDeep(file: string, text: string, offset: number): InputError {
  return new InputError(placeAt(file, text, offset), `its values nest deeper than ${MAX_DEPTH} levels. Flatten them.`, {
    code: 'nested-too-deep',
  });
}
