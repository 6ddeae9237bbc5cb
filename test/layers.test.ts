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

test('every source file is in a layer', () => {
  expect(sources.filter((path) => layerOf(path) < 0)).toEqual([]);
});

test('a folder imports only from those before it', () => {
  const imports = sources.flatMap((path) =>
    Array.from(readFileSync(join('src', path), 'utf8').matchAll(/(?:from |import\()'(\.[^']+)'/g), ([, target]) => ({
      path,
      target: join(dirname(path), target),
    })),
  );
  expect(imports.length).toBeGreaterThan(sources.length);
  expect(imports.filter(({ path, target }) => layerOf(target) > layerOf(path) || target === 'index.ts')).toEqual([]);
});
