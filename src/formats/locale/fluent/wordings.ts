import {
  type Expression,
  FunctionReference,
  MessageReference,
  type Pattern,
  Placeable,
  SelectExpression,
  serializeExpression,
  TermReference,
  TextElement,
  VariableReference,
} from '@fluent/syntax';
import { embed } from '../messages/embedded.ts';
import { patternOf, selectorsIn } from './pattern.ts';

/** In a longer pattern each variant stands alone, since repeating the rest for each would take quadratic time. */
const MAX_ELEMENTS = 32;

/**
 * A source and its translation as plain messages, one for each variant, for a check to compare. A translator is free to
 * add a selector, to drop one, and to show a variable that the source only selects by.
 */
export function comparableWordings(source: string, target: string): { sources: string[]; targets: string[] } {
  const pattern = patternOf(source);
  const selected = selectorsIn(pattern)
    .map(({ selector }) => placeholder(selector))
    .filter(Boolean);
  return { sources: [...wordingsOf(pattern), ...selected], targets: [...wordingsOf(patternOf(target)), ...selected] };
}

/** The first takes every default. Each other one differs from it in one variant. */
function wordingsOf({ elements }: Pattern): string[] {
  const choices = elements.map((element): string[] => {
    if (element instanceof TextElement) return [element.value];
    if (!(element.expression instanceof SelectExpression)) return [placeholder(element.expression)];
    const variants = element.expression.variants.toSorted((a, b) => Number(b.default) - Number(a.default));
    return variants.flatMap(({ value }) => wordingsOf(value));
  });
  const defaults = choices.map(([first = '']) => first);
  return [
    defaults.join(''),
    ...choices.flatMap(([, ...others], at) =>
      others.map((other) => (choices.length > MAX_ELEMENTS ? other : defaults.with(at, other).join(''))),
    ),
  ];
}

function placeholder(expression: Expression | Placeable): string {
  const written = plain(expression);
  return written && embed('word', written);
}

/** A placeable without the formatting and the arguments that each language may set for itself. */
function plain(expression: Expression | Placeable | undefined): string {
  if (expression instanceof Placeable) return plain(expression.expression);
  if (expression instanceof FunctionReference) return plain(expression.arguments.positional[0]);
  if (expression instanceof TermReference) return `{ -${expression.id.name} }`;
  const isReference = expression instanceof VariableReference || expression instanceof MessageReference;
  return isReference ? `{ ${serializeExpression(expression)} }` : '';
}
