import type { ErrorBody } from '../http-errors.ts';
import { CODES, diagnosticCodeOf, type Status } from '../jobs/status.ts';

/** The last three digits of Azure's error codes, by diagnostic code. */
const BY_CAUSE: Readonly<Record<string, number>> = { 'syntax-error': 74, 'provider-language': 23, 'over-limit': 77 };

/** The same, by the path of the field at fault. */
const BY_FIELD: readonly (readonly [RegExp, number])[] = [
  [/^api-version$/, 21],
  [/^scope$/, 1],
  [/^(?:from|inputs\.\d+\.language)$/, 35],
  [/^to$|\.targets\.\d+\.language$/, 36],
  [/textType$/, 71],
  [/^\d+$|\.text$/, 5],
];

export function errorOf(status: Status, httpStatus = status.httpStatus ?? CODES[status.code].http): object {
  const cause = diagnosticCodeOf(status);
  const known = BY_CAUSE[cause] ?? BY_FIELD.find(([field]) => field.test(status.field ?? ''))?.[1];
  const detail = (status.code === 'INVALID_ARGUMENT' && known) || 0;
  return { code: httpStatus * 1000 + detail, message: status.message, innererror: { code: cause } };
}

export const azureError: ErrorBody = (status, httpStatus) => ({ error: errorOf(status, httpStatus) });
