import { type AccessKey, findAccessKey, withAccessKey } from './access-keys.ts';
import { type Dialect, type Message, type MessageOptions, syntaxesOf } from './dialect.ts';
import { hasEmbeddedSpan } from './embedded.ts';
import { icuMessage } from './icu.ts';
import { parseIcu } from './icu-syntax.ts';
import { hasSwitch, mediaWikiMessage } from './mediawiki.ts';
import { isPattern } from './patterns.ts';
import { PlainMessage, verbatim } from './plain.ts';
import { hasSelector } from './selector-sign.ts';
import { isToken, joined, type Label, type Piece } from './sentence.ts';
import { outsidePlaceholders, tokenize } from './tokens.ts';

export type { Dialect, Message, MessageOptions };

const PIPE = '\uFDD2';
// Laravel and Symfony may start a form with the numbers that it is for.
const RANGE = /^\s*(?:\{\d+(?:,\s*\d+)*\}|[[\]]\s*[-\w*]+\s*,\s*[-+\w*]+\s*[[\]])/;
const PIPE_IN_ELEMENT = /<(\w+)[^<>]{0,200}>[^<|]{0,200}\|[^<]{0,200}<\/\1>/;
const MAX_CHOICES = 16;
const CHOICE = /\{\d+\s*,\s*choice\s*,(?:[^{}]|\{[^{}]*\})*\}/;

export function parseMessage(text: string, name: Label, options: MessageOptions): Message {
  if (isPattern(text)) return verbatim(text);
  const label = { ...name, syntaxes: syntaxesOf(options.dialect) };
  if (hasSelector(text)) {
    const parts = parseIcu(text);
    if (parts) return icuMessage(text, parts, label);
    return verbatim(text, (translation) => {
      translation.warn(
        'it is not a valid ICU message, or it nests too deeply, so it was left as it is. Check its braces and quotes.',
        label.id,
        { code: 'syntax-error' },
      );
    });
  }
  if (options.dialect.messageFormat && CHOICE.test(text)) {
    if (text.split(CHOICE).length <= MAX_CHOICES + 1) return choiceMessage(text, label, options);
    return verbatim(text, (translation) => {
      translation.warn(
        `it has over ${MAX_CHOICES} choices, so it was left as it is. Split it into several messages.`,
        label.id,
        { code: 'left-untranslated' },
      );
    });
  }
  if (hasSwitch(text)) return mediaWikiMessage(text, name, options);
  const key = findAccessKey(text, label.syntaxes);
  if (key && (key.isSure || options.dialect.accessKeys?.has(key.mark))) return labelMessage(text, key, label, options);
  const pieces = tokenize(text);
  if (!text.includes('|') || hasEmbeddedSpan(text) || PIPE_IN_ELEMENT.test(text))
    return new PlainMessage(pieces, label, options);
  return pipedMessage(pieces, label, options);
}

function sequence(messages: readonly Message[], separator: string): Message {
  return {
    showsCount: messages.some(({ showsCount }) => showsCount),
    translate: (translation, samples) => messages.map((part) => part.translate(translation, samples)).join(separator),
  };
}

/** A label is sent without the mark of its access key, which would cut a word in two. */
function labelMessage(text: string, key: AccessKey, label: Label, options: MessageOptions): Message {
  const message = new PlainMessage(tokenize(key.label), label, options);
  return {
    showsCount: message.showsCount,
    translate(translation, samples) {
      const answer = message.translate(translation, samples);
      return answer === key.label ? text : withAccessKey(answer, key, label.syntaxes);
    },
  };
}

/** `one apple | {n} apples`: each form is a sentence. */
function pipedMessage(pieces: readonly Piece[], label: Label, options: MessageOptions): Message {
  const forms: Piece[][] = [[]];
  for (const piece of pieces) {
    const parts = isToken(piece)
      ? [piece]
      : outsidePlaceholders(piece, (text) => text.replaceAll('|', PIPE), label.syntaxes).split(PIPE);
    for (const [at, part] of parts.entries()) {
      if (at > 0) forms.push([]);
      forms.at(-1)?.push(part);
    }
  }
  const piped = { ...options, piped: forms.length > 1 };
  const messages = forms.map(([first = '', ...rest]) => {
    const range = isToken(first) ? undefined : RANGE.exec(first)?.[0];
    // In vue-i18n `{0}` is an argument, and the engine protects it either way.
    const start: Piece[] = range?.includes(',') ? [(first as string).slice(range.length)] : [first];
    const form = new PlainMessage(joined([...start, ...rest]), label, piped);
    return range?.includes(',') ? sequence([verbatim(range), form], '') : form;
  });
  return sequence(messages, '|');
}

/** Java's `{0,choice,0#no files|1#one file|1<{0} files}`, with the words round it moved into each branch. */
function choiceMessage(text: string, label: Label, options: MessageOptions): Message {
  const { 0: choice = '', index = 0 } = CHOICE.exec(text) ?? {};
  const [before, after] = [text.slice(0, index), text.slice(index + choice.length)];
  const head = /^[^,]*,[^,]*,/.exec(choice)?.[0] ?? '';
  // Apostrophes in a branch are unquoted once or twice, by whether it holds an argument: the curly one is always safe.
  const inBranch = { dialect: { braces: true }, piped: true, choice: true };
  const whole = !/[|#<≤']/.test(before + after) && !CHOICE.test(after);
  const branches = choice
    .slice(head.length, -1)
    .split('|')
    .map((branch) => {
      const limit = /^[^#<≤]*./.exec(branch)?.[0] ?? '';
      const words = (whole ? before : '') + branch.slice(limit.length).replace(/'{2,}/g, '’') + (whole ? after : '');
      return { words, message: new PlainMessage(tokenize(words), label, inBranch), limit };
    });
  const [start, end] = [before, after].map((words) => (whole ? verbatim('') : parseMessage(words, label, options)));
  return {
    showsCount: true,
    translate(translation) {
      const answers = branches.map(({ message }) => message.translate(translation));
      if (whole && answers.every((answer, at) => answer === branches[at]?.words)) return text;
      const body = answers.map((answer, at) => branches[at]?.limit + answer).join('|');
      return `${start?.translate(translation)}${head}${body}}${end?.translate(translation)}`;
    },
  };
}
