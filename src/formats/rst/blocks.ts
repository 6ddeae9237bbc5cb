import type { Segment } from '../../core/segment.ts';
import type { ReadContext } from '../format.ts';
import { after, checkParagraph, linesIn, type SourceLine } from '../kit/markup/lines.ts';
import { type Piece, type Span, scan } from '../kit/markup/pieces.ts';
import { escaping, type Skeleton } from '../kit/markup/skeleton.ts';
import { addCsv } from './csv-table.ts';
import { directiveKind } from './directives.ts';
import { readInline } from './inline.ts';
import * as markers from './markers.ts';
import type { Names } from './names.ts';
import { GRID_BORDER, SIMPLE_BORDER } from './table-shapes.ts';
import { addTable } from './tables.ts';
import { fitTitle } from './titles.ts';
import { rstWriter } from './write.ts';

const MAX_TABLE_DEPTH = 4;
const BLANK: SourceLine = { text: '', indent: 0, start: 0, end: 0 };

/**
 * Finds the texts of a document. It needs no tree: after a marker the rest of a line is read as a line of its own, and
 * what is not prose is passed over by its indent.
 */
export class BlockReader {
  readonly #skeleton: Skeleton;
  readonly #names: Names;
  readonly #context: ReadContext;
  /** For a table's cell: how many tables it lies in. */
  readonly #depth: number;
  readonly #lines: SourceLine[];
  #at = 0;
  /** The line at which the present `glossary` ends. */
  #glossaryEnd = 0;

  constructor(skeleton: Skeleton, names: Names, context: ReadContext, depth = 0) {
    this.#skeleton = skeleton;
    this.#names = names;
    this.#context = context;
    this.#depth = depth;
    this.#lines = linesIn(skeleton.source);
  }

  read(): void {
    while (this.#at < this.#lines.length) {
      const { text } = this.#line();
      if (!text) this.#at++;
      else if (markers.EXPLICIT.test(text)) this.#readExplicit();
      else if (markers.DOCTEST.test(text)) this.#at = this.#endOf(({ text: next }) => next !== '');
      else if (GRID_BORDER.test(text) || SIMPLE_BORDER.test(text)) this.#readTable();
      else if (!this.#readMarker() && !this.#readTitle()) this.#readParagraph();
    }
  }

  #line(ahead = 0): SourceLine {
    return this.#lines[this.#at + ahead] ?? BLANK;
  }

  /** The first line after the present one that does not belong. */
  #endOf(belongs: (line: SourceLine) => boolean): number {
    let end = this.#at + 1;
    while (end < this.#lines.length && belongs(this.#lines[end] as SourceLine)) end++;
    return end;
  }

