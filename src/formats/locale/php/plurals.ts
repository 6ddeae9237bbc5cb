import { baseLanguage } from '../../../core/language.ts';
import type { Message } from '../messages/dialect.ts';
import { type IndexedPlural, indexedForm } from '../messages/indexed-plural.ts';
import { parseMessage } from '../messages/message.ts';
import { pluralFormsOf } from '../po/plural-forms.ts';

/** The languages for which Laravel and Symfony pick among more than two forms, in the order that gettext has too. */
const WITH_MORE_FORMS = new Set('ar be bs cs hr lt pl ro ru sk sl sr uk'.split(' '));
const RANGE = /^\s*(?:\{[\d, ]+\}|[[\]][-+\w*, ]+[[\]])\s*/;
const COUNT = /:(?:count|value|number)\b|%count%/i;

/** Reads the plural forms of Laravel and Symfony: `one seat|:count seats`, and `{0} none|[1,*] some`. */
export const parsePhpMessage: typeof parseMessage = (text, label, options) => {
  const forms = text.split('|');
  const [one = '', other = ''] = forms;
  if (forms.length > 1 && forms.some((form) => RANGE.test(form))) {
    return rangedMessage(forms, (form) => parseMessage(form, label, options));
  }
  const whole = parseMessage(text, label, options);
  if (forms.length !== 2 || !COUNT.test(other)) return whole;
  const formOf = (form: string): Message => parseMessage(form.trim(), label, { ...options, plural: true });
  return growingMessage(whole, { id: label.id, singular: formOf(one), general: formOf(other) });
};

/** Each form keeps the numbers that it is for at its start. */
function rangedMessage(forms: readonly string[], parse: (text: string) => Message): Message {
  const ranges = forms.map((form) => RANGE.exec(form)?.[0] ?? '');
  const messages = forms.map((form, at) => parse(form.slice(ranges[at]?.length)));
  return {
    showsCount: true,
    translate: (translation) => joinForms(messages.map((message, at) => ranges[at] + message.translate(translation))),
  };
}

/** A singular and a plural gain the further forms that the target language has. */
function growingMessage(whole: Message, plural: IndexedPlural): Message {
  return {
    showsCount: true,
    translate(translation) {
      const { target } = translation;
      const forms = WITH_MORE_FORMS.has(baseLanguage(target)) ? pluralFormsOf(target)?.numbers : undefined;
      if (!forms) return whole.translate(translation);
      return joinForms(forms.map((numbers) => indexedForm(plural, numbers, forms.length, translation)));
    },
  };
}

function joinForms(forms: readonly string[]): string {
  return forms.map((form) => form.replaceAll('|', '¦')).join('|');
}
