import { parseUri } from '../../buckets/uri.ts';
import { UsageError } from '../../core/errors.ts';
import { parseQuota, withoutGrouping } from '../../core/quota.ts';
import { type KeyGrant, ROLES } from '../../store/keys.ts';
import { checkProjectId } from './caller.ts';

/** A key's rights as a person types them. */
interface TypedGrant {
  readonly name?: string;
  readonly project: string;
  readonly role: string;
  readonly buckets?: readonly string[];
  readonly maxCharacters?: string | number;
  readonly quotas?: readonly string[];
}

export function parseGrant(typed: TypedGrant): KeyGrant {
  const role = ROLES.find((name) => name === typed.role.toLowerCase());
  if (!role) throw new UsageError(`There is no role "${typed.role}". Use one of: ${ROLES.join(', ')}.`);
  const most = typed.maxCharacters === undefined ? undefined : withoutGrouping(String(typed.maxCharacters));
  if (most !== undefined && !/^[1-9]\d{0,14}$/.test(most)) {
    throw new UsageError(
      `The most characters in a request cannot be "${typed.maxCharacters}". Give a whole number, such as 50000.`,
    );
  }
  const quotas = listed(typed.quotas?.map(withoutGrouping)).map(parseQuota);
  if (quotas.some(({ unit }) => unit === 'tokens'))
    throw new UsageError("A key's quota counts characters or requests, not tokens.");
  const buckets = listed(typed.buckets);
  for (const place of buckets.filter((place) => place !== '*')) {
    if (/[*?[]/.test(place))
      throw new UsageError(`"${place}" holds a wildcard. Name a bucket or a folder, or give * for all.`);
    parseUri(place.includes('://') ? place : `gs://${place}`);
  }
  const project = checkProjectId(typed.project);
  const maxCharacters = most === undefined ? undefined : Number(most);
  return { name: typed.name ?? '', project, role, buckets, maxCharacters, quotas };
}

function listed(values: readonly string[] = []): string[] {
  return values.flatMap((list) => list.split(',').map((value) => value.trim())).filter(Boolean);
}
