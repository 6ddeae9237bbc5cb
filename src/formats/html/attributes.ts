import { shifted } from '../kit/markup/pieces.ts';
import type { Skeleton } from '../kit/markup/skeleton.ts';
import type { Attribute, Tag } from './tag.ts';
import { maskTemplates } from './templates.ts';
import { htmlWriter, readCharacters } from './text.ts';

const PROSE = /^(?:alt|title|placeholder|aria-(?:label|description|placeholder|roledescription|valuetext))$/;
const PROSE_OF = new Map([
  ['optgroup', 'label'],
  ['option', 'label'],
  ['table', 'summary'],
  ['th', 'abbr'],
  ['track', 'label'],
]);
const DESCRIPTIVE_META =
  /^(?:(?:og:|twitter:|dc\.|dcterms\.)?(?:title|description)|(?:og|twitter):image:alt|(?:news_)?keywords|abstract)$/i;

/** What the components and shortcodes of documentation sites show to readers. */
export const PROSE_PROPERTY = /^(?:alt|caption|description|heading|label|subtitle|summary|text|tip|title|tooltip)$/;

function isProse({ name, attributes }: Tag, attribute: string, inMarkdown: boolean): boolean {
  const value = (of: string): string => attributes.get(of)?.value ?? '';
  if (name === 'meta') {
    return attribute === 'content' && ['name', 'property', 'itemprop'].some((of) => DESCRIPTIVE_META.test(value(of)));
  }
  // The title of a style sheet names a set that scripts choose by.
  if (name === 'style' || (name === 'link' && /stylesheet/i.test(value('rel')))) return false;
  if (name === 'input' && attribute === 'value') return /^(?:button|reset|submit)$/i.test(value('type'));
  if (inMarkdown && name !== 'body' && PROSE_PROPERTY.test(attribute)) return true;
  return PROSE.test(attribute) || PROSE_OF.get(name) === attribute;
}

/** What is known of the page that a tag stands in. */
export interface Page {
  readonly inMarkdown?: boolean;
  /** All of its text with the templates masked, where that has been done at once. */
  readonly masked?: string;
}

export function addAttributes(skeleton: Skeleton, tag: Tag, page: Page): void {
  for (const [name, attribute] of tag.attributes) {
    if (isProse(tag, name, page.inMarkdown ?? false)) addAttribute(skeleton, name, attribute, page);
  }
}

function addAttribute(skeleton: Skeleton, name: string, attribute: Attribute, page: Page): void {
  const { inMarkdown } = page;
  const written = page.masked?.slice(attribute.start, attribute.end) ?? maskTemplates(skeleton.slice(attribute));
  // In a block quote, each further line of the value begins with the quote's marker.
  const masked = inMarkdown
    ? written.replace(/^[ \t>]+/gm, (prefix, at) => (at ? ' '.repeat(prefix.length) : prefix))
    : written;
  const pieces = readCharacters(masked, { start: 0, end: masked.length }, { inAttribute: true, inMarkdown }).map(
    (piece) => shifted(piece, attribute.start),
  );
  const escapes = { quote: attribute.quote || '"', also: inMarkdown ? '|`' : '' };
  skeleton.addProse(pieces, htmlWriter(skeleton.source, escapes), name);
  if (!attribute.quote && masked) skeleton.addFinish(attribute, (text) => `"${text}"`);
}
