import { InputError, type Place, placeAt } from '../../../core/errors.ts';
import type { Warn } from '../../format.ts';
import { parseXml, textContent } from '../../kit/xml.ts';
import { DomDocument, type DomElement, type DomNode, ITS_NAMESPACE, isElement } from './dom.ts';
import { exceedsXPath1, type Scope, stringAt } from './xpath.ts';

/** What the ITS data categories say of a node. */
export interface Traits {
  translate?: boolean;
  /** Whether an element is part of the sentence round it, or a text of its own inside that sentence. */
  withinText?: 'yes' | 'no' | 'nested';
  note?: string;
  preservesSpace?: boolean;
  id?: string;
}

/** A global rule of ITS 2.0. */
export interface Rule {
  readonly selector: string;
  readonly scope: Scope;
  place(): Place;
  traitsOf(node: DomNode): Traits;
}

/** A parsed file that holds rules: a rule file, or a document with rules of its own. */
export interface RuleSource {
  readonly file: string;
  readonly text: string;
  readonly document: DomDocument;
}

/** These would change what is translated, so to pass over them in silence would mislead. */
const UNSUPPORTED = /^(?:localeFilter|targetPointer|storageSize|allowedCharacters)Rule$/;

export function parseRules(text: string, file: string, warn?: Warn): Rule[] {
  const document = new DomDocument(parseXml(text, file), file);
  if (!document.elementsNamed('rules').some(isIts)) {
    const reason = `it holds no <rules> element in the namespace ${ITS_NAMESPACE}. Check that it is an ITS rule file.`;
    throw new InputError({ file }, reason, { code: 'invalid-rules' });
  }
  return rulesIn({ file, text, document }, warn);
}

export function rulesIn(source: RuleSource, warn?: Warn): Rule[] {
  const lists = source.document.elementsNamed('rules').filter(isIts);
  return lists.flatMap((list) => {
    const link = list.attributes.find(({ localName }) => localName === 'href');
    if (link) {
      const hint = { option: 'xmlRules', text: 'Name that file with {option}.', otherwise: 'Copy its rules in.' };
      warn?.(`its link to the rules in "${link.value}" is not followed.`, undefined, { code: 'ignored-rule', hint });
    }
    const elements = list.childNodes.filter(isElement).filter(isIts);
    const parameters = elements.filter(({ localName }) => localName === 'param');
    const variables = Object.fromEntries(parameters.map(({ xml }) => [xml.attributes.name, textContent(xml)]));
    for (const { localName } of elements.filter((element) => UNSUPPORTED.test(element.localName))) {
      warn?.(`the ${localName} in ${source.file} is not applied.`, undefined, { code: 'ignored-rule' });
    }
    return elements.flatMap((element) => ruleOf(element, { namespaces: element.namespaces, variables }, source) ?? []);
  });
}

function isIts({ namespaceURI }: DomElement): boolean {
  return namespaceURI === ITS_NAMESPACE;
}

function ruleOf(element: DomElement, scope: Scope, { file, text }: RuleSource): Rule | undefined {
  const { attributes, start } = element.xml;
  const place = (): Place => placeAt(file, text, start);
  if (
    [attributes.selector, attributes.idValue, attributes.locNotePointer].some((path) => path && exceedsXPath1(path))
  ) {
    throw new InputError(place(), 'this rule is not in XPath 1.0, which ITS asks for. Rewrite it.', {
      code: 'invalid-rules',
    });
  }
  const required = <Value extends string>(name: string, ...allowed: Value[]): Value => {
    const value = attributes[name] as Value | undefined;
    if (value && (allowed.length === 0 || allowed.includes(value))) return value;
    const wanted = allowed.length > 0 ? `: ${allowed.join(' or ')}` : '';
    throw new InputError(place(), `this rule needs the attribute ${name}${wanted}.`, { code: 'invalid-rules' });
  };
  const computed = (traitsOf: Rule['traitsOf']): Rule => ({ selector: required('selector'), scope, place, traitsOf });
  const constant = (traits: Traits): Rule => computed(() => traits);

  switch (element.localName) {
    case 'translateRule':
      return constant({ translate: required('translate', 'yes', 'no') === 'yes' });
    case 'withinTextRule':
      return constant({ withinText: required('withinText', 'yes', 'no', 'nested') });
    case 'preserveSpaceRule':
      return constant({ preservesSpace: required('space', 'default', 'preserve') === 'preserve' });
    case 'idValueRule': {
      const expression = required('idValue');
      return computed((node) => ({ id: stringAt(node, expression, scope) }));
    }
    case 'locNoteRule': {
      const { locNotePointer } = attributes;
      if (locNotePointer) return computed((node) => ({ note: stringAt(node, locNotePointer, scope) }));
      return constant({ note: textContent(element.xml) });
    }
    default:
      return undefined;
  }
}
