import {
  type Expression,
  type Message as FluentMessage,
  FunctionReference,
  Identifier,
  type Pattern,
  Placeable,
  parse,
  SelectExpression,
  serializeExpression,
  TextElement,
  VariableReference,
  type Variant,
} from '@fluent/syntax';
import { type Message, syntaxesOf } from '../messages/dialect.ts';
import { embed, expand } from '../messages/embedded.ts';
import type { Branch, MessagePart, Selector } from '../messages/icu-syntax.ts';
import { embedTags } from '../messages/inner-tags.ts';
import type { parseMessage } from '../messages/message.ts';
import { isPattern } from '../messages/patterns.ts';
import { isCategory } from '../messages/plurals.ts';
import { selectingMessage } from '../messages/selection.ts';
import { isToken } from '../messages/sentence.ts';
import { tokenize } from '../messages/tokens.ts';
import { FLUENT_NOTATION, type FluentSelector, INDENT } from './notation.ts';

/** Each level multiplies a translation's variants by the target's forms. */
const MAX_NESTED_SELECTORS = 4;
/** The parser reads only whole entries. */
const HEAD = 'message = ';

/** A pattern, from just after its `=`. The words round a selector move into its variants, as in ICU. */
export const parsePattern: typeof parseMessage = (text, name, { dialect }): Message => {
  const pattern = patternOf(text);
  if (isPattern(text)) return { showsCount: false, translate: () => text };
  if (depthOf(pattern) > MAX_NESTED_SELECTORS) {
    return {
      showsCount: false,
      translate(translation) {
        const reason = `its selectors nest more than ${MAX_NESTED_SELECTORS} deep, so it was left as it is.`;
        translation.warn(`${reason} Split it into several messages.`, name.id, { code: 'left-untranslated' });
        return text;
      },
    };
  }
  const label = { ...name, syntaxes: syntaxesOf(dialect) };
  const message = selectingMessage(text, partsOf(pattern, HEAD + text), label, FLUENT_NOTATION);
  const indent = /\n( *)[^\s]/.exec(text)?.[1]?.padEnd(INDENT.length) ?? INDENT;
  return {
    showsCount: true,
    translate(translation) {
      const written = message.translate(translation);
      if (written === text || !(text.startsWith('\n') || written.includes('\n'))) return written;
      return `\n${written}`.replace(/\n(?!\n)/g, `\n${indent}`);
    },
  };
};

export function patternOf(text: string): Pattern {
  return (parse(HEAD + text, { withSpans: true }).body[0] as FluentMessage).value as Pattern;
}

export function selectorsIn({ elements }: Pattern): SelectExpression[] {
  return elements.flatMap((element) =>
    element instanceof Placeable && element.expression instanceof SelectExpression ? [element.expression] : [],
  );
}

function depthOf(pattern: Pattern): number {
  const variants = selectorsIn(pattern).flatMap((selector) => selector.variants);
  return variants.reduce((deepest, { value }) => Math.max(deepest, 1 + depthOf(value)), 0);
}

function partsOf({ elements }: Pattern, source: string): MessagePart[] {
  const parts: MessagePart[] = [];
  const variables = new Map<string, string | undefined>();
  let run = '';
  const endRun = (): void => {
    for (const piece of run ? tokenize(embedTags(run)) : []) {
      parts.push(isToken(piece) ? { ...piece, counts: variables.get(expand(piece.raw, String)) } : piece);
    }
    run = '';
  };
  for (const element of elements) {
    if (element instanceof TextElement) run += element.value;
    else if (element.expression instanceof SelectExpression) {
      endRun();
      parts.push(selectorOf(element.expression, source));
    } else {
      const written = source.slice(element.span?.start, element.span?.end);
      variables.set(written, countedBy(element.expression));
      run += embed('word', written);
    }
  }
  endRun();
  return parts;
}

/** The variable in `$count` or `NUMBER($count)`. */
function countedBy(expression: Expression | Placeable): string | undefined {
  const isNumber = expression instanceof FunctionReference && expression.id.name === 'NUMBER';
  const argument = isNumber ? expression.arguments.positional[0] : expression;
  return argument instanceof VariableReference ? `plural ${argument.id.name}` : undefined;
}

const keyOf = ({ key }: Variant): string => (key instanceof Identifier ? key.name : `=${key.value}`);

function selectorOf({ selector, variants }: SelectExpression, source: string): FluentSelector {
  const head = serializeExpression(selector);
  const branches = new Map(
    variants.map((variant): [string, Branch] => [
      keyOf(variant),
      { before: '', after: '', parts: partsOf(variant.value, source) },
    ]),
  );
  const keys = [...branches.keys()];
  const fallback = keyOf(variants.find((variant) => variant.default) as Variant);
  const count = countedBy(selector);
  const general = branches.get('other') ?? (branches.get(fallback) as Branch);
  const showsCount = general.parts.some(
    (part) => typeof part !== 'string' && 'counts' in part && part.counts === count,
  );
  const isPlural =
    count !== undefined &&
    isCategory(fallback) &&
    keys.every((key) => isCategory(key) || key.startsWith('=')) &&
    (showsCount || keys.some((key) => isCategory(key) && key !== 'other'));
  const common = { kind: 'selector', offset: 0, head, tail: '' } as const;
  // Two selectors are merged only if they always choose alike, so their keys are part of the name.
  if (!isPlural)
    return { ...common, type: 'select', variable: `select ${head} ${keys} ${fallback}`, branches, fallback };
  const type: Selector['type'] = /type: "ordinal"/.test(head) ? 'ordinal' : 'cardinal';
  return { ...common, type, variable: count, branches: branches.set('other', general), fallback: 'other' };
}
