import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { TextAnswer } from '../jobs/calls/texts/order.ts';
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
  /** Those of the request's fields that its provider cannot follow. */
  ignoredFields?: readonly string[];
}

declare module 'fastify' {
  interface FastifyRequest {
    receipt: Receipt | undefined;
  }
}

/** The names of quality warnings in `x-quality-checks-failed`, by diagnostic code. */
const CHECKS: Readonly<Record<string, string>> = {
  'same-as-source': 'untranslated',
  'unusual-length': 'length',
  'over-length-limit': 'length',
  'repeated-phrase': 'repetition',
  'wrong-script': 'script',
  'wrong-language': 'language',
  'term-missing': 'glossary',
  'piece-by-piece': 'markup',
  'code-inside-word': 'markup',
  'placeholder-guessed': 'markup',
  'placeholders-at-one-end': 'markup',
};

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
    const {
      charactersIn = 0,
      charactersOut = 0,
      provider,
      answer,
      glossaryEntries,
      ignoredFields,
    } = request.receipt ?? {};
    reply
      .header('x-processing-time-ms', Math.round(reply.elapsedTime))
      .header('x-timeout-ms', askedTimeout(request) ?? timeoutFor(charactersIn))
      .header('x-chars-in', charactersIn)
      .header('x-chars-out', charactersOut)
      .header('x-chars-limit', allowance.characterLimit(request.caller))
      .header('x-provider', answer?.providers.join(',') || provider || usualProvider)
      .header('x-cache-status', answer?.remembered && !request.failure ? 'hit' : 'miss');
    if (ignoredFields?.length) reply.header('x-ignored-fields', ignoredFields.join(','));
    if (answer?.warningCodes.length) {
      const checks = answer.warningCodes.map((code) => CHECKS[code] ?? 'other');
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
