import { baseLanguage } from '../../../core/language.ts';
import { indexedForm } from '../messages/indexed-plural.ts';
import { parseMessage } from '../messages/message.ts';
import { pluralFormsOf } from '../po/plural-forms.ts';

/** The languages for which Laravel and Symfony pick among more than two forms, in the order that gettext has too. */
const WITH_MORE_FORMS = new Set('ar be bs cs hr lt pl ro ru sk sl sr uk'.split(' '));
const TWO_FORMS = /^(?!\s*[{[\]])([^|]*[^|\s])(\s*\|\s*)(?![\s{[\]])([^|]+)$/;
const COUNT = /:(?:count|value|number)\b|%count%/i;

/** `one seat|:count seats` gains the forms that its translation's language needs. */
export const parsePhpMessage: typeof parseMessage = (text, label, options) => {
  const whole = parseMessage(text, label, options);
  const [, one = '', pipe, other = ''] = (text.includes('|') && TWO_FORMS.exec(text)) || [];
  if (!pipe || !COUNT.test(other)) return whole;
  const formOf = (form: string): ReturnType<typeof parseMessage> =>
    parseMessage(form, label, { ...options, plural: true });
  const plural = { id: label.id, singular: formOf(one), general: formOf(other) };
  return {
    showsCount: true,
    translate(translation) {
      const { target } = translation;
      const forms = WITH_MORE_FORMS.has(baseLanguage(target)) ? pluralFormsOf(target)?.numbers : undefined;
      if (!forms) return whole.translate(translation);
      const texts = forms.map((numbers) => indexedForm(plural, numbers, forms.length, translation));
      return texts.map((form) => form.replaceAll('|', '¦')).join(pipe);
    },
  };
};
