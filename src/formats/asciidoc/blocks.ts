import { sameContent } from '../../core/segment.ts';
import { after, linesIn, type SourceLine } from '../kit/markup/lines.ts';
import type { Span } from '../kit/markup/pieces.ts';
import { type AsciidocFile, addText } from './inline.ts';
import * as markers from './markers.ts';
import { type Cell, cellsOf, separatedCellsOf } from './tables.ts';

const BLANK: SourceLine = { text: '', indent: 0, start: 0, end: 0 };
const ID = /^\[\[([^,\]]+)|^\[[\w%.-]*#([^\s.%,\]]+)|\bid\s*=\s*["']?([^"',\]]+)/m;
const HEADING_END = /(?<!\s)(?:\s+\[\[([^,\]]+)[^\]]*\]\])?(?:\s+[=#]+)?$/;
const NAMED_TEXT = /[[,]\s*(?:title|alt|reftext)="([^"]+)"/dg;
const IMAGE_TEXT = /^(?:"([^"]+)"|([^",=\]]+)(?=[,\]]))/d;

/** Finds the texts of a document, or of a table's cell. Blocks of prose hold nothing else, so they need no tree. */
export class BlockReader {
  readonly #file: AsciidocFile;
  readonly #lines: SourceLine[];
  /** The bars of the tables that it lies in. */
  readonly #delimiters: string;
  #at = 0;
  /** The attribute lines above the next block. */
  #attributes = '';
  /** The delimiters of the blocks that are open. */
  readonly #open: string[] = [];
  #isInList = false;

  constructor(file: AsciidocFile, lines: SourceLine[], delimiters = '') {
    this.#file = file;
    this.#lines = lines;
    this.#delimiters = delimiters;
  }

