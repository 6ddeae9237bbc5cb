import { cached } from '../../../core/collections.ts';
import { formatCount } from '../../../core/numbers.ts';
import { tooMuchContent } from '../file/filters.ts';
import { rectangleOf } from '../file/pages.ts';
import type { PdfFile } from '../file/pdf-file.ts';
import { decodeText } from '../file/titles.ts';
import { type Dict, isBytes, isRef, type Ref, type Value } from '../file/values.ts';
import { compose, heightOf, IDENTITY, intersection, matrixOf, transformBox, widthOf } from '../geometry.ts';
import { checkNesting, MAX_PAGE_BYTES, MAX_PAGE_GLYPHS } from '../limits.ts';
import { Refusal } from '../refusal.ts';
import { changeState, type GraphicsState, type Surroundings } from './graphics-state.ts';
import { type Operation, operationsOf } from './operations.ts';
import { type Outline, Path } from './path.ts';
import { JOINED, type Scene, type Shape, type StreamRun } from './scene.ts';
import type { SourceFonts } from './source-font.ts';
import { TextCursor } from './text-cursor.ts';

/** What the streams of one page share. */
export interface Stage extends Pick<Scene, 'glyphs' | 'shapes'> {
  readonly file: PdfFile;
  readonly fonts: SourceFonts;
  readonly openForms: Set<number>;
  bytesRead: number;
  isOff(layer: Value | undefined): boolean;
}

/** What any stream counts as, so that tiny forms which draw each other many times over soon meet the limit. */
const LEAST_STREAM_BYTES = 512;
const UNIT_SQUARE = { left: 0, top: 0, right: 1, bottom: 1 };
const PATH_PARTS = new Set(['m', 'l', 'c', 'v', 'y', 'h', 're']);
const PATH_ENDS = new Set(['S', 's', 'f', 'F', 'f*', 'B', 'B*', 'b', 'b*', 'n']);

/** Follows one content stream, and adds what it draws to the stage. */
export class Interpreter implements Surroundings {
  readonly file: PdfFile;
  readonly fonts: SourceFonts;
  readonly #stage: Stage;
  readonly #run: StreamRun;
  readonly #cursor = new TextCursor();
  readonly #saved: GraphicsState[] = [];
  readonly #marks: { operation: Operation; properties: Dict; first: number; isOff: boolean }[] = [];
  #state: GraphicsState;
  #path = new Path();
  #isClipping = false;
  #isInText = false;

