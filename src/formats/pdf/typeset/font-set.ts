import { readFileSync, statSync } from 'node:fs';
import { cached } from '../../../core/collections.ts';
import { codeOf, messageOf, UsageError } from '../../../core/errors.ts';
import { scriptOf } from '../../../core/language.ts';
import type { Face } from '../content/font-traits.ts';
import { leastBy } from '../lists.ts';
import {
  arabicFont,
  eastAsianFonts,
  MATH_FONT,
  notoFontFor,
  type PackagedFont,
  pathOf,
  textFont,
} from './font-files.ts';
import { Typeface } from './typeface.ts';

const EAST_ASIAN =
  /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{scx=Hangul}\p{scx=Bopomofo}\u3000-\u303F\uFF00-\uFFEF]/u;
const NOT_LATIN_LETTER = /(?!\p{sc=Latin})\p{L}/u;
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;

const loaded = new Map<string, Typeface>();

function load(path: string): Typeface {
  return cached(loaded, `${statSync(path).mtimeMs} ${path}`, () => new Typeface(readFileSync(path)));
}

export function loadUserFont(path: string): Typeface {
  try {
    return load(path);
  } catch (error) {
    const reason = codeOf(error) === 'ENOENT' ? 'there is no such file' : messageOf(error);
    throw new UsageError(`The font ${path} cannot be used: ${reason}.`, {
      code: 'invalid-option',
      hint: { option: 'fonts', text: 'Give {option} a .ttf, .otf or .ttc file.' },
    });
  }
}

/** Picks a font for each character of one language's translation. */
export class FontSet {
  readonly language: string;
  readonly #userFonts: readonly Typeface[];
  readonly #picked = new Map<string, Typeface | null>();

  constructor(language: string, userFonts: readonly string[]) {
    this.language = language;
    this.#userFonts = userFonts.map(loadUserFont);
  }

  /** The font for a letter with its marks, if any has it. */
  pick(grapheme: string, face: Face): Typeface | undefined {
    const key = `${face.family}${Number(face.bold)}${Number(face.italic)}${grapheme}`;
    return cached(this.#picked, key, () => this.#find(grapheme.replace(INVISIBLE, ''), face) ?? null) ?? undefined;
  }

  missing(grapheme: string, face: Face): UsageError {
    const point = `U+${grapheme.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
    const [wanted] = EAST_ASIAN.test(grapheme) ? eastAsianFonts(grapheme, scriptOf(this.language), face) : [];
    const message = `No font here has the character "${grapheme}" (${point}).`;
    const code = 'missing-font';
    if (wanted && !pathOf(wanted)) {
      return new UsageError(`${message} Install one with: npm install ${wanted.package}`, { code });
    }
    const install = `Install ${notoFontFor(grapheme)} (https://notofonts.github.io), or another font that has it`;
    const hint = {
      option: 'fonts',
      text: `${install}, and name its file with {option}.`,
      otherwise: 'Convert to docx instead.',
    };
    return new UsageError(message, { code, hint });
  }

  #find(text: string, face: Face): Typeface | undefined {
    const own = leastBy(this.#userFonts, (font) => {
      return font.has(text) ? 2 * Number(font.isBold !== face.bold) + Number(font.isItalic !== face.italic) : Infinity;
    });
    if (own && NOT_LATIN_LETTER.test(text)) return own;
    const eastAsian = eastAsianFonts(text, scriptOf(this.language), face);
    const usual = [textFont(face), textFont({ ...face, family: 'sans' })];
    const fallbacks = EAST_ASIAN.test(text) ? eastAsian : [arabicFont(face), MATH_FONT, ...eastAsian];
    return firstWith(usual, text) ?? own ?? firstWith(fallbacks, text);
  }
}

function firstWith(fonts: readonly PackagedFont[], text: string): Typeface | undefined {
  for (const font of fonts) {
    const path = pathOf(font);
    const typeface = path ? load(path) : undefined;
    if (typeface?.has(text)) return typeface;
  }
  return undefined;
}