  #endOfIndented(indent = this.#line().indent): number {
    return this.#endOf((line) => !line.text || line.indent > indent);
  }

  /** Goes on after a marker whose text lines up with the next indented line, and not with the marker's end. */
  #hang(marker: string): void {
    const line = this.#line();
    const next = this.#line(1).text ? this.#line(1) : this.#line(2);
    this.#lines[this.#at] = {
      ...after(line, marker),
      indent: next.text && next.indent > line.indent ? next.indent : line.indent + 1,
    };
  }

  #readMarker(): boolean {
    const [line, next] = [this.#line(), this.#line(1)];
    const { text, indent } = line;
    // "A. Smith wrote" starts a list only if the next line does not go on with the sentence.
    const mayCount = !next.text || next.indent !== indent || markers.ENUMERATOR.test(next.text);
    const item = markers.BULLET.exec(text) ?? (mayCount ? markers.ENUMERATOR.exec(text) : null);
    const field = markers.FIELD.exec(text);
    const options = markers.OPTIONS.exec(text)?.[0];
    const verse = markers.LINE_BLOCK.exec(text)?.[0];
    if (item) this.#lines[this.#at] = after(line, item[0]);
    else if (field && markers.NO_PROSE_FIELD.test(field[1] ?? '')) this.#at = this.#endOfIndented();
    else if (field) this.#hang(field[0]);
    else if (options && (options !== text || next.indent > indent)) this.#hang(options);
    else if (verse)
      this.#addUpTo(
        after(line, verse),
        this.#endOf((more) => more.text !== '' && more.indent > indent),
      );
    else return false;
    return true;
  }

  #readTitle(): boolean {
    const first = this.#line();
    const isRule = markers.ADORNMENT.test(first.text) && first.text !== '::';
    const isOverlined = isRule && this.#line(1).text !== '' && this.#line(2).text === first.text;
    if (isRule && !isOverlined && first.text.length >= 4) {
      this.#at++;
      return true;
    }
    const [title, underline] = isOverlined ? [this.#line(1), this.#line(2)] : [first, this.#line(1)];
    const isLongEnough = underline.text.length >= Math.min(4, title.text.length);
    if (!markers.ADORNMENT.test(underline.text) || underline.indent !== first.indent || !isLongEnough) return false;
    const [segment] = this.#addText(title);
    const labels = this.#labelsAbove();
    const frame = [underline.text.charAt(0).repeat(isOverlined ? 2 : 1), ...labels.map(({ text }) => text)];
    if (segment) this.#skeleton.frame(segment, { start: (labels[0] ?? first).start, end: underline.end }, frame);
    const keepsName = this.#context.options.headingAnchors !== 'none' && this.#names.claimLabel(title.text);
    fitTitle(this.#skeleton, { start: first.start, end: underline.end }, keepsName ? title.text : undefined);
    this.#at += isOverlined ? 3 : 2;
    return true;
  }

  /** A translated title may have one more than its source, so they are updated with the title. */
  #labelsAbove(): SourceLine[] {
    let from = this.#at;
    while (from > 0 && /^(?:\.\. _.+:)?$/.test(this.#lines[from - 1]?.text ?? '')) from--;
    return this.#lines.slice(from, this.#at).filter(({ text }) => text);
  }

  #readParagraph(): void {
    const first = this.#line();
    const end = this.#endOf(({ text, indent }) => text !== '' && indent === first.indent);
    const last = this.#lines[end - 1] as SourceLine;
    const next = this.#lines[end] ?? BLANK;
    const isFollowed = next.text !== '' && next.indent > first.indent;
    const literal = /(?<!\\)::$/.test(last.text);
    // Sphinx finds a glossary's entry by its term.
    if (isFollowed && this.#at < this.#glossaryEnd) this.#at = end;
    else if (isFollowed && first === last && !literal) this.#addUpTo(first, end, 'term');
    else {
      const { start } = after(first, (first.indent > 0 && markers.ATTRIBUTION.exec(first.text)?.[0]) || '');
      this.#addText({ start, end: last.end - (literal ? 2 : 0) });
      this.#at = end - 1;
      this.#at = literal ? this.#endOfLiteral(first.indent) : end;
    }
  }

  /** A literal block is indented, or else each of its lines begins with one sign. */
  #endOfLiteral(indent: number): number {
    const end = this.#endOfIndented(indent);
    const next = this.#lines[end] ?? BLANK;
    const isEmpty = this.#lines.slice(this.#at + 1, end).every(({ text }) => !text);
    if (!isEmpty || next.indent !== indent || !markers.ADORNMENT.test(next.text.charAt(0))) return end;
    this.#at = end;
    return this.#endOf(({ text }) => text.startsWith(next.text.charAt(0)));
  }

  #readExplicit(): void {
    const line = this.#line();
    const footnote = markers.FOOTNOTE.exec(line.text)?.[0];
    const [marker, name] = markers.DIRECTIVE.exec(line.text) ?? [];
    if (footnote) this.#hang(footnote);
    else if (marker && name) this.#readDirective(marker, name);
    // An empty comment only parts two blocks.
    else this.#at = line.text === '..' && !this.#line(1).text ? this.#at + 1 : this.#endOfIndented();
  }

  #readDirective(marker: string, name: string): void {
    const line = this.#line();
    const end = this.#endOfIndented();
    const kind = directiveKind(name);
    const isInside = ({ text, indent }: SourceLine): boolean => text !== '' && indent > line.indent;
    const argumentEnd = this.#endOf((next) => isInside(next) && !markers.FIELD.test(next.text));
    const version =
      kind?.argument === 'version' ? /^(?:\S+\s*)(?:\d\S*\s*$)?/.exec(line.text.slice(marker.length))?.[0] : '';
    if (kind?.argument === 'text' || kind?.argument === 'version') {
      this.#hang(marker + (version ?? ''));
      if (this.#line().text || argumentEnd > this.#at + 1) return;
    }
    if (kind?.argument === 'title') this.#addUpTo(after(line, marker), argumentEnd);
    // Without an argument, the body may follow at once.
    else
      this.#at =
        line.text === marker && (kind?.body === 'contents' || name === 'glossary') ? this.#at + 1 : argumentEnd;
    this.#readOptions(line.indent, name);

    const body = this.#lines.slice(this.#at, kind?.body === 'prose' ? this.#at : end).filter(({ text }) => text);
    if (name === 'glossary') this.#glossaryEnd = end;
    if (kind?.body === 'prose') return;
    if (kind?.body === 'contents') for (const entry of body) this.#addEntryTitle(entry);
    const isCommaSeparated =
      kind?.body === 'csv' &&
      !/:(?:delim|quote|escape):/.test(this.#skeleton.slice({ start: line.start, end: body[0]?.start ?? 0 }));
    if (isCommaSeparated)
      addCsv(this.#skeleton, { start: body[0]?.start ?? 0, end: body.at(-1)?.end ?? 0 }, this.#names);
    else if ((!kind || kind.body === 'csv') && body.length > 0) {
      this.#warn(
        line,
        `The body of this "${name}" directive is not translated, since it may not be prose.`,
        'left-untranslated',
      );
    }
    this.#at = end;
  }

  #readOptions(indent: number, directive: string): void {
    for (let line = this.#line(); line.indent > indent; line = this.#line()) {
      const [marker, name = ''] = markers.FIELD.exec(line.text) ?? [];
      if (!marker) return;
      const end = this.#endOf((next) => next.text !== '' && next.indent > line.indent);
      const value = { start: after(line, marker).start, end: this.#lines[end - 1]?.end ?? 0 };
      const isFileName = /^\S*[./_]\w\S*$/.test(this.#skeleton.slice(value));
      if (directive === 'csv-table' && name === 'header') addCsv(this.#skeleton, value, this.#names, 'header');
      else if (name === 'alt' || (directive === 'toctree' && name === 'caption')) this.#addPlain(value, name);
      else if (markers.WORDED_OPTION.test(name) && !isFileName) this.#addText(value);
      this.#at = end;
    }
  }

  #readTable(): void {
    const first = this.#line();
    let isOpen = true;
    const end = GRID_BORDER.test(first.text)
      ? this.#endOf(({ text, indent }) => indent === first.indent && /^[+|]/.test(text))
      : this.#endOf(({ text, indent }) => {
          // A simple table ends at a border that a blank line follows.
          const belongs = text ? indent >= first.indent : isOpen;
          isOpen = !/^=[= ]*$/.test(text) || indent !== first.indent;
          return belongs;
        });
    const lines = this.#lines.slice(this.#at, end);
    const readCell = (cell: Skeleton): void =>
      new BlockReader(cell, this.#names, this.#context, this.#depth + 1).read();
    const isClosed = /^[+=][-=+ ]+$/.test(lines.at(-1)?.text ?? '') && lines.length > 1;
    if (this.#depth === MAX_TABLE_DEPTH) {
      this.#warn(
        first,
        `Tables nest more than ${MAX_TABLE_DEPTH} deep here, so this one is not translated.`,
        'left-untranslated',
      );
    } else if (!isClosed || !addTable(this.#skeleton, lines, readCell)) {
      this.#warn(
        first,
        'The borders of this table do not line up, so it is not translated. Mend them.',
        'syntax-error',
      );
    }
    this.#at = end;
  }

  /** `Title <page>` in a table of contents. */
  #addEntryTitle({ start, text }: SourceLine): void {
    const length = text.endsWith('>') ? text.lastIndexOf(' <') : -1;
    if (length > 0) this.#addPlain({ start, end: start + length });
  }

  #addUpTo({ start }: SourceLine, end: number, place?: 'term'): void {
    const span = { start, end: this.#lines[end - 1]?.end ?? start };
    // What follows a term's spaced colon is its classifier, such as a type.
    const classifier = place === 'term' ? this.#skeleton.slice(span).search(/ : (?![^`]*`(?:\W|$))/) : -1;
    this.#addText(classifier > 0 ? { start, end: start + classifier } : span, place);
    this.#at = end;
  }

  #addText(span: Span, place?: 'term'): Segment[] {
    checkParagraph(this.#skeleton, span);
    return this.#skeleton.addProse(readInline(this.#skeleton.source, span, this.#names), rstWriter(this.#names, place));
  }

  /** A text in which nothing is markup. */
  #addPlain(span: Span, label?: string): void {
    const pieces = scan(this.#skeleton.source, span, /\r?\n[ \t]*/g, (_, wrap): Piece => ({ kind: 'wrap', ...wrap }));
    this.#skeleton.addProse(
      pieces,
      escaping(() => String),
      label,
    );
  }

  #warn({ start }: SourceLine, message: string, code: string): void {
    this.#context.warn(message, this.#depth > 0 ? undefined : `line ${this.#skeleton.lineAt(start)}`, { code });
  }
}
