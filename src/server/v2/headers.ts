import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { TextAnswer } from '../jobs/errands/texts/order.ts';
import { invalid } from '../jobs/status.ts';
import type { Services } from '../services.ts';
import { LONGEST_TIMEOUT_MS, timeoutFor } from '../timeouts.ts';

/** What a v2 request has come to so far. Its reply tells of it, however it ends. */
export interface Receipt {
  charactersIn: number;
  charactersOut: number;
  provider?: string;
  answer?: TextAnswer;
  glossaryEntries?: number;
}

declare module 'fastify' {
  interface FastifyRequest {
    receipt: Receipt | undefined;
  }
}

const CHECKS: readonly (readonly [string, RegExp])[] = [
  ['untranslated', /unchanged|same as/i],
  ['length', /\blong|\bshort|length/i],
  ['repetition', /repeats/i],
  ['script', /script|letters/i],
  ['glossary', /\bterms?\b/i],
  ['markup', /\bcodes?\b|\btags?\b|placeholder|formatting/i],
  ['language', /language|seems to be|looks like/i],
];

function askedTimeout({ headers }: FastifyRequest): number | undefined {
  const asked = headers['x-timeout-ms'];
  return typeof asked === 'string' && /^0*[1-9]\d*$/.test(asked)
    ? Math.min(Number(asked), LONGEST_TIMEOUT_MS)
    : undefined;
}

export function deadlineOf(request: FastifyRequest, characters: number): number {
  const asked = askedTimeout(request);
  if (asked === undefined && request.headers['x-timeout-ms'] !== undefined) {
    throw invalid(`x-timeout-ms must be a whole number of milliseconds, from 1 to ${LONGEST_TIMEOUT_MS}.`);
  }
  return Date.now() + (asked ?? timeoutFor(characters));
}

export async function addReceiptHeaders(app: FastifyInstance, { allowance, translator }: Services): Promise<void> {
  const usualProvider = (await translator.providers())[0]?.name;
  app.decorateRequest('receipt');
  app.addHook('onSend', (request, reply, _payload, done) => {
    const { charactersIn = 0, charactersOut = 0, provider, answer, glossaryEntries } = request.receipt ?? {};
    reply
      .header('x-processing-time-ms', Math.round(reply.elapsedTime))
      .header('x-timeout-ms', askedTimeout(request) ?? timeoutFor(charactersIn))
      .header('x-chars-in', charactersIn)
      .header('x-chars-out', charactersOut)
      .header('x-chars-limit', allowance.characterLimit(request.caller))
      .header('x-provider', answer?.providers.join(',') || provider || usualProvider)
      .header('x-cache-status', answer?.remembered && !request.failure ? 'hit' : 'miss');
    if (answer?.doubts.length) {
      const checks = answer.doubts.map((doubt) => CHECKS.find(([, words]) => words.test(doubt))?.[0] ?? 'other');
      reply.header('x-quality-warning', 'true').header('x-quality-checks-failed', [...new Set(checks)].join(','));
    }
    if (glossaryEntries !== undefined) {
      reply
        .header('x-glossary-entries-total', glossaryEntries)
        .header('x-glossary-entries-matched', answer?.matchedTerms ?? 0);
    }
    done();
  });
}
