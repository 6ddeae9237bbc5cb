import { formatCount } from '../../core/numbers.ts';
import { type Boundary, type CodePiece, type Piece, paired, type Span } from '../kit/markup/pieces.ts';
import type { Skeleton, Writer } from '../kit/markup/skeleton.ts';
import { addAttributes, type Page } from './attributes.ts';
import { Directions } from './directions.ts';
import { cutAtLoneTags, separateControls } from './sentences.ts';
import { BLOCK, impliedEnds, SVG_PROSE, type Tag, UNSEEN, VERBATIM } from './tag.ts';

const MAX_HTML_DEPTH = 1000;
const MAX_PIECES = 1_000_000;
const HEADING_LEVELS = new Map<string | undefined, number>(
  ['title', 'h1', 'h2', 'h3', 'h4', 'h5', 'h6'].map((name, level) => [name, level]),
);

/** `refused` is the author's choice, and `drawing` and `code` follow from the element. */
type Mode = 'prose' | 'refused' | 'drawing' | 'code';

interface OpenElement {
  readonly name: string;
  readonly mode: Mode;
  /** Its tags are boundaries. */
  readonly block: boolean;
}

export interface FlowRules extends Page {
  /** Whether an inline element is a quotation in a third language, to be left in it. */
  isForeign?(tag: Tag): boolean;
}

/** Gathers tags and text, in source order, into sentences. It knows which elements are open, and what they forbid. */
export class Flow {
  /** Writes the passages that end from now on. */
  writer: Writer;
  /** Set while a heading of Markdown is read. HTML's own are known by their tags. */
  headingLevel: number | undefined;
  readonly #skeleton: Skeleton;
  readonly #rules: FlowRules;
  readonly #directions: Directions;
  readonly #open: OpenElement[] = [];
  #run: Piece[] = [];
  /** The last piece of the run is an untranslated element that has not ended yet. */
  #absorbing = false;

  constructor(skeleton: Skeleton, writer: Writer, rules: FlowRules = {}) {
    this.#skeleton = skeleton;
    this.writer = writer;
    this.#rules = rules;
    this.#directions = new Directions(skeleton);
  }

  get depth(): number {
    return this.#open.length;
  }

  get inProse(): boolean {
    return this.#mode === 'prose';
  }

  get #mode(): Mode {
    return this.#open.at(-1)?.mode ?? 'prose';
  }

  add(piece: Piece | Boundary): void {
    if (this.inProse && piece.kind === 'text') this.#directions.seeText(piece.value);
    if (!this.inProse) this.#absorb(piece);
    else if (piece.kind === 'boundary') this.flush();
    else if (this.#run.push(piece) > MAX_PIECES) {
      const reason = `this paragraph holds more than ${formatCount(MAX_PIECES)} tags and texts. Divide it.`;
      this.#skeleton.refuse(piece.start, reason, { code: 'file-too-large' });
    }
  }

  /** Returns whether the tag's attributes and content are translated. */
  addTag(tag: Tag): boolean {
    if (tag.kind !== 'end') return this.#start(tag);
    const index = this.#open.findLastIndex(({ name }) => name === tag.name);
    const element = this.#open[index];
    if (element) this.closeTo(index + 1);
    if (element?.block ?? BLOCK.has(tag.name)) this.flush();
    else this.add({ kind: 'close', name: tag.name, isTag: true, start: tag.start, end: tag.end });
    if (element) this.closeTo(index);
    return false;
  }

  /** Ends the elements that are open deeper than `depth`. */
  closeTo(depth: number): void {
    if (this.#open.splice(depth).some(({ block }) => block)) this.flush();
    this.#absorbing &&= !this.inProse;
    this.#directions.closeTo(depth);
  }

  /** Ends the sentence. */
  flush(): void {
    if (this.#run.length > 0) {
      const pieces = separateControls(paired(this.#run));
      // In Markdown a lone tag is more often a word of its sentence, as in Vec<T>.
      const prose = this.#rules.inMarkdown ? pieces : cutAtLoneTags(pieces);
      const headingLevel = this.headingLevel ?? HEADING_LEVELS.get(this.#open.findLast(({ block }) => block)?.name);
      this.#skeleton.addProse(prose, this.writer, undefined, headingLevel === undefined ? undefined : { headingLevel });
    }
    this.#run = [];
    this.#absorbing = false;
  }

  #start(tag: Tag): boolean {
    const { name, start, end } = tag;
    this.#closeImplied(name);
    const outer = this.#mode;
    const mode = this.#modeOf(tag);
    const block = BLOCK.has(name) || (mode === 'prose' && outer !== 'prose');
    if (mode === 'prose' || (outer === 'prose' && mode !== 'refused')) {
      addAttributes(this.#skeleton, tag, this.#rules);
    }

    if (block) this.flush();
    else if (mode === 'prose' && tag.kind === 'start') this.add({ kind: 'open', name, isTag: true, start, end });
    else {
      this.add({ kind: atomOf(tag), isTag: true, start, end });
      this.#absorbing ||= outer === 'prose' && tag.kind === 'start';
    }

    if (tag.kind === 'start') this.#directions.open(tag, this.depth);
    if (tag.kind === 'start' && this.#open.push({ name, mode, block }) > MAX_HTML_DEPTH) {
      this.#skeleton.refuse(start, `its elements nest deeper than ${MAX_HTML_DEPTH} levels. Close or flatten them.`, {
        code: 'nested-too-deep',
      });
    }
    return mode === 'prose';
  }

  #modeOf(tag: Tag): Mode {
    const outer = this.#mode;
    const choice = tag.attributes.get('translate')?.value.trim().toLowerCase();
    if (choice === 'no' || /(?:^|\s)notranslate(?:\s|$)/.test(classOf(tag))) return 'refused';
    if (tag.name === 'script' || tag.name === 'style') return 'code';
    if (choice === 'yes') return 'prose';
    if (outer === 'drawing') return SVG_PROSE.has(tag.name) ? 'prose' : outer;
    if (outer !== 'prose') return outer;
    if (VERBATIM.has(tag.name)) return tag.name === 'svg' ? 'drawing' : 'code';
    if (/(?:^|\s)(?:mermaid|material-(?:icons|symbols)[\w-]*)(?:\s|$)/.test(classOf(tag))) return 'code';
    return !BLOCK.has(tag.name) && this.#rules.isForeign?.(tag) ? 'refused' : 'prose';
  }

  #closeImplied(starting: string): void {
    for (const { ends, within } of impliedEnds(starting)) {
      const index = this.#open.findLastIndex(({ name }) => ends.has(name) || within.has(name));
      if (ends.has(this.#open[index]?.name ?? '')) this.closeTo(index);
    }
  }

  #absorb({ end }: Span): void {
    if (this.#absorbing) this.#run.push({ ...(this.#run.pop() as CodePiece), end });
  }
}

function classOf({ attributes }: Tag): string {
  return (attributes.get('class') ?? attributes.get('classname'))?.value ?? '';
}

function atomOf({ name }: Tag): 'word' | 'mark' | 'break' {
  if (name === 'br') return 'break';
  return UNSEEN.has(name) || name === 'a' ? 'mark' : 'word';
}
