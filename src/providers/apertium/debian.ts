/** One direction of translation. */
export interface Direction {
  readonly source: string;
  readonly target: string;
}

interface PackagedDirection extends Direction {
  readonly package: string;
}

const PACKAGES: Readonly<Record<string, readonly string[]>> = {
  'apertium-eng-spa': ['en>es', 'es>en'],
  'apertium-eng-cat': ['en>ca', 'ca>en'],
  'apertium-en-gl': ['en>gl', 'gl>en'],
  'apertium-eo-en': ['en>eo', 'eo>en'],
  'apertium-fr-es': ['es>fr', 'fr>es'],
  'apertium-es-pt': ['es>pt', 'pt>es'],
  'apertium-spa-ita': ['es>it', 'it>es'],
  'apertium-spa-cat': ['es>ca', 'ca>es'],
  'apertium-es-gl': ['es>gl', 'gl>es'],
  'apertium-es-ro': ['ro>es'],
};

export const DEBIAN_DIRECTIONS: readonly PackagedDirection[] = Object.entries(PACKAGES).flatMap(([name, directions]) =>
  directions.map((direction) => {
    const [source = '', target = ''] = direction.split('>');
    return { source, target, package: name };
  }),
);

const baseOf = (tag: string): string => tag.toLowerCase().split(/[-_]/, 1)[0] ?? '';

// Their pairs have the largest dictionaries.
const BEST_PIVOTS = ['es', 'en'];

/** One direction, else two through a third language. Regions are ignored. */
export function findRoute<Step extends Direction>(
  steps: readonly Step[],
  source: string,
  target: string,
): Step[] | undefined {
  const [from, to] = [baseOf(source), baseOf(target)];
  if (from === to) return undefined;
  const step = (a: string, b: string): Step | undefined =>
    steps.find((candidate) => baseOf(candidate.source) === a && baseOf(candidate.target) === b);

  const direct = step(from, to);
  if (direct) return [direct];
  for (const pivot of new Set([...BEST_PIVOTS, ...steps.map((candidate) => baseOf(candidate.target))])) {
    const [first, second] = [step(from, pivot), step(pivot, to)];
    if (first && second) return [first, second];
  }
  return undefined;
}

/** All that Debian must install to translate a pair. Undefined if no packages are known for it. */
export function debianPackages(source: string, target: string): string[] | undefined {
  const route = findRoute(DEBIAN_DIRECTIONS, source, target);
  return route && ['apertium', ...route.map((step) => step.package)];
}
