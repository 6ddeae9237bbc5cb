import { isRightToLeft } from '../core/language.ts';
import { type Content, compact, type GlossedContent, type Inline, plainText } from '../core/segment.ts';
import { Settings } from './kit/settings.ts';
import type { ProviderFactory } from './provider.ts';

const PLAIN = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const ACCENTED = 'ÅBÇÐÉFĜĤÎĴĶĻMÑÖPQŔŠŤÛVŴXÝŽåbçðéƒĝĥîĵķļmñöpqŕšťûvŵxýž';
const RIGHT_TO_LEFT_OVERRIDE = '\u202e';
const END_OF_OVERRIDE = '\u202c';

function accent(text: string): string {
  return text.replace(/[A-Za-z]/g, (letter) => ACCENTED.charAt(PLAIN.indexOf(letter)));
}

function mirror(text: string): string {
  return text.replace(/\S+/g, (word) => RIGHT_TO_LEFT_OVERRIDE + word + END_OF_OVERRIDE);
}

/** Accents show text that was never extracted, the brackets show clipping, and the padding shows what growth does. */
function disguise(content: GlossedContent, target: string, growth: number): Content {
  const rewrite = isRightToLeft(target) ? mirror : accent;
  const inlines = content.map((inline): Inline => {
    if (typeof inline === 'string') return rewrite(inline);
    return inline.kind === 'term' ? inline.target : inline;
  });
  const padding = Math.ceil(plainText(content).length * growth);
  // In short words, so that the padding wraps as text does.
  return compact(['[', ...inlines, ''.padEnd(padding, ' ·····').trimEnd(), ']']);
}

export const pseudo: ProviderFactory = (section, env) => {
  const growth = new Settings('pseudo', section, env).number('growth') ?? 0.3;
  return {
    name: 'pseudo',
    variant: `growth ${growth}`,
    limits: { maxCharacters: 1_000_000, maxTexts: 10_000 },
    price: 0,
    detectsSource: true,
    notice: 'The pseudo provider does not translate. It disguises and lengthens the source, to test layouts.',
    languages: () => ['en-XA', 'ar-XB'],
    supports: () => true,
    holdsTerms: () => true,
    measure: ({ content }) => ({ size: plainText(content).length }),

    async send({ targets, texts }, signal) {
      signal.throwIfAborted();
      return { translations: texts.map(({ content }) => targets.map((target) => disguise(content, target, growth))) };
    },
  };
};
