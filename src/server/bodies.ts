import { isUtf8 } from 'node:buffer';
import { parse as parseForm } from 'node:querystring';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { messageOf } from '../core/errors.ts';
import { formatCount } from '../core/numbers.ts';
import { howToRaise, type Limits } from './jobs/limits.ts';
import { invalid, overLimit, StatusError } from './jobs/status.ts';
import { parseLenientJson } from './lenient-json.ts';

const [AMPERSAND, PLUS, SPACE] = [0x26, 0x2b, 0x20];

/** Reads any body as JSON, or as a form if it is one, since `curl -d` calls JSON a form and some clients name no type. */
export function readJsonAndForms(app: FastifyInstance, limits: Limits): void {
  readBodies(app, '*', limits);
}

/** Refuses every other type, which a form on another site could send without asking. */
export function readJsonOnly(app: FastifyInstance, limits: Limits): void {
  readBodies(app, 'application/json', limits);
}

export function checkValueCount({ bodyValues }: Limits, count: number): void {
  if (count <= bodyValues) return;
  const message = `The request has more than the limit of ${formatCount(bodyValues)} values. Split it, or use a batch.`;
  throw overLimit(`${message} ${howToRaise('bodyValues')}`, 413);
}

function readBodies(app: FastifyInstance, type: string, limits: Limits): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser(type, async ({ raw, headers }: FastifyRequest) =>
    parseBody(await app.bodyReader.read(raw), headers['content-type'] ?? '', limits),
  );
}

function parseBody(body: Buffer, contentType: string, limits: Limits): unknown {
  if (!isUtf8(body)) throw invalid('The body is not UTF-8. Send it in that encoding, uncompressed.');
  const text = body.toString().trim();
  if (text === '') return undefined;
  if (contentType.includes('x-www-form-urlencoded') && !/^[{[]/.test(text)) return readForm(text, limits);
  try {
    return parseLenientJson(text, (count) => checkValueCount(limits, count));
  } catch (error) {
    throw error instanceof StatusError
      ? error
      : invalid(`The body is not valid JSON: ${messageOf(error)}.`, 'syntax-error');
  }
}

function readForm(text: string, limits: Limits): object {
  const bytes = Buffer.from(text);
  let fields = 1;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === AMPERSAND) fields++;
    // The parser would join two strings for each, and run out of memory on a long text.
    else if (bytes[at] === PLUS) bytes[at] = SPACE;
  }
  checkValueCount(limits, fields);
  return parseForm(bytes.toString(), '&', '=', { maxKeys: 0 });
}
