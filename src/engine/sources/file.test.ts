import { expect, it } from 'vitest';
import { bytesInput } from '../../formats/kit/input.ts';
import { BUILT_IN_FORMATS } from '../../formats/registry.ts';
import { fileSources } from './file.ts';

it('keeps every heading anchor of pages that are translated together, unless told otherwise', () => {
  const anchors = (names, formatOptions = {}) => {
    const documents = names.map((name) => ({ input: bytesInput(name, '') }));
    return fileSources(documents, { to: 'es', formatOptions }, BUILT_IN_FORMATS)[0].formatOptions.headingAnchors;
  };
  expect(anchors(['a.md'])).toBeUndefined();
  expect(anchors(['a.md', 'b.md'])).toBe('all');
  expect(anchors(['a.md', 'b.md'], { headingAnchors: 'none' })).toBe('none');
});
