import { codeOf } from '../core/errors.ts';
import { StorageError, type StorageFault } from './storage-error.ts';

export type Action = 'read' | 'written' | 'staged in the temporary folder' | 'listed' | 'deleted';
type Cause = readonly [StorageFault, string];

const DENIED: Cause = ['denied', 'permission is denied. Check the owner and mode of the file and its folder.'];
const FILE_IN_PATH: Cause = ['invalid', 'a file stands where its path needs a folder. Choose another path.'];

const CAUSES: Readonly<Record<string, Cause>> = {
  EACCES: DENIED,
  EPERM: DENIED,
  EROFS: ['denied', 'the disk is read-only. Choose another place.'],
  ENOSPC: ['full', 'the disk is full. Free some space, and run it again.'],
  EDQUOT: ['full', 'the disk quota is used up. Free some space, and run it again.'],
  EFBIG: ['full', 'it is larger than a file may be here. Raise the limit, or choose another disk.'],
  ENOENT: ['not-found', 'it or its folder is gone. Check the path.'],
  EISDIR: ['invalid', "a folder has that name. Give a file's path."],
  ENOTDIR: FILE_IN_PATH,
  EEXIST: FILE_IN_PATH,
  ENAMETOOLONG: ['invalid', 'its name is too long for the disk. Choose a shorter one.'],
  ELOOP: ['invalid', 'its links go round in a circle. Mend or remove them.'],
  EXDEV: ['invalid', 'its folder is on another disk than its bucket. Make that disk a bucket of its own.'],
  EMFILE: ['unavailable', 'too many files are open. Raise the limit with ulimit -n.'],
};

/** Explains a system error without its message, which would show a server's paths to its clients. */
export function fileError(file: string, action: Action, error: unknown): unknown {
  const code = codeOf(error);
  if (code === undefined) return error;
  const [fault, cause] = CAUSES[code] ?? ['unavailable', `the system reports ${code}. Check the disk.`];
  return new StorageError(file, fault, `it cannot be ${action}: ${cause}`, { cause: error });
}

/** Undefined where the path leads to nothing. */
export async function ifPresent<Result>(attempt: Promise<Result>): Promise<Result | undefined> {
  try {
    return await attempt;
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}
