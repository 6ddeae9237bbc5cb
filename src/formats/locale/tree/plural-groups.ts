import { cached } from '../../../core/collections.ts';
import { type Category, isCategory } from '../messages/plurals.ts';
import type { Mapping, Member } from './tree.ts';

/** Members of one mapping that are the plural forms of one message. */
export interface PluralGroup {
  /** What comes before the category in each key: `files_` in i18next, nothing in Rails. */
  readonly prefix: string;
  readonly members: Map<Category, Member>;
  /** The member that comes after each form. */
  readonly followers: Map<Category, Member | undefined>;
  /** i18next's `files` beside `files_other`. It serves for any form that has no key, so in English it is the singular. */
  readonly bare?: Member;
}

const FORM_KEY = /^(|.+_)(zero|one|two|few|many|other)$/s;
const COUNT = /[{%]\W{0,3}(?:count|n)\b|%d/i;

export function pluralGroups({ members }: Mapping): PluralGroup[] {
  const groups = new Map<string, PluralGroup>();
  const spoiled = new Set<string>();
  for (const [at, member] of members.entries()) {
    const [, prefix = '', category = ''] = FORM_KEY.exec(member.key) ?? [];
    if (!isCategory(category)) continue;
    const group = cached(groups, prefix, () => ({ prefix, members: new Map(), followers: new Map() }));
    if (member.value.kind !== 'string' || group.members.has(category)) spoiled.add(prefix);
    group.members.set(category, member);
    group.followers.set(category, members[at + 1]);
  }
  if (groups.size === 0) return [];
  const byKey = new Map(members.map((member) => [`${member.key}_`, member]));
  const withBare = Array.from(groups.values(), (group) => {
    const bare = byKey.get(group.prefix);
    return bare?.value.kind === 'string' ? { ...group, bare } : group;
  });
  return withBare.filter(({ prefix, members: forms }) => {
    const other = forms.get('other')?.value;
    if (other?.kind !== 'string' || spoiled.has(prefix)) return false;
    const alone = prefix !== '' || forms.size === members.length;
    // "Other" is also a common choice in a list.
    return alone ? forms.has('one') || COUNT.test(other.text) : forms.has('one') && COUNT.test(other.text);
  });
}
