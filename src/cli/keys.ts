import type { OptionValues } from 'commander';
import { UsageError } from '../core/errors.ts';
import { formatCount } from '../core/numbers.ts';
import { parseGrant } from '../server/access/grant.ts';
import { type ApiKey, createKey, findKey, listKeys, revokeKey } from '../store/keys.ts';
import { print, printJson, say, table } from './terminal.ts';
import { withStore } from './with-store.ts';

export async function create(name: string | undefined, flags: OptionValues): Promise<void> {
  const { project, role, bucket: buckets, maxCharacters, quota: quotas } = flags;
  const grant = parseGrant({ name, project, role, buckets, maxCharacters, quotas });
  const { key, secret } = await withStore(({ db }) => createKey(db, grant));
  if (flags.json) return printJson({ ...key, secret });
  say(`Made the key ${key.id}: ${key.role} in the project ${key.project}. Keep it now, for it is not shown again.`);
  print(secret);
}

export async function list(flags: OptionValues): Promise<void> {
  const keys = await withStore(({ db }) => listKeys(db, flags.project));
  if (flags.json) printJson(keys);
  else if (keys.length === 0) say('There are no keys. Make one with "wordferry keys create".');
  else print(table([['ID', 'NAME', 'PROJECT', 'ROLE', 'BUCKETS', 'LIMITS', 'STATE'], ...keys.map(rowOf)]));
}

function rowOf({ id, name, project, role, buckets, maxCharacters, quotas, maker, revokedAt }: ApiKey): string[] {
  const limits = quotas.map(({ amount, unit, windowMs }) => `${formatCount(amount)} ${unit}/${windowMs / 1000}s`);
  if (maker) limits.push(`shares the quotas of ${maker}`);
  if (maxCharacters) limits.unshift(`${formatCount(maxCharacters)} characters/request`);
  return [
    id,
    name || '-',
    project,
    role,
    buckets.join(' ') || '-',
    limits.join(', ') || '-',
    revokedAt ? 'revoked' : 'active',
  ];
}

export async function revoke(typed: string): Promise<void> {
  // The whole key will do, and must not be repeated in a message.
  const id = /^wf_([\da-f]+)_/.exec(typed)?.[1] ?? typed;
  await withStore(async ({ db }) => {
    if (!(await findKey(db, 'id', id)))
      throw new UsageError('There is no key with that id. See "wordferry keys list".');
    await revokeKey(db, id);
  });
  say(`Revoked the key ${id}.`);
}
