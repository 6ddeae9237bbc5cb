import { decodeHTMLStrict } from 'entities/decode';
import { cached } from '../../core/collections.ts';
import type { FormatOptions } from '../format.ts';
import type { Skeleton } from '../kit/markup/skeleton.ts';
import { escapeXmlAttribute } from '../kit/xml.ts';
import { sluggerFor } from './slugs.ts';
import { descendants, type Node } from './tree.ts';

const LINKED_FRAGMENT = /(?:\]\(|\]:\s{0,20}|href=["'])<?(?!\w+:\/\/)[^\s()#"']{0,300}#([^\s()<>"']+)/g;
const DEFINED_ID = /\s(?:id|name)=["']([^"']+)["']|\{:? ?#([^\s}]+)/g;
/** `{#id}`, `{: #id}`, `{/* #id *\/}` or `[[id]]` at the end of a heading. */
const OWN_ID = /\{(?::|\/\*)? ?#[^{}]*\}$|\[\[[^[\]]*\]\]$/;
const TRAILING_ATTRIBUTES = /\s*\{[^{}]*\}$/;

/** A heading's anchor is made from its words. Where those change, it gets the old one in writing, so that links land. */
export function keepAnchors(skeleton: Skeleton, headings: readonly Node[], options: FormatOptions): void {
  const { headingAnchors, anchorStyle, anchorSlugs } = options;
  const { source } = skeleton;
  const defined = new Set(Array.from(source.matchAll(DEFINED_ID), ([, id, listed]) => id ?? listed));
  const linked = new Map<string, Set<string>>();
  for (const [, written = ''] of source.matchAll(LINKED_FRAGMENT)) {
    const fragment = decodeFragment(written);
    cached(linked, loosely(fragment), () => new Set()).add(fragment);
  }
  // Hugo drops raw HTML, and reads {#id}. So does any site whose page already has one.
  const showsIds =
    /\{\{[<%]/.test(source) || headings.some((heading) => /\{ ?#[^{}]*\}$/.test(skeleton.slice(heading)));

  const readsIds = anchorStyle ? anchorStyle === 'attribute' : showsIds;

  const slugOf = sluggerFor(anchorSlugs);
  for (const heading of headings) {
    const written = skeleton.slice(heading);
    if (OWN_ID.test(written)) continue;
    const slug = slugOf(wordsOf(heading, skeleton).trim());
    const ids = new Set(linked.get(loosely(slug)));
    // An unknown generator may show a title's anchor as part of the page's name.
    const isPageTitle =
      !anchorStyle &&
      heading === headings[0] &&
      /(?<!#)#\s+$/.test(source.slice(Math.max(0, heading.start - 8), heading.start));
    if (ids.size === 0 && headingAnchors === 'all' && slug && !isPageTitle) ids.add(slug);
    const missing = [...ids].filter((id) => !defined.has(id));
    if (missing.length === 0) continue;
    for (const id of missing) defined.add(id);

    const attributes = TRAILING_ATTRIBUTES.exec(written)?.[0] ?? '';
    const asId = readsIds && !attributes && missing.length === 1 && /^[\w-]+$/.test(missing[0] ?? '');
    const anchors = asId ? `{#${missing[0]}}` : missing.map((id) => `<a id="${escapeXmlAttribute(id)}"></a>`).join('');
    skeleton.addFinish(heading, (text) => {
      const end = text.endsWith(attributes) ? text.length - attributes.length : text.length;
      return `${text.slice(0, end)} ${anchors}${text.slice(end)}`;
    });
  }
}

function wordsOf(heading: Node, skeleton: Skeleton): string {
  const shown = /^(?:data|codeTextData|characterEscapeValue|characterReference|literalAutolink|lineEnding)$/;
  const hidden = /^(?:image|resource|reference|htmlText|dialect)$/;
  return descendants(heading, ({ type }) => shown.test(type) || hidden.test(type))
    .filter(({ type }) => shown.test(type))
    .map((node) => (node.type === 'characterReference' ? decodeHTMLStrict(skeleton.slice(node)) : skeleton.slice(node)))
    .join('')
    .replace(/\s/g, ' ');
}

/** Site generators agree on an anchor's letters and digits, and differ on the rest. */
function loosely(fragment: string): string {
  return fragment
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

function decodeFragment(written: string): string {
  try {
    return decodeURIComponent(written);
  } catch {
    return written;
  }
}
