import { posix } from 'node:path';
import { firstIndex } from '../../core/collections.ts';
import type { DiagnosticDetails } from '../../core/diagnostics.ts';
import { InputError } from '../../core/errors.ts';
import { type Edit, splice } from '../kit/splice.ts';
import { escapeXmlText, parseXml, textContent, type XmlElement } from '../kit/xml.ts';
import { attributeName, standardName, withAttributes } from './markup.ts';

const EDITS_IN_A_CHUNK = 1000;

/**
 * By standard name (`w:p`), or by local name for any vocabulary. Each is called as its element
 * closes, so inner elements come first, and gets the element's whole subtree.
 */
export type Handlers = Readonly<Record<string, (element: XmlElement) => void>>;

/** Walks one XML part and edits it in place. Edits nest: reading a span shows those already made inside it. */
export class PartEditor {
  readonly part: string;
  readonly source: string;
  /** How messages name the part. */
  readonly place: string;
  /** In order, and never overlapping. None is empty, so each lies plainly inside a span or outside it. */
  readonly #edits: Edit[] = [];
  readonly #sealed: Uint8Array[] = [];
  #sealedEnd = 0;

  constructor(source: string, part: string, place: string) {
    this.source = source;
    this.part = part;
    this.place = place;
  }

  get changed(): boolean {
    return this.#edits.length + this.#sealed.length > 0;
  }

  /** The part's file name without its extension, such as `slide3`, for reports. */
  get name(): string {
    return posix.parse(this.part).name;
  }

  walk(handlers: Handlers): void {
    const byName = new Map(Object.entries(handlers));
    const handled = new Set([...byName.keys()].map((name) => name.slice(name.indexOf(':') + 1)));
    const consume = (element: XmlElement): boolean => {
      if (handled.has(element.localName)) {
        (byName.get(element.localName) ?? byName.get(standardName(element)))?.(element);
      }
      // An element stays in memory only while a handler that will see it is still to come.
      let holder = element.parent;
      while (holder && !handled.has(holder.localName)) holder = holder.parent;
      if (!holder && this.#edits.length >= EDITS_IN_A_CHUNK) this.#seal(element.end);
      return holder === undefined;
    };
    parseXml(this.source, this.place, { consume });
  }

  refuse(reason: string, details: DiagnosticDetails): never {
    throw new InputError({ file: this.place }, reason, details);
  }

  slice(start: number, end: number): string {
    return this.#spliced(start, end, this.#edits.slice(this.#indexAt(start), this.#indexAt(end)));
  }

  xml(element: XmlElement): string {
    return this.slice(element.start, element.end);
  }

  startTag(element: XmlElement): string {
    return this.slice(element.start, element.innerStart);
  }

  /** Takes the place of any edits inside the span. */
  replace({ start, end }: Pick<Edit, 'start' | 'end'>, text: string): void {
    if (start < this.#sealedEnd) throw new RangeError(`Offset ${start} of ${this.part} is written already`);
    const first = this.#indexAt(start);
    this.#edits.splice(first, this.#indexAt(end) - first, { start, end, text });
  }

  setAttributes(element: XmlElement, changes: Readonly<Record<string, string | undefined>>): void {
    if (Object.entries(changes).every(([name, value]) => element.attributes[name] === value)) return;
    this.replace({ start: element.start, end: element.innerStart }, withAttributes(this.startTag(element), changes));
  }

  /** Changes those of these attributes that the element has, whatever their prefix. */
  changeAttributes(element: XmlElement, localNames: readonly string[], change: (value: string) => string): void {
    const names = localNames.flatMap((localName) => attributeName(element, localName) ?? []);
    this.setAttributes(
      element,
      Object.fromEntries(names.map((name) => [name, change(element.attributes[name] ?? '')])),
    );
  }

  changeText(element: XmlElement, change: (text: string) => string): void {
    const text = textContent(element);
    const changed = change(text);
    if (changed !== text) this.setText(element, changed);
  }

  setText(element: XmlElement, text: string): void {
    this.setContent(element, escapeXmlText(text));
  }

  setContent(element: XmlElement, xml: string): void {
    this.replace(element, `${this.startTag(element).replace(/\/>$/, '>')}${xml}</${element.name}>`);
  }

  /** The edited part as UTF-8. */
  chunks(): Uint8Array[] {
    this.#seal(this.source.length);
    return this.#sealed;
  }

  /** Turns the part up to `end` into bytes, which take a fraction of the memory of its edits. */
  #seal(end: number): void {
    this.#sealed.push(Buffer.from(this.slice(this.#sealedEnd, end)));
    this.#edits.length = 0;
    this.#sealedEnd = end;
  }

  #spliced(start: number, end: number, edits: readonly Edit[]): string {
    const span = this.source.slice(start, end);
    if (edits.length === 0) return span;
    return splice(
      span,
      edits.map((edit) => ({ start: edit.start - start, end: edit.end - start, text: edit.text })),
    );
  }

  #indexAt(offset: number): number {
    return firstIndex(this.#edits, (edit) => edit.start >= offset);
  }
}
