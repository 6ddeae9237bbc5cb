import { EMBEDDED, embed, expand } from './embedded.ts';

const TAG_WITH_CODE =
  /(?<open><(?<name>[A-Za-z][\w-]{0,40})\s(?=[^<>]{0,2000}\uFDD0)[^<>]{1,2000}>)(?:(?<inner>(?:(?!<\/?\k<name>\b).){0,2000})(?<close><\/\k<name>>))?/gsu;
const EACH_EMBEDDED = new RegExp(EMBEDDED, 'gu');

/**
 * An embedded variable in an attribute, as in `<a href="${url}">`, would cut its tag in two and leave the rest of it to
 * be translated. So such a tag is embedded as a whole.
 */
export function embedTags(message: string): string {
  if (!message.includes('<') || !message.includes('\uFDD0')) return message;
  return message.replace(TAG_WITH_CODE, (_, open: string, _name: string, inner?: string, close?: string) =>
    close ? embed('open', open) + embedTags(inner ?? '') + embed('close', close) : embed('mark', open),
  );
}

/** Undoes `embedTags`, in a message whose other embedded codes are all words. */
export function releaseTags(message: string): string {
  return message.replace(EACH_EMBEDDED, (code, kind: string) => (kind === 'word' ? code : expand(code, String)));
}
