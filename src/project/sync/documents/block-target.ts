import { type Content, plainText, type Segment } from '../../../core/segment.ts';
import type { Translation } from '../../../formats/format.ts';
import { encodeText } from '../../../formats/kit/decode.ts';
import type { TextLayout } from '../../../formats/kit/text-document.ts';
import { WatchedTranslation } from '../../../formats/kit/watch-translation.ts';
import { lineEndOf, lineFinder } from '../../../formats/locale/layout.ts';
import type { OutputFault } from '../../../formats/locale/types.ts';
import { shortFingerprint } from '../../lock/fingerprint.ts';
import { type Author, INCOMPLETE, isHuman, type OutputContents, type TextRecord } from '../../lock/record.ts';
import { inSourceCodes } from '../codes.ts';
import { isPlaceholding } from '../heuristics.ts';
import type { DisplacedText, MovedTexts, Target, TargetText, TargetUpdate } from '../update.ts';
import { assemblePage, type WrittenBlock } from './assemble.ts';
import { blockFault } from './block-faults.ts';
import type { BlockPlan, PlannedBlock } from './block-plan.ts';
import {
  type Block,
  type BlockList,
  isText,
  parseBlockFingerprint,
  prefixOf,
  suffixOf,
  wasText,
  wordsOf,
} from './blocks.ts';
import type { HeldBlock, SourceBlocks } from './held-blocks.ts';
import { renderBlocks } from './render.ts';

/** A translated block, and the fingerprint of the source block that it was made from. */
export interface TranslatedBlock {
  readonly block: Block;
  readonly source: string;
  readonly author: Author;
}

/** A document that is updated block by block. */
export interface SourcePage extends SourceBlocks, BlockList {
  readonly layout: TextLayout;
  /** The fingerprint of its file. */
  readonly file: string;
  readonly moved: MovedTexts<TranslatedBlock>;
  /** Makes the links of a new block lead somewhere from its output. */
  relink(text: string, block: Block, target: Target): string;
}

export interface TranslatedPage extends BlockList {
  readonly layout: TextLayout;
  /** The fingerprint of its file. */
  readonly file: string;
}

/** One translated page as it stands, or one that is yet to be written. */
export class BlockTarget implements TargetUpdate {
  readonly target: Target;
  readonly #source: SourcePage;
  readonly #page: TranslatedPage | undefined;
  readonly #plan: BlockPlan;
  /** By the index of the source block: the translation that is to stay. */
  readonly #kept = new Map<number, TranslatedBlock>();
  readonly #indexes = new WeakMap<TargetText, number>();

  constructor(source: SourcePage, target: Target, page?: TranslatedPage, plan?: BlockPlan) {
    this.target = target;
    this.#source = source;
    this.#page = page;
    this.#plan = plan ?? { planned: [], removed: [], own: new Set(), obstacle: undefined };
    for (const [index, { held }] of this.#plan.planned.entries()) this.#keep(index, this.#translated(held));
  }

  get holdsTranslations(): boolean {
    return this.#kept.size > 0;
  }

  /** The segments that must be translated. */
  wanted(): Segment[] {
    const { blocks, fingerprints, moved } = this.#source;
    return blocks.flatMap((block, index) => {
      if (!this.#isSettled(index) && isText(block) && !moved.isEmpty && !this.#plan.planned[index]?.held) {
        this.#keep(index, moved.take(this.target.language, parseBlockFingerprint(fingerprints[index] as string).words));
      }
      if (this.#isSettled(index)) return [];
      this.#notePrevious(block, index);
      return block.segments.map(({ segment }) => segment);
    });
  }

  /** Gives the segments of an edited block their earlier translations, for a language model to keep close to. */
  #notePrevious({ segments }: Block, index: number): void {
    const { language } = this.target;
    const earlier = this.#translated(this.#plan.planned[index]?.outdated);
    if (earlier?.block.segments.length !== segments.length) return;
    if (earlier.author === 'stopgap' || isPlaceholding(earlier.author, language)) return;
    for (const [at, { segment }] of segments.entries()) {
      const text = plainText(earlier.block.segments[at]?.segment.content ?? []);
      Object.assign(segment, { previous: { ...segment.previous, [language]: text } });
    }
  }

  isOutdated(): boolean {
    if (
      !this.#page ||
      this.target.earlier !== this.target.present ||
      this.#plan.removed.some(({ at }) => at !== undefined)
    )
      return true;
    return this.#plan.planned.some(({ held, isInPlace }, index) => {
      return (
        held?.author !== 'unaligned' &&
        !(isInPlace && this.#kept.get(index)?.source === this.#source.fingerprints[index])
      );
    });
  }

