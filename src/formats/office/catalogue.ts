import { cached } from '../../core/collections.ts';
import {
  type Code,
  type Content,
  hasWords,
  type Segment,
  type Syntaxes,
  sameContent,
  signature,
} from '../../core/segment.ts';
import type { Document, ReadContext, Translation } from '../format.ts';
import { localeOf } from './locale.ts';
import type { Labels, Pass } from './pass.ts';
import { TextList, TextSet } from './text-list.ts';

const SEGMENTS_IN_A_DOCUMENT = 2000;
const NO_BYTES = new Uint8Array();
const UNCHANGED = '';

/** Where a plain text finds its translation: between two tabs of a formatted one. */
interface Model {
  readonly content: Content;
  readonly labels: Labels;
  readonly column: number;
}

/** The distinct texts of one file, and their translations. Each is held as its signature. */
export class Catalogue {
  readonly #sources = new TextSet();
  readonly #ids = new TextList();
  /** By the place of a heading's text among the sources. */
  readonly #headingLevels = new Map<number, number>();
  readonly #models = new Map<string, Model>();
  /** By language, in the order of the sources. */
  readonly #translations = new Map<string, TextList>();
  readonly #syntaxes: Syntaxes | undefined;

  constructor(syntaxes?: Syntaxes) {
    this.#syntaxes = syntaxes;
  }

  collecting({ warn }: ReadContext): Pass {
    const content = (id: string, source: Content, headingLevel?: number): undefined => {
      if (!hasWords(source) || !this.#sources.add(signature(source))) return;
      this.#ids.push(id);
      if (headingLevel !== undefined) this.#headingLevels.set(this.#sources.size - 1, headingLevel);
    };
    return {
      isReading: true,
      locale: undefined,
      content,
      text: (id, text) => content(id, [text]) ?? text,
      model: (source, labels) => {
        if (plain(source) !== undefined) return;
        for (const [column, text] of columnsOf(source, labels).entries()) {
          cached(this.#models, text.trim(), () => ({ content: source, labels, column }));
        }
      },
      warn,
    };
  }

  /**
   * The texts a few thousand at a time, so that the engine never holds them all. Each document but the last only
   * takes note of its translations. The last writes the file.
   */
  *documents(pages: number | undefined, write: (pass: Pass) => Promise<Uint8Array>): Generator<Document> {
    const { size } = this.#sources;
    for (let first = 0; first === 0 || first < size; first += SEGMENTS_IN_A_DOCUMENT) {
      const length = Math.min(SEGMENTS_IN_A_DOCUMENT, size - first);
      const segments = Array.from({ length }, (_, at) => this.#segment(first + at));
      yield {
        segments: segments.filter((segment) => segment !== undefined),
        pages: first === 0 ? pages : undefined,
        write: (translation) => {
          const translations = cached(this.#translations, translation.target, () => new TextList());
          for (const segment of segments) {
            const answer = segment && translation.of(segment);
            translations.push(answer && !sameContent(answer, segment.content) ? signature(answer) : UNCHANGED);
          }
          if (first + length < size) return NO_BYTES;
          this.#translations.delete(translation.target);
          return write(this.#translating(translation, translations));
        },
      };
    }
  }

  /** Undefined for a copy of a model, which needs no translation of its own. */
  #segment(number: number): Segment | undefined {
    const content = contentOf(this.#sources.at(number) ?? '');
    if (this.#modelOf(content)) return undefined;
    const headingLevel = this.#headingLevels.get(number);
    return { id: this.#ids.at(number) ?? '', content, syntaxes: this.#syntaxes, headingLevel };
  }

  #translating({ source, target, warn }: Translation, translations: TextList): Pass {
    const find = (content: Content): Content | undefined => {
      const model = this.#modelOf(content);
      const found = translations.at(this.#sources.numberOf(signature(model?.content ?? content)));
      if (!found) return undefined;
      if (!model) return contentOf(found);
      const copy = plain(content) ?? '';
      const text = columnsOf(contentOf(found), model.labels)[model.column]?.trim();
      return text ? [copy.replace(copy.trim(), () => text)] : undefined;
    };
    return {
      isReading: false,
      locale: localeOf(source, target),
      content: (_id, content) => find(content),
      text: (_id, text) => plain(find([text]) ?? []) ?? text,
      model() {},
      warn,
    };
  }

  #modelOf(content: Content): Model | undefined {
    const text = plain(content)?.trim();
    return text ? this.#models.get(text) : undefined;
  }
}

/** The text of content that has no codes. */
function plain(content: Content): string | undefined {
  const [only] = content;
  return content.length === 1 && typeof only === 'string' ? only : undefined;
}

function contentOf(signed: string): Content {
  if (!signed.startsWith('[')) return [signed];
  const inlines: (string | [Code['kind'], number])[] = JSON.parse(signed);
  return inlines.map((inline) => (typeof inline === 'string' ? inline : { kind: inline[0], id: inline[1] }));
}

function columnsOf(content: Content, labels: Labels): string[] {
  const columns = [''];
  for (const inline of content) {
    if (typeof inline !== 'string' && labels[inline.id] === '\t') columns.push('');
    else columns[columns.length - 1] += typeof inline === 'string' ? inline : (labels[inline.id] ?? '');
  }
  return columns;
}
