import { type MessageFormatElement, parse, TYPE } from '@formatjs/icu-messageformat-parser';
import { messageOf } from '../../core/errors.ts';
import type { Syntaxes } from '../../core/segment.ts';
import { findPlaceholders } from '../../formats/kit/placeholders.ts';
import { syntaxesOf } from '../../formats/locale/messages/dialect.ts';
import { expand } from '../../formats/locale/messages/embedded.ts';
import { isPattern } from '../../formats/locale/messages/patterns.ts';
import { hasSelector } from '../../formats/locale/messages/selector-sign.ts';
import type { TranslatedMessage } from '../../formats/locale/types.ts';

const PRINTF = /^%(?:(\d+)\$)?[-+#0',]*(?:\*|\d*)(?:\.(?:\*|\d+))?(hh|ll|[hlLqjzt])?([A-Za-z@])$/;
/** Addresses, entities, code, links to other messages and literals: a translator may change or drop any of them. */
const FREE =
  /^(?:[a-z][\w+]*:\/\/|www\.|mailto:|[\w.+-]+@|&|`|:\w+:|@[:.]|\$t\(|\{\s*['"-]|%%$|%n$|\\|\[\[|\[|<(?![%?])|\{\{[A-Z]+[:}])/;
/** XLIFF's code for a placeholder, known by its id. */
const INLINE_CODE = /^<(?:x|ph)\b[^>]*?\sid=["']([^"']*)/;
/** A pipe between plural forms, each of which counts its arguments anew. */
const FORM_SEPARATOR = /\|(?![^{}]*\})/;
/** The numbers that Laravel and Symfony may start such a form with. */
const RANGE = /(?<=^|\|)\s*\{\d+(?:,\s*\d+)*\}/g;
const SAMPLE_COUNTS = [0, 1, 2, 3, 5, 7, 11, 21, 22, 100];
const NEEDS_NO_END = /^(?:br|hr|img|input|wbr|p|li)$/i;
const FORMATTING = /^(?:a|b|i|u|s|em|strong|span|small|big|sub|sup|nobr|font|abbr|bdi|q|ruby|rt|code|tt)$/i;

/** What a message asks of the program that shows it. */
interface Demands {
  /** By a name that is the same however the variable is formatted or numbered. The values are as written. */
  readonly variables: Map<string, string>;
  /** Those that choose a branch. */
  readonly selectors: Set<string>;
  /** How many more start tags than end tags there are, by name. */
  readonly tags: Map<string, number>;
  /** Braces that are not part of any placeholder and pair with none. */
  openBraces: number;
}

/** Why a translation would break the program that shows it, if it would. Its wording is free. */
export function messageFault(
  { sources, targets, dialect = {}, isFormatString }: TranslatedMessage,
  own: Syntaxes = [],
): string | undefined {
  // Each language has its own date pattern.
  if (sources.every(isPattern)) return undefined;
  const syntaxes = [...own, ...syntaxesOf(dialect)];
  const isIcu = sources.some((text) => hasSelector(text) && typeof parseIcu(text) !== 'string');
  const offered = demandsOf(sources, syntaxes, isIcu);
  // Where the source has no placeholder with a sign such as % or :, that sign is only itself.
  const signs = new Set([
    '{',
    ...(isFormatString ? ['%'] : []),
    ...Array.from(offered.variables.values(), (written) => written.charAt(0)),
  ]);
  for (const text of targets) {
    const problem = isIcu || (hasSelector(text) && !sources.some(hasSelector)) ? parseIcu(text) : undefined;
    if (typeof problem === 'string') return `It is not a valid ICU message: ${problem}.`;
    const fault = excessOver(offered, demandsOf([text], syntaxes, problem !== undefined), sources.length, signs);
    if (fault) return fault;
    const losesQuote =
      dialect.messageFormat && sources.some((source) => /\{\d/.test(source) && !hasLoneApostrophe(source));
    if (losesQuote && hasLoneApostrophe(text))
      return "It has a lone apostrophe, which MessageFormat takes for a quote. Write '' or ’.";
    if (dialect.fixedOrder && /%\d+\$/.test(text)) return 'It numbers its arguments, which Python cannot do.';
  }

  const shown = demandsOf(targets, syntaxes, isIcu || targets.some(hasSelector));
  // One form of a plural may spell its number out, so a placeholder is lost only if no form has it.
  for (const [name, written] of targets.length > 0 ? offered.variables : []) {
    if (!shown.variables.has(name) && !offered.selectors.has(name)) return `It lacks the placeholder ${written}.`;
  }
  return undefined;
}

/** What one form of a translation asks for that its source does not. Only placeholders that start with `signs` count. */
function excessOver(
  source: Demands,
  target: Demands,
  sourceCount: number,
  signs: ReadonlySet<string>,
): string | undefined {
  for (const [name, written] of target.variables) {
    if (!source.variables.has(name) && signs.has(written.charAt(0)))
      return `It has the placeholder ${written}, which its source lacks.`;
  }
  for (const [name, open] of target.tags) {
    const usual = Math.round((source.tags.get(name) ?? 0) / sourceCount);
    if (open !== usual && open !== 0)
      return open > 0 ? `Its <${name}> is not closed.` : `Its </${name}> closes nothing.`;
    if (!source.tags.has(name) && !FORMATTING.test(name)) return `It has the tag <${name}>, which its source lacks.`;
  }
  const hasBraces = [...source.variables.values()].some((written) => written.includes('{'));
  return hasBraces && source.openBraces === 0 && target.openBraces !== 0 ? 'Its braces do not pair up.' : undefined;
}

function demandsOf(texts: readonly string[], syntaxes: Syntaxes, isIcu: boolean): Demands {
  const demands: Demands = { variables: new Map(), selectors: new Set(), tags: new Map(), openBraces: 0 };
  for (const message of texts) {
    const text = expand(message, (words) => words);
    const elements = isIcu ? parseIcu(text) : undefined;
    if (Array.isArray(elements)) addIcu(elements, syntaxes, demands);
    else for (const form of formsOf(text)) addPlain(form, syntaxes, demands);
  }
  return demands;
}

function formsOf(text: string): string[] {
  return (text.includes('|') ? text.replace(RANGE, '') : text).split(FORM_SEPARATOR);
}

function addPlain(text: string, syntaxes: Syntaxes, demands: Demands): void {
  const { variables, tags } = demands;
  let position = 0;
  for (const { kind, name, start, end } of findPlaceholders(text, syntaxes)) {
    const written = text.slice(start, end);
    if ((kind === 'open' || kind === 'close') && name && written.startsWith('<')) {
      if (!NEEDS_NO_END.test(name)) tags.set(name, (tags.get(name) ?? 0) + (kind === 'open' ? 1 : -1));
    } else if (kind === 'word' && INLINE_CODE.test(written)) {
      variables.set(`<${INLINE_CODE.exec(written)?.[1]}>`, written);
    } else if (kind === 'word' && !FREE.test(written)) {
      const [, number, size = '', conversion] = PRINTF.exec(written) ?? [];
      variables.set(conversion ? `%${number ?? ++position} ${size}${typeOf(conversion)}` : nameOf(written), written);
    }
  }
  const bare = text.replace(/\{\s*(?:'[^']*'|"[^"]*")\s*\}|'[{}]'/g, '');
  demands.openBraces += bare.split('{').length - bare.split('}').length;
}

function addIcu(elements: readonly MessageFormatElement[], syntaxes: Syntaxes, demands: Demands): void {
  for (const element of elements) {
    if (element.type === TYPE.literal) addPlain(element.value.replace(/[{}]/g, ''), syntaxes, demands);
    else if (element.type !== TYPE.pound) demands.variables.set(`{${element.value}}`, `{${element.value}}`);
    if (element.type !== TYPE.plural && element.type !== TYPE.select) continue;
    demands.selectors.add(`{${element.value}}`);
    for (const branch of Object.values(element.options)) addIcu(branch.value, syntaxes, demands);
  }
}

/** `{name}` for `{ name, number }` too, and `:name` for Laravel's `:Name`. */
function nameOf(written: string): string {
  const [, open, name] = /^([%$#]?\{+)-?\s*([^\s{}:!,|]*)/.exec(written) ?? [];
  return open
    ? `${open}${name}${'}'.repeat(open.replace(/^[%$#]/, '').length)}`
    : written.replace(/^:.*/, (all) => all.toLowerCase());
}

/** Conversions of one type can stand for each other. */
function typeOf(conversion: string): string {
  return /[di]/.test(conversion)
    ? 'integer'
    : /[eEfFgG]/.test(conversion)
      ? 'float'
      : /[ouxX]/.test(conversion)
        ? 'unsigned'
        : conversion;
}

/** The message's elements, or what is wrong with it. */
function parseIcu(text: string): MessageFormatElement[] | string {
  try {
    return parse(text, { ignoreTag: true, requiresOtherClause: true, shouldParseSkeletons: false });
  } catch (error) {
    return messageOf(error).toLowerCase().replaceAll('_', ' ');
  }
}

function hasLoneApostrophe(text: string): boolean {
  return text.replace(/''|'[{}]+'/g, '').includes("'");
}

/** Whether an ICU plural lacks a form that its language has for everyday counts. */
export function lacksPluralForms(text: string, language: string): boolean {
  const elements = hasSelector(text) ? parseIcu(text) : '';
  const lacksIn = (element: MessageFormatElement): boolean => {
    if (element.type !== TYPE.plural && element.type !== TYPE.select) return false;
    const { options } = element;
    if (Object.values(options).some(({ value }) => value.some(lacksIn))) return true;
    if (element.type === TYPE.select) return false;
    const rules = new Intl.PluralRules(language, { type: element.pluralType });
    return SAMPLE_COUNTS.some((count) => !options[`=${count}`] && !options[rules.select(count)]);
  };
  return typeof elements !== 'string' && elements.some(lacksIn);
}
