import { cached } from '../../../core/collections.ts';
import type { PdfFile } from '../file/pdf-file.ts';
import { format, type Value } from '../file/values.ts';
import { type CodeLength, codeLengthOf } from './code-lengths.ts';
import { type FontTraits, type GlyphFacts, traitsOf } from './font-traits.ts';

const UNKNOWN: GlyphFacts = { text: '', advance: 0.5, inkWidth: 0.5, ascent: 0.7, descent: 0 };
/** Ligatures, Arabic and Hebrew presentation forms, and radicals that stand in for ideographs. */
const PRESENTATION_FORM = /[\u2F00-\u2FDF\uFB00-\uFDFF\uFE70-\uFEFC]/g;
/** PDFium turns round the letters that one right-to-left glyph stands for, unless they come from a presentation form. */
const TURNED = /^(?!ل[آأإا]$|الله$)[\u0590-\u08FF]{2,}$/;

/** A font of the source. It notes the codes that it is asked about, for `probeFonts` to explain. */
export class SourceFont {
  readonly value: Value;
  readonly isComposite: boolean;
  readonly isVertical: boolean;
  readonly facts = new Map<string, GlyphFacts>();
  readonly #file: PdfFile;
  readonly #codeLength: CodeLength;
  #traits: FontTraits | undefined;

  constructor(file: PdfFile, value: Value) {
    const encoding = file.dict(value).get('Encoding');
    this.#file = file;
    this.value = value;
    this.isComposite = file.get(value, 'Subtype') === 'Type0';
    this.isVertical = /(^|-)V$/.test(String(file.resolve(encoding))) || file.get(encoding, 'WMode') === 1;
    this.#codeLength = this.isComposite ? codeLengthOf(file, encoding) : () => 1;
  }

  get codes(): string[] {
    return [...this.facts.keys()];
  }

  get traits(): FontTraits {
    this.#traits ??= traitsOf(this.#file, this.value, [...this.facts.values()]);
    return this.#traits;
  }

  split(bytes: string): string[] {
    const codes: string[] = [];
    for (let at = 0; at < bytes.length; ) {
      const end = at + this.#codeLength(bytes, at);
      if (end <= bytes.length) codes.push(bytes.slice(at, end));
      at = end;
    }
    return codes;
  }

  factsOf(code: string): GlyphFacts {
    return cached(this.facts, code, () => UNKNOWN);
  }

  learn(code: string, facts: GlyphFacts): void {
    const text = facts.text
      .replace(TURNED, (letters) => [...letters].reverse().join(''))
      .replace(PRESENTATION_FORM, (form) => form.normalize('NFKC'))
      .replaceAll('\u00AD', '-')
      .replace(/\s/g, ' ')
      .replace(/[\p{Cc}\uFFFD-\uFFFF]|\p{Cs}/gu, '');
    this.facts.set(code, { ...facts, text: text || (facts.inkWidth > 0.001 ? '' : ' ') });
    this.#traits = undefined;
  }
}

export type KnownGlyphs = ReadonlyMap<string, ReadonlyMap<string, GlyphFacts>>;

/** The fonts that a file's pages use, each made once. */
export class SourceFonts {
  readonly #file: PdfFile;
  readonly #known: KnownGlyphs | undefined;
  readonly #fonts = new Map<string, SourceFont>();

  constructor(file: PdfFile, known?: KnownGlyphs) {
    this.#file = file;
    this.#known = known;
  }

  get all(): SourceFont[] {
    return [...this.#fonts.values()];
  }

  /** What was learnt, for a later reading of the same file. */
  get known(): KnownGlyphs {
    return new Map([...this.#fonts].map(([key, font]) => [key, font.facts]));
  }

  of(value: Value): SourceFont {
    const key = format(value);
    return cached(this.#fonts, key, () => {
      const font = new SourceFont(this.#file, value);
      for (const [code, facts] of this.#known?.get(key) ?? []) font.facts.set(code, facts);
      return font;
    });
  }
}
