import { childElements, textContent, type XmlElement } from '../../kit/xml.ts';
import { child } from '../markup.ts';

// A rule is a conditional format or a validation. Each has a second form, for what Excel 2007 lacked.

export function formulasOfRule(rule: XmlElement): XmlElement[] {
  const holders = childElements(rule).filter(({ localName }) => /^(f|formula[12]?)$/.test(localName));
  return holders.map((holder) => child(holder, 'f') ?? holder);
}

/** Its cells, such as `A1:B2 D4`. */
export function rangeOfRule(rule: XmlElement): string {
  const element = child(rule, 'sqref');
  return element ? textContent(element) : (rule.attributes.sqref ?? rule.parent?.attributes.sqref ?? 'A:XFD');
}

/** The choices of a validation list that is written out, as `"Yes,No"` is. */
export function choicesOf(rule: XmlElement, formula: string): string[] | undefined {
  const [, list] = rule.attributes.type === 'list' ? (/^"([^"]*(?:""[^"]*)*)"$/.exec(formula.trim()) ?? []) : [];
  return list
    ?.replaceAll('""', '"')
    .split(',')
    .map((choice) => choice.trim());
}