  texts(): TargetText[] {
    const lineAt = lineFinder(this.#page?.layout.text ?? '');
    return this.#source.blocks.flatMap((block, index) => {
      if (!isText(block)) return [];
      const { held, outdated } = this.#plan.planned[index] ?? {};
      const found = this.#translated(held ?? outdated);
      const isUsable = found && !isPlaceholding(found.author, this.target.language);
      const isCurrent = held?.author === 'unaligned' || (isUsable && held?.source === this.#source.fingerprints[index]);
      const text: TargetText = {
        key: block.segments[0]?.segment.id ?? '',
        state: isCurrent ? 'current' : isUsable ? 'stale' : 'missing',
        author: held?.author === 'unaligned' ? held.author : (this.#kept.get(index) ?? found)?.author,
        isAuthorGuessed: held?.isAuthorGuessed ?? false,
        isIncomplete: false,
        translation: found && wordsOf(found.block),
        line: () => found && lineAt(found.block.start),
        segments: () => {
          const translations = held && found ? translationsIn(block, found.block) : undefined;
          return block.segments.map(({ segment }) => ({ segment, translation: translations?.get(segment) }));
        },
        messages: () => [],
        fault: () => (held && found ? blockFault(block.text, found.block.text) : undefined),
      };
      this.#indexes.set(text, index);
      return [text];
    });
  }

  displaced(): DisplacedText[] {
    const lineAt = lineFinder(this.#page?.layout.text ?? '');
    const displace = (held: HeldBlock | undefined, successor?: Block): DisplacedText[] => {
      const found = this.#translated(held);
      if (!found) return [];
      const { block, source, author } = found;
      const isWorthMoving = wasText(source) && !isPlaceholding(author, this.target.language);
      const wasMoved = isWorthMoving
        ? this.#source.moved.offer(this.target.language, parseBlockFingerprint(source).words, found)
        : () => false;
      const segments = successor?.segments.map(({ segment }) => segment);
      return [{ key: `line ${lineAt(block.start)}`, translation: wordsOf(block), author, segments, wasMoved }];
    };
    const replaced = this.#plan.planned.flatMap(({ held, outdated }, index) => {
      const lostItsMarkup = !this.#kept.has(index) && held?.source !== this.#source.fingerprints[index];
      return displace(outdated ?? (lostItsMarkup ? held : undefined), this.#source.blocks[index]);
    });
    return [...replaced, ...this.#plan.removed.flatMap((held) => displace(held))];
  }

  /** Of the blocks that answer no single block of the source, taken together. */
  faults(): OutputFault[] {
    const unaligned = this.#source.blocks.filter((_, index) => this.#plan.planned[index]?.held?.author === 'unaligned');
    const loose = [...this.#untouched()].flatMap((at) => this.#page?.blocks[at] ?? []);
    const [source, translation] = [unaligned, loose].map((blocks) => blocks.map(({ text }) => text).join('\n'));
    const message = loose[0] && blockFault(source ?? '', translation ?? '');
    return message ? [{ line: lineFinder(this.#page?.layout.text ?? '')(loose[0]?.start ?? 0), message }] : [];
  }

  redo(text: TargetText): void {
    this.#kept.delete(this.#indexes.get(text) as number);
  }

  creditMachine(text: TargetText): void {
    const index = this.#indexes.get(text) as number;
    const kept = this.#kept.get(index);
    if (kept) this.#kept.set(index, { ...kept, author: 'machine' });
  }

  contents(): OutputContents {
    const records = this.#source.blocks.map((_, index) => {
      const kept = this.#kept.get(index);
      return this.#recordOf(index, kept?.block.text, kept?.author ?? 'unaligned');
    });
    return { ...this.#contentsOf(records), written: this.#page?.file };
  }

  write(translation: Translation): { bytes: Uint8Array; contents: OutputContents } {
    const source = this.#source;
    const reused = new Map<Segment, Content>();
    for (const [index, kept] of this.#kept) {
      if (this.#differsIn(index, kept, 'inline'))
        for (const entry of translationsIn(source.blocks[index] as Block, kept.block) ?? []) reused.set(...entry);
    }
    const wanted = new Set(this.wanted());
    const of = (segment: Segment): Content | undefined =>
      wanted.has(segment) ? translation.of(segment) : reused.get(segment);
    const rendered = renderBlocks(source, {
      source: translation.source,
      target: translation.target,
      of,
      warn: translation.warn,
    });
    const lineEnd = lineEndOf((this.#page ?? source).layout.text);
    const watched = new WatchedTranslation(translation, translation.source);

    const records: TextRecord[] = [];
    const written = source.blocks.map((block, index): WrittenBlock => {
      const { held, isInPlace }: PlannedBlock = this.#plan.planned[index] ?? {};
      const kept = this.#kept.get(index);
      if (held?.author === 'unaligned') {
        records.push(this.#recordOf(index, undefined, 'unaligned'));
        return { text: undefined, place: held.upTo };
      }
      const isRendered = !kept || this.#differsIn(index, kept, 'inline');
      const text = isRendered
        ? source.relink(rendered[index] as string, block, this.target)
        : this.#reframed(index, kept);
      watched.reset();
      if (!kept) for (const { segment } of block.segments) watched.of(segment);
      records.push(
        this.#recordOf(
          index,
          text,
          kept?.author ?? (watched.hasFailed ? 'untranslated' : (watched.translator ?? 'machine')),
        ),
      );
      return { text: this.#page ? text.replace(/\r\n|\n/g, lineEnd) : text, place: isInPlace ? held?.at : undefined };
    });

    const page = this.#page ?? { blocks: [], tail: '' };
    const bytes = encodeText(
      assemblePage(source, written, page, this.#untouched(), lineEnd),
      (this.#page ?? source).layout,
    );
    return { bytes, contents: { from: translation.source, ...this.#contentsOf(records) } };
  }

  /** The indexes of the page's blocks that are a person's own, or that answer the source in another shape. */
  #untouched(): Set<number> {
    const { planned, removed } = this.#plan;
    const claimed = new Set(
      [...planned.map(({ held, outdated }) => held ?? outdated), ...removed].map((each) => each?.at),
    );
    return new Set([...(this.#page?.blocks.keys() ?? [])].filter((at) => !claimed.has(at)));
  }

  #translated(held: HeldBlock | undefined): TranslatedBlock | undefined {
    const block = this.#page?.blocks[held?.at ?? -1];
    return held && block && { block, source: held.source, author: held.author };
  }

  /** A translation stays if it is a real one, and can be given the source's new links and code. */
  #keep(index: number, found: TranslatedBlock | undefined): void {
    if (!found || found.author === 'stopgap' || isPlaceholding(found.author, this.target.language)) return;
    const fits =
      !this.#differsIn(index, found, 'inline') || translationsIn(this.#source.blocks[index] as Block, found.block);
    if (fits) this.#kept.set(index, found);
  }

  #isSettled(index: number): boolean {
    return this.#kept.has(index) || this.#plan.planned[index]?.held?.author === 'unaligned';
  }

  #differsIn(index: number, { source }: TranslatedBlock, part: 'inline' | 'prefix' | 'suffix'): boolean {
    const now = this.#source.fingerprints[index] as string;
    return source !== now && parseBlockFingerprint(source)[part] !== parseBlockFingerprint(now)[part];
  }

  /** A kept text, with the source's markup round it where that has changed, as when a list is renumbered. */
  #reframed(index: number, kept: TranslatedBlock): string {
    const block = this.#source.blocks[index] as Block;
    const frame = (part: 'prefix' | 'suffix', partOf: (block: Block) => string): string =>
      this.#differsIn(index, kept, part) ? this.#source.relink(partOf(block), block, this.target) : partOf(kept.block);
    return frame('prefix', prefixOf) + wordsOf(kept.block) + frame('suffix', suffixOf);
  }

  #recordOf(index: number, text: string | undefined, author: Author): TextRecord {
    return {
      source: this.#source.fingerprints[index] as string,
      target: text === undefined ? '' : shortFingerprint(text),
      author,
    };
  }

  #contentsOf(blocks: readonly TextRecord[]): OutputContents {
    const ownBlocks = Array.from(this.#plan.own, (at) => shortFingerprint(this.#page?.blocks[at]?.text ?? ''));
    const isComplete = blocks.every(
      ({ author }) => author !== 'stopgap' && !isPlaceholding(author, this.target.language),
    );
    const edited = ownBlocks.length > 0 || blocks.some(({ author }) => isHuman(author));
    return { blocks, ownBlocks, edited, file: isComplete ? this.#source.file : INCOMPLETE };
  }
}

/** The translation of each of a block's segments, in that segment's codes. Undefined if any does not fit. */
function translationsIn(source: Block, target: Block): Map<Segment, Content> | undefined {
  if (source.segments.length !== target.segments.length) return undefined;
  const translations = new Map<Segment, Content>();
  for (const [at, placed] of source.segments.entries()) {
    const content = inSourceCodes(placed, target.segments[at] as typeof placed);
    if (!content) return undefined;
    translations.set(placed.segment, content);
  }
  return translations;
}
