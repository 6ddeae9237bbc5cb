import { parseUri } from '../../buckets/uri.ts';
import { UsageError } from '../../core/errors.ts';
import { type ApiKey, type KeyGrant, ROLES, type Role } from '../../store/keys.ts';
import { DEFAULT_PROJECT } from '../../store/ledger.ts';
import { StatusError } from '../jobs/status.ts';

/** Who is asking. One without a stored key is the operator, who may do anything in any project. */
export interface Caller {
  readonly role: Role;
  readonly key?: ApiKey;
}

export const OPERATOR: Caller = { role: 'admin' };

const PROJECT_ID = /^[\w.:-]{1,100}$/;

function denied(message: string): StatusError {
  return new StatusError('PERMISSION_DENIED', message);
}

export function checkRole({ role }: Caller, needed: Role): void {
  if (ROLES.indexOf(role) >= ROLES.indexOf(needed)) return;
  throw denied(`This needs the role ${needed}, and the key has ${role}. Use another key.`);
}

export function checkProjectId(project: string): string {
  if (PROJECT_ID.test(project)) return project;
  throw new UsageError(
    `"${project}" is not a project's id. Use up to 100 letters, digits, dots, colons, dashes and underscores.`,
  );
}

/** The project that a request acts in: the one that it names, if the caller may, else the caller's own. */
export function projectFor({ key }: Caller, named?: string): string {
  if (!named) return key?.project ?? DEFAULT_PROJECT;
  if (!key || key.project === named) return checkProjectId(named);
  throw denied(`The key belongs to the project "${key.project}", not to "${named}". Use that project's key.`);
}

/** A grant without a scheme holds for both. A wildcard must lie wholly inside one grant. */
export function checkBucket({ key }: Caller, uri: string): void {
  const { scheme, bucket, key: path } = parseUri(uri);
  if (scheme === 'store') throw denied(`${uri}: this is the server's own storage. Use gs:// or s3://.`);
  const covers = (grant: string): boolean => {
    if (grant === '*') return true;
    const granted = parseUri(grant.includes('://') ? grant : `${scheme}://${grant}`);
    const folder = granted.key === '' || granted.key.endsWith('/') ? granted.key : `${granted.key}/`;
    return granted.scheme === scheme && granted.bucket === bucket && path.startsWith(folder);
  };
  if (!key || key.buckets.some(covers)) return;
  throw denied(
    `${uri}: the key may not use this place. Ask an administrator for one that may use the bucket ${bucket}.`,
  );
}

/** A key can pass on no more than it has: its buckets must cover the new key's, and its limits hold for that one too. */
export function checkDelegable(caller: Caller, asked: KeyGrant): KeyGrant {
  const { key } = caller;
  if (!key) return asked;
  for (const place of key.buckets.includes('*') ? [] : asked.buckets) {
    if (place === '*') throw denied('Only a key that may use every bucket can grant that. Name the buckets.');
    const folder = place.replace(/\/?$/, '/');
    for (const uri of place.includes('://') ? [folder] : [`gs://${folder}`, `s3://${folder}`]) checkBucket(caller, uri);
  }
  const limits = [key.maxCharacters, asked.maxCharacters].filter((limit) => limit !== undefined);
  return {
    ...asked,
    maker: key.quotas.length > 0 ? key.id : key.maker,
    maxCharacters: limits.length > 0 ? Math.min(...limits) : undefined,
  };
}
