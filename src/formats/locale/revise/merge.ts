import { firstIndex } from '../../../core/collections.ts';
import { lineEndOf } from '../layout.ts';
import { detachedComments, leadAfterRemoval, MemberList, reindent, type SpacedMember } from './member-list.ts';
import type { Outline, OutlineMember } from './outline.ts';

/** One value of a keyed file. */
export interface OutlinedValue {
  readonly key: string;
  /** An offset inside the member that holds it. */
  readonly at: number;
  /** Where this differs between two files, the member is replaced as a whole. */
  readonly text?: string;
}

export interface OutlinedFile {
  readonly text: string;
  readonly outline: Outline;
  /** In order. */
  readonly values: readonly OutlinedValue[];
}

/**
 * Gives an existing file the members of a fresh one, and keeps its own order, comments and layout. A new member
 * follows the one that it follows in the fresh file. A member that the fresh file lacks goes, unless it holds one of
 * `ownKeys`.
 */
export function mergeMembers(existing: OutlinedFile, fresh: OutlinedFile, ownKeys: ReadonlySet<string>): string {
  const whole = { name: '', start: 0, end: existing.text.length, inner: existing.outline };
  if (existing.outline.members.length === 0) return fresh.text;
  return new Merge(existing, fresh, ownKeys).container(whole, fresh.outline);
}

class Merge {
  readonly #existing: OutlinedFile;
  readonly #fresh: OutlinedFile;
  readonly #ownKeys: ReadonlySet<string>;
  readonly #existingValues: ReadonlyMap<string, OutlinedValue>;
  readonly #freshValues: ReadonlyMap<string, OutlinedValue>;
  readonly #lineEnd: string;

  constructor(existing: OutlinedFile, fresh: OutlinedFile, ownKeys: ReadonlySet<string>) {
    this.#existing = existing;
    this.#fresh = fresh;
    this.#ownKeys = ownKeys;
    this.#existingValues = new Map(existing.values.map((value) => [value.key, value]));
    this.#freshValues = new Map(fresh.values.map((value) => [value.key, value]));
    this.#lineEnd = lineEndOf(existing.text);
  }

  /** The new text of an existing member that has members of its own. */
  container(member: OutlineMember, freshOutline: Outline | undefined): string {
    const { text } = this.#existing;
    const olds = (member.inner as Outline).members;
    const list = new MemberList(text, member.inner as Outline, member.end);
    const freshMembers = freshOutline?.members ?? [];
    const freshList =
      freshOutline?.members[0] && new MemberList(this.#fresh.text, freshOutline, this.#fresh.text.length);
    const adopt = (part: string): string => reindent(part, freshList?.indent ?? '', list.indent, this.#lineEnd);

    const partners = this.#partners(olds, freshMembers);
    // By the index of the existing member that they follow.
    const added = new Map<number, SpacedMember[]>();
    let previous = list.startsWithComment ? 0 : -1;
    for (const [at, freshMember] of freshMembers.entries()) {
      const partner = partners.get(freshMember);
      if (partner !== undefined) previous = partner;
      else if (valuesIn(this.#fresh, freshMember).some(({ key }) => !this.#existingValues.has(key))) {
        const { lead, body, trail } = (freshList as MemberList).members[at] as SpacedMember;
        const comment = lead.trim();
        const isRepeated = comment !== '' && list.members[previous + 1]?.lead.includes(comment);
        const keepsLead = /[\r\n]/.test(lead) && /[\r\n]/.test(list.spacing) && !isRepeated;
        const newcomer = { lead: keepsLead ? adopt(lead) : '', body: adopt(body), trail };
        if (!added.get(previous)?.push(newcomer)) added.set(previous, [newcomer]);
      }
    }

    const counterparts = new Map(Array.from(partners, ([freshMember, at]) => [at, freshMember]));
    const removed = new Set(
      olds.filter((old, at) => !counterparts.has(at) && this.#isRemoved(old)).map(({ name }) => name),
    );
    const result = [...(added.get(-1) ?? [])];
    let orphanedLead: string | undefined;
    for (const [at, old] of olds.entries()) {
      const spaced = list.members[at] as SpacedMember;
      const lead = orphanedLead === undefined ? spaced.lead : leadAfterRemoval(orphanedLead, spaced.lead);
      // In ARB, `@key` describes `key`.
      const goes =
        !counterparts.has(at) && (this.#isRemoved(old) || (old.name[0] === '@' && removed.has(old.name.slice(1))));
      orphanedLead = goes ? lead : undefined;
      if (!goes) result.push({ ...spaced, lead, body: this.#member(old, counterparts.get(at), adopt) });
      for (const newcomer of added.get(at) ?? []) result.push(newcomer);
    }
    const members = list.join(result) + detachedComments(orphanedLead ?? '');
    return text.slice(member.start, list.start) + members + text.slice(list.end, member.end);
  }

  #member(old: OutlineMember, fresh: OutlineMember | undefined, adopt: (text: string) => string): string {
    const values = valuesIn(this.#existing, old);
    const freshValues = fresh ? valuesIn(this.#fresh, fresh) : [];
    const differs = ({ key, text }: OutlinedValue): boolean =>
      !this.#existingValues.has(key) || this.#existingValues.get(key)?.text !== text;
    const unchanged = this.#existing.text.slice(old.start, old.end);
    if (!freshValues.some(differs) && values.every((value) => this.#stays(value))) return unchanged;

    const firstInner = old.inner?.members[0];
    const isContainer = firstInner && (!fresh || fresh.inner) && values.every(({ at }) => at >= firstInner.start);
    if (isContainer) return this.container(old, fresh?.inner);
    if (!fresh || values.some(({ key }) => this.#ownKeys.has(key))) return unchanged;
    return adopt(this.#fresh.text.slice(fresh.start, fresh.end));
  }

  /** For each fresh member, the index of the existing one that holds the same keys, or else has the same name. */
  #partners(olds: readonly OutlineMember[], freshMembers: readonly OutlineMember[]): Map<OutlineMember, number> {
    const partners = new Map<OutlineMember, number>();
    const unpaired = new Set(olds.keys());
    const pair = (fresh: OutlineMember, at: number | undefined): boolean => {
      if (at === undefined || !unpaired.delete(at)) return false;
      partners.set(fresh, at);
      return true;
    };
    const holderOf = ({ key }: OutlinedValue): number | undefined => {
      const offset = this.#existingValues.get(key)?.at ?? -1;
      const at = firstIndex(olds, ({ end }) => end > offset);
      return offset >= (olds[at]?.start ?? Number.POSITIVE_INFINITY) ? at : undefined;
    };
    const left = freshMembers.filter(
      (fresh) => !valuesIn(this.#fresh, fresh).some((value) => pair(fresh, holderOf(value))),
    );
    const named = new Map(olds.map(({ name }, at) => [name, at]));
    for (const fresh of left) if (fresh.name) pair(fresh, named.get(fresh.name));
    return partners;
  }

  #isRemoved(old: OutlineMember): boolean {
    const values = valuesIn(this.#existing, old);
    return values.length > 0 && !values.some((value) => this.#stays(value));
  }

  #stays({ key }: OutlinedValue): boolean {
    return this.#freshValues.has(key) || this.#ownKeys.has(key);
  }
}

function valuesIn({ values }: OutlinedFile, { start, end }: OutlineMember): readonly OutlinedValue[] {
  return values.slice(
    firstIndex(values, ({ at }) => at >= start),
    firstIndex(values, ({ at }) => at >= end),
  );
}
