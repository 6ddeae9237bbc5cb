// What the tools that write XLIFF mean by their ids and attributes.
import { childElements, type XmlElement } from '../../kit/xml.ts';
import { EMBEDDED, embed } from '../messages/embedded.ts';
import { type Category, isCategory } from '../messages/plurals.ts';

const EACH_EMBEDDED = new RegExp(EMBEDDED, 'gu');
const ANGULAR_MARK = /^<[^<>]*?\s(?:id|equiv)=["'](START|CLOSE)_(\w+?)(?:_\d+)?["']/;

/** Angular writes the two ends of an element as lone codes, named `START_LINK` and `CLOSE_LINK`. They are a span. */
export function withAngularSpans(message: string): string {
  const ends = new Map<number, 'open' | 'close'>();
  /** A span of XLIFF's own has no name. */
  const open: { name?: string; at: number }[] = [];
  for (const { index: at, groups: { embeddedKind, hex = '' } = {} } of message.matchAll(EACH_EMBEDDED)) {
    const [, side, name] = (embeddedKind === 'word' && ANGULAR_MARK.exec(Buffer.from(hex, 'hex').toString())) || [];
    if (side === 'START' || embeddedKind === 'open') open.push({ name, at });
    else if (embeddedKind === 'close') while (open.pop()?.name);
    else if (side && open.at(-1)?.name === name) ends.set(open.pop()?.at ?? 0, 'open').set(at, 'close');
  }
  if (ends.size === 0) return message;
  return message.replace(EACH_EMBEDDED, (code, _kind, hex: string, at: number) => {
    const kind = ends.get(at);
    return kind ? embed(kind, Buffer.from(hex, 'hex').toString()) : code;
  });
}

/** The plural form that Xcode exported a unit for, from a string catalogue or from a `.stringsdict` file. */
export function xcodePluralForm(id: string): Category | undefined {
  const [, inCatalogue, inDictionary] = /\|==\|(?:.*\.)?plural\.(\w+)$|:dict\/(\w+):dict\/:string$/.exec(id) ?? [];
  const form = inCatalogue ?? inDictionary ?? '';
  return isCategory(form) ? form : undefined;
}

/** Whether memoQ or Phrase has locked a unit, or Trados one of its segments. */
export function isLocked(unit: XmlElement, segment: XmlElement): boolean {
  const hasLock = ({ attributes }: XmlElement): boolean =>
    Object.entries(attributes).some(([name, value]) => /(?:^|:)locked$/.test(name) && /^(?:true|locked)$/.test(value));
  const id = segment.attributes.mid?.replaceAll('_x0020_', ' ');
  const definitions = childElements(unit, 'seg-defs').flatMap((list) => childElements(list, 'seg'));
  return hasLock(unit) || definitions.some((definition) => definition.attributes.id === id && hasLock(definition));
}
