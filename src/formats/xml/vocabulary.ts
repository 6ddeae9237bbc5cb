import type { Piece } from '../kit/markup/pieces.ts';
import type { Skeleton, Writer } from '../kit/markup/skeleton.ts';
import type { AnnotatedFile, RuleSets } from './annotated-file.ts';
import { type DomElement, type DomNode, ITS_NAMESPACE } from './its/dom.ts';
import { parseRules, type Rule } from './its/rules.ts';

/** A kind of XML document: its ITS rules, and the little that ITS cannot say. */
export interface Vocabulary extends RuleSets {
  /** Its DTD defines HTML's named characters. */
  readonly htmlEntities?: boolean;
  /** Whether a text that the rules would translate is a value for a program. */
  isData?(text: string): boolean;
  /** What stands for the tags between an element and the one before it, where the two hold one sentence. */
  joint?(previous: DomElement, next: DomElement): Piece | undefined;
  /** For a bilingual output: writes a text of an element or an attribute as it is, and then its translation. */
  afterSource?(write: Writer, holder: DomNode): Writer;
  /** Adds the rewrites that declare the target language. By default, `lang` and `xml:lang` attributes change. */
  declare?(skeleton: Skeleton, file: AnnotatedFile): void;
}

/** Parses the elements of a built-in rule file. */
export function builtInRules(elements: string, namespaces: Readonly<Record<string, string>> = {}): Rule[] {
  const declarations = Object.entries(namespaces).map(([prefix, uri]) => ` xmlns:${prefix}="${uri}"`);
  return parseRules(
    `<rules xmlns="${ITS_NAMESPACE}" version="2.0"${declarations.join('')}>${elements}</rules>`,
    'built-in rules',
  );
}

/** A selector for the elements with any of these local names, which white space separates. */
export function anyOf(names: string): string {
  return names
    .trim()
    .split(/\s+/)
    .map((name) => `//*:${name}`)
    .join(' | ');
}

/** The attribute by which HTML, DITA and others let an author mark what to translate. */
export const TRANSLATE_ATTRIBUTE = `
  <translateRule translate="no" selector="//@translate[. = 'no']/.."/>
  <translateRule translate="yes" selector="//@translate[. = 'yes']/.."/>`;
