import { placeAt } from '../../../core/errors.ts';
import { tryLanguage } from '../../../core/language.ts';
import type { DecodedText } from '../../kit/decode.ts';
import type { Edit } from '../../kit/splice.ts';
import { MAX_ENTRIES, tooManyEntries } from '../limits.ts';
import type { Field, PluralField, Resource } from '../resource.ts';
import { treeOutline } from '../revise/outline.ts';
import { dialectOf, guidanceIn, languageRoot, noteIn, spelledLike, textMember } from './conventions.ts';
import { type PluralGroup, pluralGroups } from './plural-groups.ts';
import { child, isScalar, type Mapping, type Member, type Node, type Scalar, type Syntax, stringAt } from './tree.ts';

export interface TreeFile {
  readonly name: string;
  readonly decoded: DecodedText;
  /** One for each document in the file. */
  readonly roots: readonly Node[];
  readonly syntax: Syntax;
}

/** Settings that look like words: Rails' order of a date's parts, and a file's schema or text direction. */
const SETTING =
  /^(?:date\.order\.\d|number\..*\.round_mode|i18n\.(?:plural|transliterate)\..*|\$schema|(?:.*\.)?(?:dir|direction))$/;
const LITERAL = /^(?:-?\d+(?:\.\d+)?|true|false)$/;

function isSetting(key: string, text: string): boolean {
  return SETTING.test(key) && (!/dir(?:ection)?$/.test(key) || /^(?:ltr|rtl)$/.test(text));
}

class ScalarField implements Field {
  readonly key: string;
  readonly text: string;
  readonly note: string | undefined;
  readonly guidance: Field['guidance'];
  readonly fixed: boolean;
  readonly #scalar: Scalar;
  readonly #syntax: Syntax;

  constructor(key: string, scalar: Scalar, syntax: Syntax, note?: string, guidance?: Field['guidance']) {
    this.key = key;
    this.text = scalar.text;
    this.note = note;
    this.guidance = guidance;
    this.fixed = scalar.kind === 'literal' || isSetting(key, scalar.text);
    this.#scalar = scalar;
    this.#syntax = syntax;
  }

  get parse(): Field['parse'] {
    return this.#syntax.parse;
  }

  replace(text: string): Edit | undefined {
    const { kind, start, end } = this.#scalar;
    return kind === 'literal' && LITERAL.test(text) ? { start, end, text } : this.#syntax.string(text, this.#scalar);
  }
}

