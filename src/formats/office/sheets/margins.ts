import { ContentBuilder, render } from '../../../core/content-builder.ts';
import type { Pass } from '../pass.ts';

const MAX_LENGTH = 255;
const SECTION = /^&[LCR]$/;
/** The page's number and the like. The other codes set the font. */
const FIELD = /^&[PNDTZFAG]/;
const CODE = /(&(?:"[^"]*"|\d+|K[\dA-Fa-f+-]{6}|P[+-]\d+|.))/s;

/** Translates a printed header or footer, such as `&LDraft&RPage &P`. */
export function translateMargin(source: string, id: string, pass: Pass): string {
  let translation = '';
  let builder = new ContentBuilder();
  const endSection = (): void => {
    const coded = builder.build();
    translation += render(pass.content(id, coded.content) ?? coded.content, coded, (text) =>
      text.replaceAll('&', '&&'),
    );
    builder = new ContentBuilder();
  };
  for (const [at, piece] of source.split(CODE).entries()) {
    if (at % 2 === 0 || piece === '&&') builder.text(piece === '&&' ? '&' : piece);
    else if (SECTION.test(piece)) {
      endSection();
      translation += piece;
    } else builder.atom(FIELD.test(piece) ? 'word' : 'mark', piece);
  }
  endSection();
  if (translation.length <= Math.max(MAX_LENGTH, source.length)) return translation;
  pass.warn(`Its translation passes Excel's limit of ${MAX_LENGTH} characters, so it is not translated.`, id, {
    code: 'left-untranslated',
  });
  return source;
}
