import { baseLanguage, scriptOf } from '../../../core/language.ts';

const WESTERN = ['windows-1252', 'macintosh', 'cp850'];
const CENTRAL = ['windows-1250', 'iso-8859-2', 'cp852'];
const BALTIC = ['windows-1257', 'iso-8859-13'];

const BY_LANGUAGE: Readonly<Record<string, readonly string[]>> = {
  ...Object.fromEntries(['bs', 'cs', 'hr', 'hu', 'pl', 'ro', 'sk', 'sl', 'sq', 'sr'].map((tag) => [tag, CENTRAL])),
  ...Object.fromEntries(['et', 'lt', 'lv'].map((tag) => [tag, BALTIC])),
  tr: ['windows-1254'],
  vi: ['windows-1258'],
};

const BY_SCRIPT: Readonly<Record<string, readonly string[]>> = {
  Arab: ['windows-1256', 'iso-8859-6'],
  Cyrl: ['windows-1251', 'koi8-u', 'cp866', 'iso-8859-5'],
  Grek: ['windows-1253', 'iso-8859-7'],
  Hans: ['gb18030', 'big5'],
  Hant: ['big5', 'gb18030'],
  Hebr: ['windows-1255'],
  Jpan: ['shift_jis', 'euc-jp'],
  Kore: ['euc-kr'],
  Thai: ['windows-874'],
};

/** Below this, chardet's statistics say less than the odds that a file is Western European. */
const LEAST_CONFIDENCE = 30;

// What the wrong code page leaves: unmapped bytes, symbols inside words, capitals after small letters, Latin letters
// that all have accents, scripts mixed in one word, and half-width katakana.
const ODDITY = new RegExp(
  [
    /[\u0080-\u009f\uFFFD\p{Co}\u2500-\u259f\uff61-\uff9f]/u,
    /(?<=\p{LC})[^\p{L}\p{M}\p{ASCII}\p{Pd}\s’´·…\u00ad](?=\p{LC})/u,
    /(?<=\p{Ll})(?=\P{ASCII})\p{Lu}|(?<=\P{ASCII})(?<=\p{Ll})\p{Lu}/u,
    /(?<=[À-ɏ]{3})[À-ɏ]/u,
    /(?<=[a-z])[^\P{L}\p{Script=Latin}](?=[a-z])/u,
    /[‚‡ˆ‰ƒ˜¤¦¨¬¯¸]/u,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gu',
);

/** The legacy code page in which a sample reads best. Among equals the language decides, then letter statistics. */
export async function guessCodePage(sample: Buffer, language?: string): Promise<string> {
  const [{ default: iconv }, { analyse }] = await Promise.all([import('iconv-lite'), import('chardet')]);
  const matches = analyse(sample).filter(({ name }) => !/^(UTF|ASCII|ISO-2022)/.test(name));
  const names = (least: number): string[] =>
    matches.filter(({ confidence }) => confidence >= least).map(({ name }) => supersetOf(name.toLowerCase()));
  const usual = language ? codePagesOf(language) : [];
  const likely = names(LEAST_CONFIDENCE);
  const candidates = new Set([
    // Statistics tell the pages of one script apart, where all of them give letters.
    ...likely.slice(0, 1).filter((name) => usual.includes(name)),
    ...usual,
    ...likely.slice(0, 1),
    'windows-1252',
    ...names(1),
    ...WESTERN,
    'windows-1251',
  ]);

  let best = { encoding: 'windows-1252', oddities: Number.POSITIVE_INFINITY };
  for (const encoding of candidates) {
    const oddities = iconv.decode(sample, encoding).match(ODDITY)?.length ?? 0;
    // Real text has a few oddities of its own, so a less likely page must do clearly better.
    if (oddities < best.oddities / 2) best = { encoding, oddities };
  }
  return best.encoding;
}

function codePagesOf(language: string): readonly string[] {
  return BY_SCRIPT[scriptOf(language) ?? ''] ?? BY_LANGUAGE[baseLanguage(language)] ?? WESTERN;
}

const SUPERSETS: Readonly<Record<string, string>> = {
  'iso-8859-1': 'windows-1252',
  'iso-8859-8': 'windows-1255',
  'iso-8859-9': 'windows-1254',
  'koi8-r': 'koi8-u',
};

function supersetOf(encoding: string): string {
  return SUPERSETS[encoding] ?? encoding;
}
