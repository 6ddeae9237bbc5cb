import { explain } from '../../src/core/diagnostics.ts';
import { compact, hasWords } from '../../src/core/segment.ts';
import { bytesInput } from '../../src/formats/kit/input.ts';

/** A translation that changes each stretch of text and leaves the codes in place. */
export const eachText = (change) => (content) =>
  content.map((inline) => (typeof inline === 'string' ? change(inline) : inline));

/** Reads a file with a format and writes it back, with `translate(content, segment)` in place of the engine. */
export async function roundTrip(format, data, translate = (content) => content, settings = {}) {
  const { name = 'input', source = 'en', target = 'ru', options = {}, force } = settings;
  const warnings = [];
  const warn = (message, _id, details) => warnings.push(explain({ message, ...details }));
  const context = { source, targets: [target], options, force, warn, progress() {} };
  const read = format.read(bytesInput(name, data), context);
  const segments = [];
  const chunks = [];
  const of = (segment) => {
    if (segment.languages && !segment.languages.includes(target)) return undefined;
    if (!hasWords(segment.content)) return segment.content;
    const content = translate(segment.content, segment);
    return content && compact(content);
  };
  for await (const document of Symbol.asyncIterator in read ? read : [read]) {
    for (const segment of document.segments) segments.push(segment);
    chunks.push(await document.write({ source, target, of, warn }));
    await document.close?.();
  }
  const bytes = Buffer.concat(chunks);
  return { bytes, text: bytes.toString(), segments, warnings };
}
