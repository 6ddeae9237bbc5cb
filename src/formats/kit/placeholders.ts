import { cached } from '../../core/collections.ts';
import { messageOf, UsageError } from '../../core/errors.ts';
import type { Syntaxes } from '../../core/segment.ts';
import type { OptionValues } from '../option.ts';
import type { PLACEHOLDER_OPTIONS } from './options.ts';
import { PLACEHOLDER_SYNTAXES, type PlaceholderRole, type Rule, SCOPES } from './placeholder-syntaxes.ts';

/** A stretch of text that a program, not a reader, depends on. */
export interface Placeholder extends PlaceholderRole {
  readonly start: number;
  readonly end: number;
}

const PROSE_SYNTAXES: Syntaxes = [];
/** For plain texts and cells. */
export const STRING_SYNTAXES: Syntaxes = ['strings'];
/** For the messages of locale files. */
export const MESSAGE_SYNTAXES: Syntaxes = ['messages'];

/** The rules of some syntaxes, in order of precedence. */
interface Scanner {
  readonly rules: readonly Rule[];
  readonly anySign: RegExp;
}

const WORD: PlaceholderRole = { kind: 'word' };
const MAX_SCANNERS = 200;
const scannersByList = new WeakMap<Syntaxes, Scanner>();
const scannersByName = new Map<string, Scanner>();

/** Variables, tags, addresses and line breaks, in order. */
export function findPlaceholders(text: string, syntaxes: Syntaxes = PROSE_SYNTAXES): Placeholder[] {
  const { rules, anySign } = scannerFor(syntaxes);
  if (!anySign.test(text)) return [];
  const upcoming: { rule: Rule; match: RegExpExecArray | undefined }[] = [];
  for (const rule of rules) {
    const match = rule.signs.some((sign) => text.includes(sign)) && nextMatch(rule, text, 0);
    if (match) upcoming.push({ rule, match });
  }

  const found: Placeholder[] = [];
  for (let at = 0; ; ) {
    let first: (typeof upcoming)[number] | undefined;
    for (const next of upcoming) {
      if (next.match && next.match.index < at) next.match = nextMatch(next.rule, text, at);
      if (next.match && next.match.index < (first?.match?.index ?? text.length)) first = next;
    }
    if (!first?.match) return found;
    const { 0: written, index: start } = first.match;
    const role = first.rule.role?.(first.match) ?? WORD;
    at = start + (first.rule.trim?.(written) ?? written).length;
    found.push({ start, end: at, ...role });
  }
}

/** A user's pattern may match nothing at all, which is no placeholder. */
function nextMatch({ pattern }: Rule, text: string, from: number): RegExpExecArray | undefined {
  pattern.lastIndex = from;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    if (match[0]) return match;
    pattern.lastIndex += String.fromCodePoint(text.codePointAt(match.index) ?? 0).length;
  }
  return undefined;
}

/** The syntaxes that a file's messages show it to use, beyond those of all messages. */
export function inferSyntaxes(messages: readonly string[]): Syntaxes {
  return Object.entries(PLACEHOLDER_SYNTAXES)
    .filter(([, { evidence }]) => evidence && messages.some((message) => evidence.test(message)))
    .map(([name]) => name);
}

/** The syntaxes that a user has asked for. It throws a `UsageError` for an unknown name or an invalid pattern. */
export function syntaxesOfOptions(options: OptionValues<typeof PLACEHOLDER_OPTIONS>): Syntaxes {
  const { placeholders = [], placeholderPatterns = [] } = options;
  const unknown = placeholders.find((name) => !isKnownName(name));
  if (unknown !== undefined) throw unknownSyntax(unknown);
  // In Unicode mode a needless backslash is an error, so only the patterns that need that mode get it.
  const patterns = placeholderPatterns.map((pattern) => `/${pattern}/${/\\[pPu]\{/.test(pattern) ? 'u' : ''}`);
  const syntaxes = [...patterns, ...placeholders];
  if (syntaxes.length > 0) scannerFor(syntaxes);
  return syntaxes;
}

function scannerFor(syntaxes: Syntaxes): Scanner {
  let scanner = scannersByList.get(syntaxes);
  if (!scanner) {
    if (scannersByName.size > MAX_SCANNERS) scannersByName.clear();
    scanner = cached(scannersByName, syntaxes.join('\n'), () => compile(syntaxes));
    scannersByList.set(syntaxes, scanner);
  }
  return scanner;
}

function compile(syntaxes: Syntaxes): Scanner {
  const own = syntaxes.filter((syntax) => !isKnownName(syntax)).map(ownRule);
  const widestScope = Math.max(
    0,
    SCOPES.findLastIndex((scope) => syntaxes.includes(scope)),
  );
  const named = Object.entries(PLACEHOLDER_SYNTAXES)
    .filter(([name, { scope }]) => syntaxes.includes(name) || (scope && SCOPES.indexOf(scope) <= widestScope))
    .filter(([name]) => !syntaxes.includes(`no-${name}`))
    .flatMap(([, { rules }]) => rules);
  const rules = [...own, ...named].map((rule) => {
    return { ...rule, pattern: new RegExp(rule.pattern, `${rule.pattern.flags}g`) };
  });
  const signs = new Set(rules.flatMap((rule) => rule.signs));
  return {
    rules,
    anySign: new RegExp([...signs].map((sign) => sign.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')).join('|')),
  };
}

function isKnownName(syntax: string): boolean {
  return Object.hasOwn(PLACEHOLDER_SYNTAXES, syntax.replace(/^no-/, '')) || SCOPES.some((scope) => scope === syntax);
}

/** A pattern between slashes, as JavaScript writes one. */
function ownRule(syntax: string): Rule {
  const [, source, flags] = /^\/(.+)\/([imsu]*)$/s.exec(syntax) ?? [];
  if (!source) throw unknownSyntax(syntax);
  try {
    return { signs: [''], pattern: new RegExp(source, flags) };
  } catch (error) {
    throw new UsageError(`The placeholder pattern "${source}" cannot be used. ${messageOf(error)}. Correct it.`);
  }
}

function unknownSyntax(name: string): UsageError {
  const names = Object.keys(PLACEHOLDER_SYNTAXES).sort().join(', ');
  return new UsageError(`There is no placeholder syntax "${name}". Use one of: ${names}.`, {
    hint: { option: 'placeholderPatterns', text: 'Give a pattern of your own with {option}.' },
  });
}
