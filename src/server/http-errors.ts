import type { FastifyReply, FastifyRequest } from 'fastify';
import { ZodError } from 'zod';
import { codeOf, messageOf } from '../core/errors.ts';
import { errorDetails } from './google/error-details.ts';
import { CODES, type Status, StatusError, statusOf } from './jobs/status.ts';

declare module 'fastify' {
  interface FastifyRequest {
    /** Why it failed, for the log. */
    failure: Status | undefined;
  }
}

/** Writes a failure in one API's own shape. */
export type ErrorBody = (status: Status, httpStatus: number) => object;

export const googleError: ErrorBody = (status, httpStatus) => ({
  error: { code: httpStatus, message: status.message, status: status.code, details: errorDetails(status) },
});

const DEFAULT_RETRY_MS = 1000;
const LONGEST_MESSAGE = 2000;

export function errorHandler(body: ErrorBody): (error: unknown, request: FastifyRequest, reply: FastifyReply) => void {
  return (error, request, reply) => {
    const status = httpStatusOf(error, request);
    const httpStatus = status.httpStatus ?? CODES[status.code].http;
    request.failure = status;
    if (httpStatus === 429 || httpStatus === 503) {
      reply.header('retry-after', Math.ceil((status.retryAfterMs || DEFAULT_RETRY_MS) / 1000));
    }
    if (httpStatus === 401) reply.header('www-authenticate', 'Bearer');
    reply
      .code(httpStatus)
      .type('application/json; charset=utf-8')
      .send(body({ ...status, message: shortened(status.message) }, httpStatus));
  };
}

/** A message may quote a value of any length. Its cause is at its start, and the way out at its end. */
function shortened(message: string): string {
  if (message.length <= LONGEST_MESSAGE) return message;
  return `${message.slice(0, LONGEST_MESSAGE / 2)}…${message.slice(-LONGEST_MESSAGE / 2)}`;
}

function httpStatusOf(error: unknown, request: FastifyRequest): Status {
  if (error instanceof ZodError) {
    const [{ path, message } = { path: [], message: '' }] = error.issues;
    const field = path.join('.');
    return { code: 'INVALID_ARGUMENT', field, message: `${field || 'The request'} is not valid: ${message}.` };
  }
  if (codeOf(error) === 'FST_ERR_BAD_URL')
    return { code: 'INVALID_ARGUMENT', message: 'The path is not properly percent-encoded.' };
  if (codeOf(error) === 'ECONNRESET' && request.raw.destroyed)
    return { code: 'CANCELLED', message: 'The client has gone.' };
  const httpStatus = codeOf(error)?.startsWith('FST_') ? (error as { statusCode?: number }).statusCode : undefined;
  if (httpStatus && httpStatus < 500) return { code: 'INVALID_ARGUMENT', httpStatus, message: messageOf(error) };
  return statusOf(error);
}

export function noSuchRoute(): StatusError {
  return new StatusError('NOT_FOUND', 'There is no such route. /openapi.json lists them all.');
}
