import type { Translation } from '../../format.ts';
import { type Message, type MessageOptions, syntaxesOf } from './dialect.ts';
import { PlainMessage, verbatim } from './plain.ts';
import { type Category, neededForms, otherSingulars } from './plurals.ts';
import type { Label } from './sentence.ts';
import { tokenize } from './tokens.ts';

/** MediaWiki's `{{PLURAL:$1|page|pages}}` and `{{GENDER:$2|his|her|their}}`. */
const SWITCH = /\{\{(PLURAL|GENDER):((?:[^{}|]|\{\{[^{}]*\}\})*)\|((?:[^{}]|\{\{[^{}]*\}\})*)\}\}/gi;
const ANY_SWITCH = /\{\{(?:PLURAL|GENDER):/gi;
const FORM = /(?<=^|\|)(?:\{\{[^{}]*\}\}|\[\[[^[\]]*\]\]|[^|])*/g;
const EXPLICIT = /^\d+=/;
/** Each multiplies the sentences. */
const MAX_SWITCHES = 4;
const LONGEST_MESSAGE = 5000;

/** Reads a sentence. `count` is the variable that chose its plural form. */
type ParseSentence = (text: string, count: string | undefined) => Message;

export function hasSwitch(text: string): boolean {
  return text.search(ANY_SWITCH) >= 0;
}

export function mediaWikiMessage(text: string, name: Label, { dialect }: MessageOptions): Message {
  const label = { ...name, syntaxes: [...syntaxesOf(dialect), 'mediawiki'] };
  const message = switchMessage(text, (sentence, count) => {
    return new PlainMessage(tokenize(sentence), label, { dialect, piped: true, plural: count !== undefined, count });
  });
  const reason = 'its PLURAL or GENDER is malformed or too deeply nested, so it was left as it is. Split the message.';
  if (!message)
    return verbatim(text, (translation) => translation.warn(reason, label.id, { code: 'left-untranslated' }));
  return {
    showsCount: message.showsCount,
    translate(translation) {
      // A message that no answer changed keeps its shape too.
      const [answer, unchanged] = [translation, { ...translation, of: () => undefined }].map((one) =>
        message.translate(one),
      );
      return answer === unchanged ? text : (answer as string);
    },
  };
}

/**
 * Moves the words round each switch into its forms, so that every form is a whole sentence.
 * Undefined if the message is malformed, or has too many switches.
 */
function switchMessage(text: string, parse: ParseSentence, count?: string): Message | undefined {
  if (!hasSwitch(text)) return parse(text, count);
  if (text.length > LONGEST_MESSAGE || (text.match(ANY_SWITCH)?.length ?? 0) > MAX_SWITCHES) return undefined;
  const [first] = text.matchAll(SWITCH);
  // A bare pipe or brace round the switch would become a part of its syntax.
  if (!first || /\||\{\{|\}\}/.test(text.replace(SWITCH, '').replace(/\{\{[^{}]*\}\}|\[\[[^[\]]*\]\]/g, ''))) {
    return undefined;
  }
  const [, keyword = '', variable = '', body = ''] = first;
  const isPlural = keyword.toUpperCase() === 'PLURAL';
  const sentenceFor = (choice: string | number): Message | undefined => {
    const resolved = text.replace(SWITCH, (whole, name: string, argument: string, forms: string) =>
      name === keyword && argument === variable ? chooseForm(forms, choice) : whole,
    );
    return switchMessage(resolved.trim(), parse, isPlural ? variable.trim() : count);
  };

  const forms = body.match(FORM) ?? [];
  const keys = forms.flatMap((form) => EXPLICIT.exec(form)?.[0] ?? []);
  const explicit = keys.map(sentenceFor);
  const positional = Array.from({ length: Math.max(1, forms.length - keys.length) }, (_, at) => sentenceFor(at));
  if (!allDefined(explicit) || !allDefined(positional)) return undefined;

  return {
    showsCount: positional.some(({ showsCount }) => showsCount),
    translate(translation, samples) {
      const numbered = explicit.map((message, at) => keys[at] + message.translate(translation));
      const written = isPlural
        ? pluralForms(positional, numbered, translation)
        : [...numbered, ...positional.map((message) => message.translate(translation, samples))];
      const [before, after] = [/^\s*/.exec(text)?.[0], text.slice(text.trimEnd().length)];
      return `${before}{{${keyword}:${variable}|${written.join('|')}}}${after}`;
    },
  };
}

function allDefined(messages: readonly (Message | undefined)[]): messages is Message[] {
  return !messages.includes(undefined);
}

/** A form by its place, or by its number as in `0=`. The last stands for all that are missing. */
function chooseForm(body: string, choice: string | number): string {
  const forms = body.match(FORM) ?? [];
  const explicit = typeof choice === 'string' && forms.find((form) => form.startsWith(choice));
  if (explicit) return explicit.replace(EXPLICIT, '');
  const positional = forms.filter((form) => !EXPLICIT.test(form));
  return positional[choice === '1=' ? 0 : Number(choice)] ?? positional.at(-1) ?? '';
}

/** The `numbered` forms, and then the target's in CLDR's order, which is MediaWiki's. */
function pluralForms(messages: readonly Message[], numbered: readonly string[], translation: Translation): string[] {
  const own = neededForms(() => false, { source: undefined, target: translation.source ?? 'en' }, 'cardinal');
  const categories = own.map(({ category }) => category);
  const messageOf = (category: Category): Message =>
    messages[categories.indexOf(category)] ?? (messages.at(-1) as Message);
  const singulars = otherSingulars(translation.target);
  // "One page" is right for 1, but not for the 21 that takes the same form.
  const isForOneAlone = singulars.length > 0 && !messageOf('one').showsCount && messageOf('other').showsCount;

  const forms = neededForms((category) => categories.includes(category), translation, 'cardinal').map((form) =>
    form.category === 'one' && isForOneAlone
      ? messageOf('other').translate(translation, singulars)
      : messageOf(form.from).translate(translation, form.samples),
  );
  while (forms.length > 1 && forms.at(-1) === forms.at(-2)) forms.pop();
  const addsOne = isForOneAlone && !numbered.some((form) => form.startsWith('1='));
  return [...numbered, ...(addsOne ? [`1=${messageOf('one').translate(translation)}`] : []), ...forms];
}
