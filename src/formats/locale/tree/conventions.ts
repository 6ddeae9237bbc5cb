import { basename } from 'node:path';
import { isKnownLanguage, sameLanguage, tryLanguage } from '../../../core/language.ts';
import type { Field } from '../fields.ts';
import type { Dialect } from '../messages/message.ts';
import { hasSelector } from '../messages/selector-sign.ts';
import { child, isScalar, type Member, type Node, stringAt } from './tree.ts';

// Browser extensions and Docusaurus, FormatJS, Transifex, and go-i18n keep facts about a message beside its text.
const DESCRIBED = [
  { text: 'message', beside: ['description', 'placeholders', 'context', 'meaning', 'comment', 'hash'] },
  { text: 'defaultMessage', beside: ['description', 'id', 'file', 'start', 'end'] },
  { text: 'string', beside: ['developer_comment', 'context', 'character_limit'] },
  { text: 'translation', beside: ['id', 'description'] },
];
const LENGTH_LIMITS = ['x-max-length', 'x-maxLength', 'maxLength', 'max_length', 'character_limit'];
const NOTES = ['description', 'developer_comment', 'comment', 'context'];

/** The member that holds each message's text, if the file's messages are objects that also describe themselves. */
export function textMember(root: Node): string | undefined {
  const values =
    root.kind === 'list' ? root.items : root.kind === 'mapping' ? root.members.map(({ value }) => value) : [];
  const objects = values.filter((value) => value.kind === 'mapping');
  return DESCRIBED.find(({ text, beside }) => {
    const fitting = objects.filter((object) => {
      return child(object, text) && object.members.every(({ key }) => key === text || beside.includes(key));
    });
    return fitting.length > 0.9 * objects.length && fitting.length >= values.length / 2;
  })?.text;
}

export function noteIn(description: Node | undefined): string | undefined {
  return NOTES.map((key) => stringAt(description, key)).find(Boolean);
}

/** A length limit and examples of placeholders, as ARB, browser extensions and Transifex write them beside a message. */
export function guidanceIn(description: Node | undefined): Field['guidance'] {
  const placeholders = child(description, 'placeholders');
  const examples = (placeholders?.kind === 'mapping' ? placeholders.members : []).flatMap(({ key, value }) => {
    const example = child(value, 'example');
    return example && isScalar(example) ? [[key, example.text]] : [];
  });
  const limit = LENGTH_LIMITS.map((key) => child(description, key)).find(Boolean);
  const maxLength = (limit && isScalar(limit) && Number(limit.text)) || undefined;
  return examples.length > 0 || maxLength ? { maxLength, examples: Object.fromEntries(examples) } : undefined;
}

/** The single root key that names the file's language, as in Rails. A key such as `nav` or `id` needs more than its shape. */
export function languageRoot(root: Node, file: string, source: string | undefined): Member | undefined {
  const [member, second] = root.kind === 'mapping' ? root.members : [];
  if (!member || second || member.value.kind !== 'mapping' || !isKnownLanguage(member.key)) return undefined;
  const language = tryLanguage(member.key) ?? '';
  if (source && sameLanguage(language, source)) return member;
  if (!/^[a-z]{2}(?![a-z])/i.test(member.key)) return undefined;
  return !source || basename(file).split('.').includes(member.key) ? member : undefined;
}

/** `pt-BR`, or `pt_BR` where the file spells its tags so. */
export function spelledLike(language: string, model: string): string {
  return model.includes('_') ? language.replaceAll('-', '_') : language;
}

export function dialectOf(texts: readonly string[]): Dialect {
  return {
    vue: texts.some((text) => /\{'[@|{}$]'\}|(?<!\w)@(?:\.[a-z]+)?:[\w({]/.test(text)),
    braces: texts.some(hasSelector),
  };
}