  constructor(stage: Stage, source: string, resources: Dict, state: GraphicsState) {
    stage.bytesRead += Math.max(source.length, LEAST_STREAM_BYTES);
    if (stage.bytesRead > MAX_PAGE_BYTES) throw tooMuchContent();
    this.file = stage.file;
    this.fonts = stage.fonts;
    this.#stage = stage;
    this.#state = state;
    this.#run = {
      source,
      resources,
      shows: [],
      forms: [],
      sequences: [],
      used: new Map(),
      strayRestores: [],
      closers: '',
    };
  }

  run(): StreamRun {
    for (const operation of operationsOf(this.#run.source)) this.#step(operation);
    this.#run.closers =
      ' ET'.repeat(Number(this.#isInText)) + ' EMC'.repeat(this.#marks.length) + ' Q'.repeat(this.#saved.length);
    return this.#run;
  }

  resource(category: string, name: Value | undefined): Value {
    cached(this.#run.used, category, () => new Set()).add(String(name));
    return this.file.dict(this.#run.resources, category).get(String(name)) ?? null;
  }

  #step(operation: Operation): void {
    const { operator, operands } = operation;
    const numbers = operands.filter((operand) => typeof operand === 'number');
    const [x = 0, y = 0] = numbers;
    if (PATH_PARTS.has(operator)) this.#path.extend(operator, numbers, this.#state.matrix);
    else if (PATH_ENDS.has(operator)) this.#paint(operation);
    else if (operator === 'Tj' || operator === 'TJ' || operator === "'" || operator === '"') this.#show(operation);
    else if (operator === 'Td' || operator === 'TD') this.#cursor.nextLine(x, y);
    else if (operator === 'T*') this.#cursor.nextLine(0, -this.#state.leading);
    else if (operator === 'Tm' || operator === 'BT')
      this.#cursor.moveTo(operator === 'Tm' ? matrixOf(numbers) : IDENTITY);
    else if (operator === 'W' || operator === 'W*') this.#isClipping = true;
    else if (operator === 'q') this.#saved.push({ ...this.#state });
    else if (operator === 'Q' && this.#saved.length === 0) this.#run.strayRestores.push(operation);
    else if (operator === 'Q') this.#state = this.#saved.pop() ?? this.#state;
    else if (operator === 'BMC' || operator === 'BDC') this.#beginMark(operation);
    else if (operator === 'EMC') this.#endMark();
    else if (operator === 'Do') this.#draw(operation);
    else if (operator === 'ID') this.#addImage(false);
    else changeState(this.#state, operator, operands, this);
    if (operator === 'TD') this.#state.leading = -y;
    if (operator === 'BT' || operator === 'ET') this.#isInText = operator === 'BT';
  }

  #show(operation: Operation): void {
    const { operator, operands } = operation;
    const state = this.#state;
    if (operator === '"')
      [state.wordSpacing, state.characterSpacing] = [Number(operands[0]) || 0, Number(operands[1]) || 0];
    if (operator === "'" || operator === '"') this.#cursor.nextLine(0, -state.leading);
    if (!state.font || state.size === 0) return;
    const items = this.#cursor.show(operands.slice(-1).flat(), state, state.font);
    this.#run.shows.push({ operation, items });
    for (const item of items) if (typeof item !== 'number') this.#stage.glyphs.push(item);
    if (this.#stage.glyphs.length > MAX_PAGE_GLYPHS) {
      throw new Refusal(
        `a page has more than the limit of ${formatCount(MAX_PAGE_GLYPHS)} characters. Take that page out.`,
        { code: 'file-too-large' },
      );
    }
  }

  #paint(operation: Operation): void {
    const [state, path, { operator }] = [this.#state, this.#path, operation];
    if (/[sb]/.test(operator)) path.extend('h', [], state.matrix);
    const filled = /[fb]/i.test(operator) ? path.filled() : [];
    const stroked = /[sb]/i.test(operator)
      ? path.stroked(state.lineWidth * Math.hypot(state.matrix[0], state.matrix[1]))
      : [];
    const painter = filled.length + stroked.length === 1 ? { stream: this.#run, operation } : undefined;
    const isOpaque = path.isRectangle && this.file.list(state.fillSpace)[0] !== 'Pattern';
    for (const outline of filled) this.#add(outline, { paint: state.fill, isOpaque, painter });
    for (const outline of stroked) this.#add(outline, { paint: state.stroke, isOpaque: false, painter });
    if (this.#isClipping)
      [state.clip, state.isClipPlain] = [intersection(state.clip, path.box), state.isClipPlain && path.isRectangle];
    this.#isClipping = false;
    this.#path = new Path();
  }

  #add(outline: Outline, looks: Pick<Shape, 'paint' | 'isOpaque' | 'painter' | 'image'>): void {
    const { clip, isClipPlain, isBlended } = this.#state;
    const box = intersection(outline, clip);
    if (!(widthOf(box) >= 0 && heightOf(box) >= 0) || looks.paint.alpha === 0 || this.#marks.some(({ isOff }) => isOff))
      return;
    const isOpaque = looks.isOpaque && isClipPlain && !isBlended && looks.paint.alpha === 1;
    this.#stage.shapes.push({ ...box, ...looks, kind: outline.kind, isOpaque, after: this.#stage.glyphs.length });
  }

  #addImage(isOpaque: boolean, image?: number): void {
    this.#add(
      { ...transformBox(UNIT_SQUARE, this.#state.matrix), kind: 'image' },
      { paint: this.#state.fill, isOpaque, image },
    );
  }

  #draw(operation: Operation): void {
    const target = this.resource('XObject', operation.operands[0]);
    const entries = this.file.dict(target);
    const kind = this.file.get(entries, 'Subtype');
    if (!isRef(target) || this.#stage.isOff(entries.get('OC'))) return;
    if (kind === 'Image')
      this.#addImage(
        !['SMask', 'Mask', 'ImageMask', 'SMaskInData'].some((key) => this.file.get(entries, key)),
        target.ref,
      );
    else if (kind === 'Form') this.#drawForm(operation, target, entries);
  }

  #drawForm(operation: Operation, ref: Ref, entries: Dict): void {
    const { openForms } = this.#stage;
    if (openForms.has(ref.ref)) return;
    checkNesting(openForms.size + 1, "a page's drawings");
    const matrix = compose(matrixOf(this.file.numbers(entries, 'Matrix')), this.#state.matrix);
    const bounds = rectangleOf(this.file.numbers(entries, 'BBox'));
    const clip = bounds ? intersection(this.#state.clip, transformBox(bounds, matrix)) : this.#state.clip;
    const groupAlpha = entries.has('Group') ? this.#state.fill.alpha : this.#state.groupAlpha;
    const resources = entries.has('Resources') ? this.file.dict(entries, 'Resources') : this.#run.resources;
    openForms.add(ref.ref);
    const stream = new Interpreter(this.#stage, this.file.content(ref), resources, {
      ...this.#state,
      matrix,
      clip,
      groupAlpha,
    }).run();
    openForms.delete(ref.ref);
    this.#run.forms.push({ operation, ref, stream });
    // A form may lean on the resources of the stream that draws it.
    for (const [category, names] of stream.used) {
      const own = entries.has('Resources') ? this.file.dict(resources, category) : undefined;
      for (const name of names) if (!own?.has(name)) this.resource(category, name);
    }
  }

  #beginMark(operation: Operation): void {
    const [tag, given] = operation.operands;
    const properties = typeof given === 'string' ? this.resource('Properties', given) : given;
    const isOff = tag === 'OC' && this.#stage.isOff(properties);
    this.#marks.push({ operation, properties: this.file.dict(properties), first: this.#stage.glyphs.length, isOff });
  }

  #endMark(): void {
    const mark = this.#marks.pop();
    if (!mark) return;
    const { glyphs } = this.#stage;
    const actual = this.file.get(mark.properties, 'ActualText');
    const held = mark.isOff || isBytes(actual) ? glyphs.slice(mark.first) : [];
    if (mark.isOff) for (const glyph of held) glyph.visibility = 'absent';
    // The text that stands for a ligature or a cluster. Longer stretches are better read glyph by glyph.
    const text = isBytes(actual) && held.length <= 8 && decodeText(actual).replace(/[\p{Cc}\u00AD]/gu, '');
    for (const [index, glyph] of text === false ? [] : held.entries()) {
      if (text || !glyph.text) glyph.text = (index === 0 && text) || JOINED;
    }
    this.#run.sequences.push({ ...mark, end: glyphs.length });
  }
}
