import { InputError } from '../../core/errors.ts';

// Each of these leaves an output as it is, because it may hold a person's work.

/** The codes of those whose files are sound, and wait for a person. */
export const LEFT_ALONE_CODES: readonly string[] = ['not-aligned', 'edited-output', 'not-updatable', 'output-changed'];

const KEEP_OR_REPLACE = {
  option: 'accept',
  text: 'Update it by hand and run with {option}, or delete it to have it translated anew.',
};

export function unreadableOutput(error: InputError): InputError {
  const { code, message, hint } = error.diagnostic;
  return new InputError(error.place, `${message} Or delete it, to have it translated anew.`, {
    code,
    hint,
    cause: error,
  });
}

export function unalignedOutput(file: string, sourceLine: string): InputError {
  const reason = `it was left alone: its source changed near ${sourceLine}, where the two do not match paragraph for paragraph.`;
  return new InputError({ file }, reason, { code: 'not-aligned', hint: KEEP_OR_REPLACE });
}

export function editedOutput(file: string): InputError {
  const reason = 'it was left alone: a person has edited it, and it cannot be updated in part.';
  const text = 'Run with {option} to replace it. To keep it, bring it up to date by hand, and accept it.';
  return new InputError({ file }, reason, { code: 'edited-output', hint: { option: 'force', text } });
}

export function outputOfOlderLock(file: string): InputError {
  const reason =
    'it was left alone: its source changed, and the older lock file does not show whether a person has edited it.';
  return new InputError({ file }, reason, { code: 'edited-output', hint: KEEP_OR_REPLACE });
}

export function outputInOtherEncoding(file: string): InputError {
  const reason = 'it was left alone: it declares another encoding than UTF-8. Save it as UTF-8.';
  return new InputError({ file }, reason, { code: 'not-updatable' });
}

export function outputSavedMeanwhile(file: string): InputError {
  const reason = 'it was saved while it was being translated, and was left as it is. Run again to update it.';
  return new InputError({ file }, reason, { code: 'output-changed' });
}
