import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';

const LAYERS = 'core formats glossary providers dispatch store memory engine files project buckets server cli'.split(
  ' ',
);
const layerOf = (path) => LAYERS.indexOf(path.split(sep)[0]);
const sources = readdirSync('src', { recursive: true }).filter(
  (path) => /(?<!\.test)\.ts$/.test(path) && path !== 'index.ts',
);

/** Each file's imports of the project's own files, types and dynamic ones included. */
const imports = new Map(
  sources.map((path) => [
    path,
    Array.from(readFileSync(join('src', path), 'utf8').matchAll(/(?:from |import\()'(\.[^']+)'/g), ([, target]) =>
      join(dirname(path), target),
    ),
  ]),
);

/** A cycle for each import that leads back to a file on its own path. */
function cyclesIn(graph) {
  const cycles = [];
  const done = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(' → '));
    if (path.includes(file) || done.has(file)) return;
    for (const target of new Set(graph.get(file))) visit(target, [...path, file]);
    done.add(file);
  };
  for (const file of graph.keys()) visit(file, []);
  return cycles;
}

test('every source file is in a layer', () => {
  expect(sources.filter((path) => layerOf(path) < 0)).toEqual([]);
});

test('a folder imports only from those before it', () => {
  const all = [...imports].flatMap(([path, targets]) => targets.map((target) => ({ path, target })));
  expect(all.length).toBeGreaterThan(sources.length);
  expect(all.filter(({ path, target }) => layerOf(target) > layerOf(path) || target === 'index.ts')).toEqual([]);
});

test('no file imports itself, by any way', () => {
  expect(cyclesIn(new Map(Object.entries({ a: ['b'], b: ['c'], c: ['a'] })))).toEqual(['a → b → c → a']);
  expect(cyclesIn(imports)).toEqual([]);
});
