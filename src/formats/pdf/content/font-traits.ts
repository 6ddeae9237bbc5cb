import type { PdfFile } from '../file/pdf-file.ts';
import type { Value } from '../file/values.ts';
import { median } from '../lists.ts';

/** Lengths are shares of the font's size. */
export interface GlyphFacts {
  /** A space for a glyph without ink, and empty where the font does not tell what the glyph means. */
  readonly text: string;
  readonly advance: number;
  readonly inkWidth: number;
  readonly ascent: number;
  readonly descent: number;
}

/** What a substitute must share with a font to look like it. */
export interface Face {
  readonly family: 'sans' | 'serif' | 'mono';
  readonly bold: boolean;
  readonly italic: boolean;
}

export interface FontTraits extends Face {
  /** Its letters are variables and operators, and not words. */
  readonly isSymbolic: boolean;
  /** The size of its letters at size 1. A Type 3 font may draw them at any scale. */
  readonly em: number;
}

const [SERIF_FLAG, ITALIC_FLAG, BOLD_FLAG] = [1 << 1, 1 << 6, 1 << 18];
const MONO = /mono(?!type)|courier|consol|menlo|typewriter|cmtt|sftt|nimbusmon/i;
const SANS = /sans|arial|helvet|calibri|verdana|tahoma|segoe|gothic|grotes|cmss|sfss|nimbussan|hei|dotum|gulim/i;
const SERIF =
  /serif|times|roman|georgia|garamond|cambria|palat|minion|^cm|^sf[rbtc]|nimbusrom|ming|song|sun|mincho|batang|myeong/i;
const BOLD = /bold|black|heavy|demi(?!light)|-medi(?!um)|^(cm|sf)(ss)?bx|^cmb\d|-bd/i;
const ITALIC = /ital|obli|-\w*it$|^(cm|sf)(bx)?(ti|sl)|^sfbi/i;
const SYMBOLIC =
  /^(cm(mi|sy|ex|bsy)|ms[ab]m|eu[frs]m|r?[tp]x(mi|sy|ex)|mt(mi|sy|ex)|symbol)|math|dings|dingbat|awesome/i;

export function traitsOf(file: PdfFile, font: Value, glyphs: readonly GlyphFacts[]): FontTraits {
  const descriptor = file.dict(file.list(font, 'DescendantFonts')[0] ?? font, 'FontDescriptor');
  const name = String(file.get(font, 'BaseFont') ?? file.get(descriptor, 'FontName')).replace(/^[A-Z]{6}\+/, '');
  const [flags = 0] = file.numbers(descriptor, 'Flags');
  const [weight = 0] = file.numbers(descriptor, 'FontWeight');
  const [slant = 0] = file.numbers(descriptor, 'ItalicAngle');
  const letters = glyphs.filter(({ text }) => /^[a-z]$/i.test(text));
  const usualAdvance = median(letters.map(({ advance }) => advance));
  const isOddlyScaled =
    file.get(font, 'Subtype') === 'Type3' && usualAdvance > 0 && (usualAdvance < 0.25 || usualAdvance > 1.2);
  const em = isOddlyScaled ? usualAdvance / 0.53 : 1;
  const italic = ITALIC.test(name) || (flags & ITALIC_FLAG) > 0 || Math.abs(slant) > 5;
  const family = namedFamily(name) ?? (italic ? undefined : drawnFamily(letters, em));
  return {
    family: family ?? (flags & SERIF_FLAG ? 'serif' : 'sans'),
    bold: BOLD.test(name) || weight >= 600 || (flags & BOLD_FLAG) > 0,
    italic,
    isSymbolic: SYMBOLIC.test(name),
    em,
  };
}

function namedFamily(name: string): Face['family'] | undefined {
  return MONO.test(name) ? 'mono' : SANS.test(name) ? 'sans' : SERIF.test(name) ? 'serif' : undefined;
}

/** The flags are often wrong. Serifs show in how wide a bare stem's ink is. */
function drawnFamily(letters: readonly GlyphFacts[], em: number): Face['family'] | undefined {
  const stem = ['i', 'l', 'I'].flatMap((wanted) => letters.filter(({ text }) => text === wanted))[0];
  if (!stem) return undefined;
  if (letters.length > 3 && letters.every(({ advance }) => Math.abs(advance - stem.advance) < 0.01 * em)) return 'mono';
  return stem.inkWidth > 0.21 * em ? 'serif' : 'sans';
}
