import { diagnosticCodeOf, type Status } from '../jobs/status.ts';

/** The `details` of an error in Google's APIs. Their clients show the diagnostic code as the error's `reason`. */
export function errorDetails(status: Status): object[] {
  return [
    { '@type': 'type.googleapis.com/google.rpc.ErrorInfo', reason: diagnosticCodeOf(status), domain: 'wordferry' },
  ];
}