/** Finds the messages in a tree of values, by the conventions of the library that it is for. */
export function treeResource({ name, decoded, roots, syntax }: TreeFile, source: string | undefined): Resource {
  const fields: (Field | PluralField)[] = [];
  const declarations: ((language: string) => Edit)[] = [];
  const pathTo = (path: string, key: string | number): string => (path ? `${path}.${key}` : String(key));
  let language: string | undefined;

  function collect(node: Node, path: string, note?: string, guidance?: Field['guidance']): void {
    if (isScalar(node)) {
      if (fields.length >= MAX_ENTRIES) throw tooManyEntries(placeAt(name, decoded.text, node.start));
      // A null or an alias is no value to carry over, so it matches only its like in an output.
      const key = node.kind === 'string' || LITERAL.test(node.text) ? path : `${path} (${node.text || 'null'})`;
      fields.push(new ScalarField(key, node, syntax, note, guidance));
    } else if (node.kind === 'list') {
      for (const [at, item] of node.items.entries()) collect(item, pathTo(path, at), note);
    } else collectMembers(node, path, () => note);
  }

  function collectMembers(mapping: Mapping, path: string, noteOf: (key: string) => string | undefined): void {
    const groups = new Map(
      pluralGroups(mapping).flatMap((group) => [...group.members.values()].map((form) => [form, group])),
    );
    for (const member of mapping.members) {
      const group = groups.get(member);
      const note = member.note ?? noteOf(member.key);
      if (!group) collect(member.value, pathTo(path, member.key), note);
      else if (member === group.members.get('other')) fields.push(pluralField(group, path, note));
    }
  }

  function pluralField({ prefix, members, followers, bare }: PluralGroup, path: string, note?: string): PluralField {
    const keyOf = (category: string): string => pathTo(path, prefix + category);
    const forms = Array.from(members, ([category, { value }]) => {
      return [category, new ScalarField(keyOf(category), value as Scalar, syntax, note)] as const;
    });
    return {
      key: bare ? keyOf('other') : prefix ? pathTo(path, prefix.slice(0, -1)) : path,
      type: prefix.endsWith('_ordinal_') ? 'ordinal' : 'cardinal',
      forms: new Map(forms),
      singular: bare && (bare.value as Scalar).text,
      keyOf,
      insert(category, text, before) {
        const next = members.get(before) as Member;
        return { start: next.start, end: next.start, text: syntax.member(prefix + category, text, next) };
      },
      // Without its plural backend, Rails asks for `one` in every language.
      remove: prefix
        ? (category) => removal(decoded.text, members.get(category) as Member, followers.get(category))
        : undefined,
    };
  }

  /** In ARB, `@key` describes `key`, and `@@locale` names the language. */
  function collectArb(root: Mapping): void {
    const members = new Map(root.members.map(({ key, value }) => [key, value]));
    const locale = members.get('@@locale');
    if (locale?.kind === 'string') {
      language = tryLanguage(locale.text);
      declarations.push((target) => syntax.string(spelledLike(target, '_'), locale));
    }
    for (const [key, value] of members) {
      const description = members.get(`@${key}`);
      if (!key.startsWith('@')) collect(value, key, noteIn(description), guidanceIn(description));
    }
  }

  function collectDescribed(root: Node, path: string, text: string): void {
    const messages: [string, Node][] = [];
    if (root.kind === 'list')
      for (const [at, item] of root.items.entries()) messages.push([stringAt(item, 'id') ?? `${at}`, item]);
    if (root.kind === 'mapping') for (const { key, value } of root.members) messages.push([key, value]);
    for (const [key, message] of messages) {
      const value = child(message, text);
      if (value) collect(value, pathTo(pathTo(path, key), text), noteIn(message), guidanceIn(message));
      else collect(message, pathTo(path, key));
    }
  }

  for (const [at, document] of roots.entries()) {
    const rootKey = languageRoot(document, name, source);
    if (rootKey) {
      language = tryLanguage(rootKey.key);
      const { start, keyEnd: end, key } = rootKey;
      declarations.push((target) => ({ start, end, text: syntax.key(spelledLike(target, key), rootKey) }));
    }
    const root = rootKey?.value ?? document;
    const [path, text] = [at > 0 ? `(${at + 1})` : '', textMember(root)];
    if (root.kind === 'mapping' && isArb(root, name)) collectArb(root);
    else if (text) collectDescribed(root, path, text);
    else collect(root, path);
  }

  const dialect = dialectOf(fields.flatMap((field) => ('text' in field ? [field.text] : [])));
  return {
    decoded,
    fields,
    dialect,
    language,
    declare: (target) => declarations.map((declare) => declare(target)),
    outline: () => (roots.length === 1 ? treeOutline(roots[0] as Node, decoded.text) : undefined),
  };
}

function isArb({ members }: Mapping, file: string): boolean {
  const keys = new Set(members.map(({ key }) => key));
  const describes = ({ key, value }: Member): boolean =>
    key.startsWith('@') && value.kind === 'mapping' && keys.has(key.slice(1));
  return /\.arb$/i.test(file) || keys.has('@@locale') || members.some(describes);
}

/** Undefined where a comment or the mapping's end makes it safer to leave the member. */
function removal(text: string, member: Member, next: Member | undefined): Edit | undefined {
  if (!next || !/^[\s,]*$/.test(text.slice(member.value.end, next.start))) return undefined;
  return { start: member.start, end: next.start, text: '' };
}
