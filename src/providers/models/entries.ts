// The texts of a request and their hints, as the JSON that a language model reads.
import { type GlossedContent, isCode, isTerm, plainText } from '../../core/segment.ts';
import { XML } from '../kit/markup/dialect.ts';
import { escapeMarkup, writeText } from '../kit/markup/write.ts';
import { clip } from '../kit/measure.ts';
import type { Example, ProviderRequest, ProviderText } from '../provider.ts';
import { idsFor } from './ids.ts';

/** A hint is paid for as input, so it is kept short. */
const LONGEST_HINT = 300;

interface PromptTerm extends Example {
  readonly description?: string;
  readonly partOfSpeech?: string;
}

export interface PromptEntry {
  readonly document?: string;
  readonly heading?: string;
  readonly text: string;
  readonly key?: string;
  readonly note?: string;
  readonly placeholders?: Readonly<Record<string, string>>;
  readonly before?: string;
  readonly after?: string;
  readonly terms?: readonly PromptTerm[];
  readonly inflect?: true;
  readonly examples?: readonly Example[];
  readonly previous?: string;
  readonly maxLength?: number;
  readonly draft?: string;
  readonly warnings?: readonly string[];
}

export function writeEntries({ texts, markup }: ProviderRequest): (PromptEntry & { readonly id?: number })[] {
  const ids = idsFor(texts);
  return texts.map(withoutRepeats).map((text, index) => ({ id: ids[index], ...writeEntry(text, markup) }));
}

export function writeEntry(text: ProviderText, markup: boolean): PromptEntry {
  const { document, draft } = text;
  const terms = unlessEmpty(termsOf(text.content, markup));
  return {
    document: document && clip([document.name, document.title].filter(Boolean).join(': '), LONGEST_HINT),
    heading: clip(text.heading, LONGEST_HINT),
    text: writeText(text.content, markup, XML),
    key: clip(text.key, LONGEST_HINT),
    note: clip(text.note, LONGEST_HINT * 3),
    placeholders: placeholdersOf(text),
    before: text.before?.slice(-LONGEST_HINT).replace(/^[\udc00-\udfff]/, ''),
    after: clip(text.after, LONGEST_HINT),
    terms,
    inflect: (terms && text.inflectTerms) || undefined,
    examples: unlessEmpty(text.examples),
    previous: text.previous,
    maxLength: text.maxLength,
    draft: draft && writeText(draft.content, markup, XML),
    warnings: unlessEmpty(draft?.warnings),
  };
}

function unlessEmpty<Item>(items: readonly Item[] | undefined): readonly Item[] | undefined {
  return items?.length ? items : undefined;
}

function termsOf(content: GlossedContent, markup: boolean): PromptTerm[] {
  const spell = markup ? escapeMarkup : String;
  const distinct = new Map(content.filter(isTerm).map((term) => [`${term.source}\n${term.target}`, term]));
  return Array.from(distinct.values(), ({ source, target, description, partOfSpeech }) => ({
    source: spell(source),
    target: spell(target),
    description: clip(description, LONGEST_HINT),
    partOfSpeech,
  }));
}

function placeholdersOf({ content, placeholders }: ProviderText): PromptEntry['placeholders'] {
  const named = content.filter(isCode).flatMap((code) => {
    const meaning = code.kind === 'word' && placeholders?.[code.id];
    return meaning ? [[XML.tag(code), meaning]] : [];
  });
  return named.length > 0 ? Object.fromEntries(named) : undefined;
}

/** Leaves out what the model can see in the entries on either side. */
function withoutRepeats(text: ProviderText, index: number, texts: readonly ProviderText[]): ProviderText {
  const [above, below] = [texts[index - 1], texts[index + 1]];
  const unlessIn = (other: ProviderText | undefined, hint: string | undefined): string | undefined =>
    hint && !(other && isSameText(hint, other)) ? hint : undefined;
  const isSameFile = above !== undefined && above.document === text.document;
  return {
    ...text,
    document: isSameFile ? undefined : text.document,
    heading: isSameFile && above.heading === text.heading ? undefined : text.heading,
    before: unlessIn(above, text.before),
    after: unlessIn(below, text.after),
  };
}

/** A hint spells placeholders out and a text does not, so only the text's own words are compared. */
function isSameText(hint: string, { content }: ProviderText): boolean {
  const words = plainText(content);
  if (content.length === 1 || hint.length > 2 * words.length + 100) return hint === words;
  return content.every((inline) => typeof inline !== 'string' || hint.includes(inline.trim()));
}
