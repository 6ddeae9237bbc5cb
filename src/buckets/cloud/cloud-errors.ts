import type { Action } from '../../files/file-errors.ts';
import { StorageError, type StorageFault } from '../../files/storage-error.ts';
import type { ObjectStore, Refusal } from './object-store.ts';

type Cause = readonly [StorageFault, string];

const NO_ROOM = /quota|StorageFull/i;
/** 410 is an upload that Cloud Storage has lost, and must be begun again. */
const PASSING_STATUSES = [408, 410, 429];
const PASSING_CODES =
  /^(?:RequestTimeout|RequestTimeTooSkewed|BadDigest|IncompleteBody|OperationAborted|NoSuchUpload|(?:user)?RateLimitExceeded)$/i;

/** Leaves out the service's own message, which can quote a key's id or a signed request. */
export function cloudError(store: ObjectStore, file: string, action: Action, error: unknown): StorageError {
  const [fault, cause] = causeOf(store.refusalOf(error), store.signInAdvice);
  return new StorageError(file, fault, `it cannot be ${action}: ${cause}`, { cause: error });
}

function causeOf({ status, code = '', signedOut }: Refusal, signInAdvice: string): Cause {
  if (signedOut) return ['denied', `there are no usable credentials. ${signInAdvice}`];
  if (status === undefined) {
    return [
      'unavailable',
      `the service did not answer in full (${code || 'no reply'}). Check the network and the endpoint.`,
    ];
  }
  const answer = `${status} ${/^\w{1,60}$/.test(code) ? code : ''}`.trim();
  if (status === 507 || (status !== 429 && NO_ROOM.test(code))) {
    return ['full', `the bucket is full or over its quota (${answer}). Free some space, and run it again.`];
  }
  if (status >= 500 || PASSING_STATUSES.includes(status) || PASSING_CODES.test(code)) {
    return ['unavailable', `the service is failing or busy (${answer}). Run it again later.`];
  }
  if (code === 'InvalidObjectState') return ['denied', `it is archived (${answer}). Restore it, and run it again.`];
  if (status === 401 || status === 403) {
    return ['denied', `access is denied (${answer}). Check the bucket's permissions. ${signInAdvice}`];
  }
  if (status === 404) return ['not-found', 'it or its bucket does not exist. Check the URI.'];
  if (status === 412) return ['not-found', 'it was replaced while it was being read. Run it again.'];
  // S3 tells an expired token by a 400, and its reply to HEAD has no body to name the cause.
  const advice = 'Check the URI, the region and the endpoint, and that the credentials have not expired.';
  return ['invalid', `the service refused the request (${answer}). ${advice}`];
}
