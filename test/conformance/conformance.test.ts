import { describe, expect, it } from 'vitest';
import { type FormatSample, formatConformance } from '../../src/formats/conformance/conformance.ts';
import { bytesInput } from '../../src/formats/kit/input.ts';
import { BUILT_IN_FORMATS, chooseFormat } from '../../src/formats/registry.ts';
import { CONTAINER_SAMPLES } from './samples/containers.ts';
import { LIGHT_MARKUP_SAMPLES } from './samples/light-markup.ts';
import { LOCALE_SAMPLES } from './samples/locale.ts';
import { MESSAGE_SAMPLES } from './samples/messages.ts';
import { OFFICE_SAMPLES } from './samples/office.ts';
import { PROSE_SAMPLES } from './samples/prose.ts';
import { XML_SAMPLES } from './samples/xml.ts';

const SAMPLES: FormatSample[] = [
  ...PROSE_SAMPLES,
  ...LIGHT_MARKUP_SAMPLES,
  ...LOCALE_SAMPLES,
  ...MESSAGE_SAMPLES,
  ...OFFICE_SAMPLES,
  ...XML_SAMPLES,
  ...CONTAINER_SAMPLES,
];

const CONVERTED = 'it is converted, and then read by a format that has a sample';
/** Formats that cannot meet these rules, and why. */
const EXEMPT = {
  doc: CONVERTED,
  rtf: CONVERTED,
  ppt: CONVERTED,
  xls: CONVERTED,
  pdf: 'its text is typeset anew, so it has no source bytes to splice into',
};

const entryOf = ({ name, data }) => chooseFormat(bytesInput(name, data));

it('has a sample of every format that is not exempt', async () => {
  const sampled = new Set(await Promise.all(SAMPLES.map(entryOf)));
  expect(BUILT_IN_FORMATS.filter((entry) => !sampled.has(entry)).map(({ name }) => name)).toEqual(Object.keys(EXEMPT));
});

describe.each(SAMPLES)('$name', (sample) => {
  const load = async () => (await entryOf(sample)).load();
  for (const { name, run } of formatConformance({ load }, sample)) it(name, run);
});
