import { Keyword, Parser, pairUp } from '../file/parser.ts';
import type { Value } from '../file/values.ts';
import { checkListLength } from '../limits.ts';

/** An operator with its operands, and where they stand in the stream. */
export interface Operation {
  readonly operator: string;
  readonly operands: readonly Value[];
  readonly start: number;
  readonly end: number;
}

/** Image data can hold the letters EI too, but is then seldom followed by more plain text. */
const END_OF_IMAGE = /[\s\0>]EI(?=\s[\s -~]{10}|\s[\s -~]{0,9}$|$)|EI(?=\s+Q\s)/g;
const COMPONENTS: Readonly<Record<string, number>> = { RGB: 3, DeviceRGB: 3, CMYK: 4, DeviceCMYK: 4 };

/** An inline image comes as one operation, `ID`. */
export function* operationsOf(source: string): Generator<Operation> {
  const parser = new Parser(source, { hasRefs: false });
  let operands: Value[] = [];
  let start = 0;
  for (let token = parser.next(); token !== undefined; token = parser.next()) {
    if (!(token instanceof Keyword)) {
      checkListLength(operands.push(token));
      continue;
    }
    if (token.word === 'ID') {
      END_OF_IMAGE.lastIndex = parser.position + leastImageLength(operands);
      parser.position = END_OF_IMAGE.test(source) ? END_OF_IMAGE.lastIndex : source.length;
    }
    yield { operator: token.word, operands, start, end: parser.position };
    operands = [];
    start = parser.position;
  }
}

function leastImageLength(operands: readonly Value[]): number {
  const entries = pairUp(operands);
  const entry = (short: string, long: string): Value | undefined => entries.get(short) ?? entries.get(long);
  if (entry('F', 'Filter')) return 0;
  const bits = Number(entry('BPC', 'BitsPerComponent') ?? 1) * (COMPONENTS[String(entry('CS', 'ColorSpace'))] ?? 1);
  return Math.ceil((Number(entry('W', 'Width')) * bits) / 8) * Number(entry('H', 'Height')) || 0;
}
