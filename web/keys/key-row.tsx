import type { JSX } from 'preact';
import type { KeyView } from '../lib/api.ts';
import { count, moment, quotaLeft } from '../lib/format.ts';
import { ROLE_NAMES } from '../lib/session.ts';

interface KeyRowProps {
  readonly of: KeyView;
  readonly isOwn: boolean;
  onRevoke?(): void;
}

export function KeyRow({ of: key, isOwn, onRevoke }: KeyRowProps): JSX.Element {
  const name = key.name || key.id;
  const limits = [
    ...(key.balances.length > 0 ? key.balances.map(quotaLeft) : ['No quota']),
    ...(key.maxCharacters ? [`At most ${count(key.maxCharacters)} characters in one request`] : []),
    ...(key.buckets.length > 0 ? [`Buckets: ${key.buckets.join(', ')}`] : []),
  ];
  return (
    <li>
      <div>
        <bdi class="strong">{name}</bdi>
        <small>{`${ROLE_NAMES[key.role]} in ${key.project} · ${key.id} · ${moment(key.createdAt)}`}</small>
        {!key.revokedAt && <small>{limits.join(' · ')}</small>}
      </div>
      {key.revokedAt || isOwn ? (
        <span class="badge plain">{isOwn ? 'Yours' : 'Revoked'}</span>
      ) : (
        onRevoke && (
          <button type="button" aria-label={`Revoke ${name}`} onClick={onRevoke}>
            Revoke
          </button>
        )
      )}
    </li>
  );
}
