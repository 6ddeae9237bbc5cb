// The kinds of field that both versions of Azure's API have.
import { type ZodType, z } from 'zod';
import { StatusError } from '../jobs/status.ts';

export const textType: ZodType<string | undefined> = z
  .string()
  .regex(/^(?:[Pp]lain|[Hh]tml|HTML)$/, 'use plain or html')
  .optional();

export function isHtml(type: string | undefined): boolean {
  return type?.toLowerCase() === 'html';
}

/** The options that Wordferry cannot honour, each with the value that asks for nothing, if it has one. */
const UNSUPPORTED: Readonly<Record<string, string | undefined>> = {
  profanityAction: 'NoAction',
  includeAlignment: 'false',
  includeSentenceLength: 'false',
  gender: 'neutral',
  script: undefined,
  fromScript: undefined,
  toScript: undefined,
  adaptiveDatasetId: undefined,
  referenceTextPairs: undefined,
};

export function refuseUnsupported(fields: Readonly<Record<string, unknown>>): void {
  for (const [option, harmless] of Object.entries(UNSUPPORTED)) {
    const value = String(fields[option] ?? '').toLowerCase();
    if (value === '' || value === harmless?.toLowerCase()) continue;
    const message = `Wordferry cannot honour ${option}. Leave it out${harmless ? `, or give ${harmless}` : ''}.`;
    throw new StatusError('INVALID_ARGUMENT', message, { diagnosticCode: 'not-supported' });
  }
}
