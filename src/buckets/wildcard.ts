/** One step of a pattern: a test of one character, taken once or any number of times. */
interface Step {
  readonly accepts: (character: string) => boolean;
  readonly repeats: boolean;
  /** How many steps may be passed over from here without taking a character. */
  readonly skips: readonly number[];
}

interface Wildcard {
  /** What every matching key starts with. */
  readonly prefix: string;
  matches(key: string): boolean;
}

const TOKEN = /(?<=^|\/)\*\*+\/|\*+|\?|\[[!^]?[^\]/]+\]|./gsu;

/** Cloud Storage's wildcards: `*`, `?` and `[a-z]` stay within a folder, and `**` spans them. Undefined if it has none. */
export function parseWildcard(pattern: string): Wildcard | undefined {
  const tokens = pattern.match(TOKEN) ?? [];
  const first = tokens.findIndex((token) => /^(?:[*?]|\[.)/su.test(token));
  if (first < 0) return undefined;
  const steps = tokens.flatMap(stepsOf);
  return { prefix: tokens.slice(0, first).join(''), matches: (key) => matches(steps, key) };
}

function stepsOf(token: string): Step[] {
  const once = (accepts: Step['accepts']): Step => ({ accepts, repeats: false, skips: [] });
  const many = (accepts: Step['accepts']): Step => ({ accepts, repeats: true, skips: [1] });
  const inFolder = (character: string): boolean => character !== '/';
  if (token === '?') return [once(inFolder)];
  if (token === '*') return [many(inFolder)];
  if (token.startsWith('**') && token.endsWith('/')) {
    const noFolderAtAll: Step = { accepts: () => false, repeats: false, skips: [1, 3] };
    return [noFolderAtAll, many(() => true), once((character) => character === '/')];
  }
  if (token.startsWith('**')) return [many(() => true)];
  if (token.startsWith('[') && token.length > 1) return [once(characterClass(token.slice(1, -1)))];
  return [once((character) => character === token)];
}

function characterClass(body: string): Step['accepts'] {
  const negated = /^[!^]./su.test(body);
  const ranges = [...body.slice(negated ? 1 : 0).matchAll(/(.)(?:-(.))?/gsu)];
  return (character) =>
    character !== '/' && negated !== ranges.some(([, from = '', to = from]) => from <= character && character <= to);
}

/** Follows all the ways to match at once. A regular expression could backtrack for years on `*a*a*a…`. */
function matches(steps: readonly Step[], key: string): boolean {
  let reached = withSkips(steps, new Set([0]));
  for (const character of key) {
    const next = new Set<number>();
    for (const at of reached) {
      const step = steps[at];
      if (step?.accepts(character)) next.add(step.repeats ? at : at + 1);
    }
    reached = withSkips(steps, next);
  }
  return reached.has(steps.length);
}

function withSkips(steps: readonly Step[], reached: Set<number>): Set<number> {
  for (const at of reached) {
    for (const skip of steps[at]?.skips ?? []) reached.add(at + skip);
  }
  return reached;
}
