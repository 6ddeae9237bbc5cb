import type { Diagnostic } from '../../core/diagnostics.ts';
import { UsageError } from '../../core/errors.ts';
import { formatCount } from '../../core/numbers.ts';
import type { LanguageStyle, Provider } from '../../providers/provider.ts';
import type { JobDefaults } from '../types.ts';
import { routeOf } from './channels.ts';

/** A style guide is sent with every request. */
const LONGEST_STYLE = 20_000;

/** What a job asks of one target language. */
export function languageStyleOf(options: Pick<JobDefaults, 'style' | 'formality'>, target: string): LanguageStyle {
  const style = (typeof options.style === 'string' ? options.style : routeOf(target, options.style))?.trim();
  const formality = typeof options.formality === 'string' ? options.formality : routeOf(target, options.formality);
  if (style && style.length > LONGEST_STYLE) {
    const sizes = `${formatCount(style.length)} characters, and the limit is ${formatCount(LONGEST_STYLE)}`;
    throw new UsageError(`The style guide for ${target} has ${sizes}. Shorten it.`);
  }
  if (formality && formality !== 'formal' && formality !== 'informal') {
    const hint = { option: 'formality', text: 'Set {option} to formal or informal.' };
    throw new UsageError(`"${formality}" is not a formality.`, { hint });
  }
  return { style: style || undefined, formality };
}

/** As much of it as the provider can be told. */
export function styleFor({ follows }: Provider, { style, formality }: LanguageStyle): LanguageStyle {
  if (!follows) return {};
  return {
    style: follows.includes('style') ? style : undefined,
    formality: follows.includes('formality') ? formality : undefined,
  };
}

/** How a provider's work in one language falls short of what was asked. */
export function caveatsOf(provider: Provider, target: string, wanted: LanguageStyle): Diagnostic[] {
  const followed = styleFor(provider, wanted);
  const ignored = [
    wanted.style !== followed.style && 'style guide',
    wanted.formality !== followed.formality && 'formality',
  ];
  const message = `${provider.name} cannot be told a ${ignored.filter(Boolean).join(' or a ')}, so that is not followed.`;
  const own = provider.caveats?.({ target, ...followed }) ?? [];
  return ignored.some(Boolean) ? [...own, { code: 'style-ignored', message }] : [...own];
}