  read(): void {
    this.#skipFrontMatter();
    while (this.#at < this.#lines.length) {
      if (this.#readMetadata()) continue;
      if (this.#line().indent > 0 || !(this.#readHeading() || this.#readDelimited())) this.#readText();
      this.#attributes = '';
    }
  }

  #line(ahead = 0): SourceLine {
    return this.#lines[this.#at + ahead] ?? BLANK;
  }

  /** The first line after the present one that passes the test. */
  #next(passes: (line: SourceLine) => boolean): number {
    let end = this.#at + 1;
    while (end < this.#lines.length && !passes(this.#lines[end] as SourceLine)) end++;
    return end;
  }

  #skipFrontMatter(): void {
    if (this.#line().text !== '---' || this.#delimiters) return;
    const end = this.#next(({ text }) => text === '---');
    if (end < this.#lines.length) this.#at = end + 1;
  }

  /** Reads a line that is no block itself, but may say something about the next. */
  #readMetadata(): boolean {
    const line = this.#line();
    const { text, start } = line;
    const [entry, name = ''] = markers.ATTRIBUTE_ENTRY.exec(text) ?? [];
    if (text && line.indent > 0) return false;
    if (entry) {
      const isContinued = text.endsWith(' \\');
      const value = after(line, entry);
      if (name === 'lang' && value.text) this.#file.skeleton.addRewrite({ ...value, text: ({ target }) => target });
      if (markers.WORDED_ATTRIBUTE.test(name) && !isContinued) this.#addText(value);
      if (isContinued) this.#at = this.#next((next) => !next.text.endsWith(' \\'));
    } else if (markers.BLOCK_ATTRIBUTES.test(text)) {
      this.#attributes += `${text}\n`;
      this.#addNamedTexts(line);
    } else if (markers.BLOCK_TITLE.test(text)) this.#addText({ start: start + 1, end: line.end });
    else if (text && !markers.COMMENT.test(text) && !markers.DIRECTIVE.test(text)) return false;
    this.#at++;
    return true;
  }

  #readHeading(): boolean {
    const [line, next] = [this.#line(), this.#line(1)];
    const [marker, level] = markers.HEADING.exec(line.text) ?? [];
    const isUnderlined =
      !marker &&
      this.#open.length === 0 &&
      /^[\p{L}\p{N}]/u.test(line.text) &&
      markers.UNDERLINE.test(next.text) &&
      Math.abs(next.text.length - line.text.length) < 2;
    if (!marker && !isUnderlined) return false;
    const { skeleton, anchors } = this.#file;
    const [ending = '', ownId] = HEADING_END.exec(line.text) ?? [];
    const title = { start: after(line, marker ?? '').start, end: line.end - ending.length };
    const segments = this.#addText(title);
    const whole = { start: line.start, end: isUnderlined ? next.end : line.end };
    if (isUnderlined) {
      if (segments[0]) skeleton.frame(segments[0], whole, [next.text.charAt(0)]);
      skeleton.addFinish(
        whole,
        (text) => text.slice(0, -next.text.length) + next.text.charAt(0).repeat(Math.max(2, text.search(/[\r\n]/))),
      );
    }
    const isDocumentTitle =
      (isUnderlined ? next.text.startsWith('=') : level?.length === 1) && !this.#attributes.includes('discrete');
    anchors.add({
      ...title,
      title: skeleton.slice(title),
      id: ownId ?? ID.exec(this.#attributes)?.findLast(Boolean),
      isDocumentTitle,
      isChanged: (translation) =>
        segments.some((segment) => !sameContent(translation.of(segment) ?? segment.content, segment.content)),
    });
    this.#at += isUnderlined ? 2 : 1;
    // The lines of the author and the revision.
    const isByline = ({ text }: SourceLine): boolean =>
      /^[\p{L}\p{N}{]/u.test(text) && !markers.DIRECTIVE.test(text) && !/[.:]$/.test(text);
    for (let count = 0; isDocumentTitle && count < 2 && isByline(this.#line()); count++) this.#at++;
    this.#isInList = false;
    return true;
  }

  #isProse(): boolean {
    const style = /^\[([\w-]*)(?=[\s#.%,\]])/m.exec(this.#attributes.replace(/^\[[[#.%].*\n/gm, ''))?.[1];
    return markers.PROSE_STYLE.test(style ?? '');
  }

  #readDelimited(): boolean {
    const line = this.#line();
    const { text } = line;
    if (!isDelimiter(text)) return false;
    this.#isInList = false;
    // Only an open block and a quotation can be made verbatim by their style.
    if (markers.PROSE_DELIMITER.test(text) && (/^[=*]/.test(text) || this.#isProse())) {
      if (this.#open.at(-1) === text) this.#open.pop();
      else this.#open.push(text);
      this.#at++;
      return true;
    }
    const closing = text.startsWith('```') ? '```' : text;
    const end = this.#next((next) => next.text === closing && next.indent === 0);
    if (end === this.#lines.length) {
      const { skeleton, context } = this.#file;
      const message = `This block has no closing "${closing.slice(0, 20)}", so it takes in the rest of the file. Close it.`;
      context.warn(message, `line ${skeleton.lineAt(line.start)}`, { code: 'syntax-error' });
    }
    if (markers.TABLE_DELIMITER.test(text) && !this.#delimiters.includes(text.charAt(0))) this.#readTable(end);
    this.#at = end + 1;
    return true;
  }

  #readTable(end: number): void {
    const { source } = this.#file.skeleton;
    const rows = this.#lines.slice(this.#at + 1, end);
    const format = /\bformat="?(\w+)/.exec(this.#attributes)?.[1] ?? '';
    const sign =
      /\bseparator="?([^"\w\s\\^\]-])/.exec(this.#attributes)?.[1] ??
      { csv: ',', dsv: ':', tsv: '\t' }[format] ??
      this.#line().text.charAt(0);
    if (this.#delimiters.includes(sign)) return;
    const isSeparated = /^[cdt]sv$/.test(format) || /^[,:]/.test(this.#line().text);
    const body = { start: rows[0]?.start ?? 0, end: rows.at(-1)?.end ?? 0 };
    const isLeft = ({ text }: SourceLine): boolean => markers.COMMENT.test(text) || markers.DIRECTIVE.test(text);
    const cells: Cell[] = isSeparated
      ? rows.flatMap((row) => (isLeft(row) ? [] : separatedCellsOf(source, row, sign)))
      : cellsOf(source, body, sign, this.#attributes);
    const left = new Set(rows.filter(isLeft).map(({ end: lineEnd }) => lineEnd));
    for (const cell of cells) {
      const [first = BLANK, ...rest] = linesIn(source, cell);
      const lines = [{ ...first, indent: 0 }, ...rest];
      const reader = new BlockReader(this.#file, lines, this.#delimiters + sign + (isSeparated ? '"' : ''));
      if (cell.style === 'a') reader.read();
      else if (cell.style !== 'l' && cell.style !== 'm')
        reader.#readParagraphs(({ text, end: lineEnd }) => !text || left.has(lineEnd));
    }
  }

  #readParagraphs(isGap: (line: SourceLine) => boolean): void {
    while (this.#at < this.#lines.length) {
      if (isGap(this.#line())) this.#at++;
      else this.#addUpTo(this.#line(), this.#next(isGap));
    }
  }

  #readText(): void {
    const line = this.#line();
    const [macro, name] = markers.BLOCK_MACRO.exec(line.text) ?? [];
    if (macro || markers.BREAK.test(line.text)) {
      if (name === 'image' && macro) this.#addImageText(after(line, macro));
      if (macro) this.#addNamedTexts(line);
      this.#isInList ||= line.text === '+';
      this.#at++;
      return;
    }
    const item = markers.LIST_ITEM.exec(line.text)?.[0];
    const term = item ? null : markers.TERM_END.exec(line.text);
    const isAttached = this.#isInList && this.#line(-1).text !== '';
    this.#isInList = Boolean(item || term) || isAttached;
    const keepsLines = this.#attributes.includes('hardbreaks') || line.text.startsWith('>');
    const end = this.#next((next) => keepsLines || this.#endsParagraph(next));
    if (term) this.#addText({ start: line.start, end: line.start + term.index });
    if (item || term) {
      const rest = after(line, item ?? line.text.slice(0, (term?.index ?? 0) + (term?.[0].length ?? 0)));
      this.#addUpTo(rest, end);
    } else if (!this.#isProse() || (line.indent > 0 && !keepsLines && !this.#followsTerm())) {
      // An indented paragraph is literal.
      this.#at = this.#next(({ text }) => !text || text === '+' || this.#open.at(-1) === text);
    } else this.#addUpTo(after(line, markers.PARAGRAPH_LABEL.exec(line.text)?.[0] ?? ''), end);
  }

  /** Whether the line is the description of a term that has none yet. */
  #followsTerm(): boolean {
    const { text } = this.#line(-1).text ? this.#line(-1) : this.#line(-2);
    return /(?:::|;;)$/.test(text);
  }

  #endsParagraph({ text, indent }: SourceLine): boolean {
    if (!text || text === '+') return true;
    if (
      indent === 0 &&
      (isDelimiter(text) ||
        [markers.BLOCK_ATTRIBUTES, markers.COMMENT, markers.DIRECTIVE].some((marker) => marker.test(text)))
    ) {
      return true;
    }
    return this.#isInList && (markers.LIST_ITEM.test(text) || markers.TERM_END.test(text));
  }

  #addImageText({ start, text }: SourceLine): void {
    const { indices } = IMAGE_TEXT.exec(text) ?? {};
    const [from = 0, to = 0] = indices?.[1] ?? indices?.[2] ?? [];
    addText(
      this.#file,
      { start: start + from, end: start + to },
      { label: 'alt', delimiters: `${this.#delimiters}",=` },
    );
  }

  #addNamedTexts({ start, text }: SourceLine): void {
    for (const { indices } of text.matchAll(NAMED_TEXT)) {
      const [from = 0, to = 0] = indices?.[1] ?? [];
      addText(
        this.#file,
        { start: start + from, end: start + to },
        { label: 'attribute', delimiters: `${this.#delimiters}"` },
      );
    }
  }

  #addUpTo({ start }: SourceLine, end: number): void {
    this.#addText({ start, end: this.#lines[end - 1]?.end ?? start });
    this.#at = end;
  }

  #addText(span: Span): ReturnType<typeof addText> {
    const touchesBar = /[|!]/.test(this.#file.skeleton.source.charAt(span.end));
    return addText(this.#file, span, { delimiters: this.#delimiters, touchesBar });
  }
}

function isDelimiter(text: string): boolean {
  return [markers.VERBATIM_DELIMITER, markers.PROSE_DELIMITER, markers.TABLE_DELIMITER].some((marker) =>
    marker.test(text),
  );
}
