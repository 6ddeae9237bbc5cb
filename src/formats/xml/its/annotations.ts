import { cached } from '../../../core/collections.ts';
import { InputError, messageOf } from '../../../core/errors.ts';
import { type DomAttribute, type DomDocument, type DomElement, type DomNode, ITS_NAMESPACE, isElement } from './dom.ts';
import type { Rule, Traits } from './rules.ts';
import { select } from './xpath.ts';

const NONE: Traits = {};

/** The traits of a document's nodes. A later rule wins over an earlier one, and local markup over every rule. */
export class Annotations {
  readonly #traits = new Map<DomNode, Traits>();

  constructor(document: DomDocument, rules: readonly Rule[]) {
    for (const rule of rules) this.#apply(rule, document);
    for (const element of document.elements) {
      for (const attribute of element.attributes) this.#set(element, localTraits(attribute));
      if (element.namespaceURI === ITS_NAMESPACE) {
        this.#set(element, element.localName === 'span' ? { withinText: 'yes' } : { translate: false });
      }
    }
  }

  /** What is said of the node itself. Attributes inherit nothing. */
  own(node: DomNode): Readonly<Traits> {
    return this.#traits.get(node) ?? NONE;
  }

  /** A trait that elements take from their nearest ancestor that has it. */
  inherited<Name extends 'translate' | 'note' | 'preservesSpace'>(element: DomElement, name: Name): Traits[Name] {
    for (let node: DomNode = element; isElement(node); node = node.parentNode) {
      const value = this.own(node)[name];
      if (value !== undefined) return value;
    }
    return undefined;
  }

  translates(element: DomElement): boolean {
    return this.inherited(element, 'translate') ?? true;
  }

  #apply(rule: Rule, document: DomDocument): void {
    try {
      for (const node of select(document, rule.selector, rule.scope)) this.#set(node, rule.traitsOf(node));
    } catch (cause) {
      const [fault] = /\b[A-Z]{4}\d{4}\b.{0,100}/.exec(messageOf(cause)) ?? messageOf(cause).split('\n');
      const reason = `the XPath of this rule cannot be evaluated (${fault}). Correct it.`;
      throw new InputError(rule.place(), reason, { code: 'invalid-rules', cause });
    }
  }

  #set(node: DomNode, traits: Traits | undefined): void {
    if (traits)
      Object.assign(
        cached(this.#traits, node, () => ({})),
        traits,
      );
  }
}

function localTraits({ name, localName, namespaceURI, value, parentNode }: DomAttribute): Traits | undefined {
  if (name === 'xml:space') return { preservesSpace: value === 'preserve' };
  if (name === 'xml:id') return { id: value };
  // On <its:span> the attributes have no prefix.
  if ((namespaceURI ?? parentNode.namespaceURI) !== ITS_NAMESPACE) return undefined;
  if (localName === 'translate') return { translate: value !== 'no' };
  if (localName === 'locNote') return { note: value };
  if (localName === 'withinText' && (value === 'yes' || value === 'no' || value === 'nested'))
    return { withinText: value };
  return undefined;
}
