import { cached } from '../../core/collections.ts';
import { type Content, compact, hasWords, isCode, plainText, type Segment, type Syntaxes } from '../../core/segment.ts';
import { findPlaceholders } from '../kit/placeholders.ts';
import { type Edit, splice } from '../kit/splice.ts';
import type { Composer } from './composer.ts';

const MAY_HOLD_ONE = /\s(?:alt|title|placeholder|aria-label)\s*=/i;
/** Every attribute is matched, so that a name inside another's value is passed over. */
const ATTRIBUTE = /\s([\w:@.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/dg;
const PROSE_ATTRIBUTE = /^(?:alt|title|placeholder|aria-label)$/i;
const NOT_TO_TRANSLATE = /\stranslate\s*=\s*["']?no\b|\bnotranslate\b/i;
/** Each would end the value or the tag, or be read as the syntax of the message round it. */
const SPECIAL = /["<>{}|@%]/g;
/** A noncharacter, which stands for a code. A tag may hold one, as `<a href="{url}">` does in an ICU message. */
const CODE = '\uFDD0';

interface Attribute extends Edit {
  readonly name: string;
}

/** The tags in a string or a message are markup, and readers see their `alt` and `title` too. */
export function composerOfAttributes(segment: Segment): Composer | undefined {
  const { id, content, syntaxes } = segment;
  if (!syntaxes || !content.some((text) => typeof text === 'string' && MAY_HOLD_ONE.test(text))) return undefined;
  if (!syntaxes.includes('strings') && !syntaxes.includes('messages')) return undefined;
  const values = new Map<string, Segment>();
  for (const { name, text } of attributesIn(flatText(content), syntaxes)) {
    cached(values, text, () => ({ id: `${id}, ${name}`, content: [text], syntaxes }));
  }
  if (values.size === 0) return undefined;

  const outer = { ...segment };
  return (translation) => {
    const answer = translation.of(outer);
    const answers = new Map(Array.from(values, ([text, value]) => [text, translation.of(value)]));
    if (!answer) return undefined;
    const text = flatText(answer);
    const edits = attributesIn(text, syntaxes).map((attribute) => {
      return { ...attribute, text: spellValue(answers.get(attribute.text), attribute.text) };
    });
    const codes = answer.filter(isCode);
    return compact(
      splice(text, edits)
        .split(CODE)
        .flatMap((stretch, at) => [stretch, codes[at] ?? '']),
    );
  };
}

function flatText(content: Content): string {
  return content.map((inline) => (typeof inline === 'string' ? inline.replaceAll(CODE, '') : CODE)).join('');
}

function attributesIn(text: string, syntaxes: Syntaxes): Attribute[] {
  return findPlaceholders(text, syntaxes).flatMap(({ start, end }) => {
    const tag = text.slice(start, end);
    if (!/^<[a-z]/i.test(tag) || NOT_TO_TRANSLATE.test(tag)) return [];
    return Array.from(tag.matchAll(ATTRIBUTE)).flatMap(({ 1: name = '', indices }) => {
      const [from = 0, to = 0] = indices?.[2] ?? indices?.[3] ?? [];
      const value = tag.slice(from, to);
      if (!PROSE_ATTRIBUTE.test(name) || !hasWords([value]) || value.includes(CODE)) return [];
      return [{ name, text: value, start: start + from, end: start + to }];
    });
  });
}

/** The curly apostrophe is safe in both kinds of quotes, and in ICU and Java's MessageFormat. */
function spellValue(answer: Content | undefined, source: string): string {
  const text = answer ? plainText(answer).replaceAll(CODE, '') : source;
  if (text === source) return source;
  return (source.includes("'") ? text : text.replaceAll("'", '’')).replace(SPECIAL, (character) =>
    source.includes(character) ? character : `&#${character.charCodeAt(0)};`,
  );
}
