import { cached } from '../../../core/collections.ts';
import { sameLanguage } from '../../../core/language.ts';
import { encodeText } from '../../kit/decode.ts';
import { bytesInput } from '../../kit/input.ts';
import { splice } from '../../kit/splice.ts';
import { type Catalogue, type Entry, earlierOutput, keyedFormat } from '../catalogue.ts';
import { serves, warnOfUndeclaredLanguage } from '../languages.ts';
import { lineFinder } from '../layout.ts';
import { type Dialect, inferDialect } from '../messages/dialect.ts';
import { indexedForm } from '../messages/indexed-plural.ts';
import { parseMessage } from '../messages/message.ts';
import { mergeMembers } from '../revise/merge.ts';
import { declareUtf8 } from '../xml-edits.ts';
import { isTranslated, type QtMessage, type QtValue, readQt } from './messages.ts';
import { numerusForms } from './numerus.ts';
import { declareLanguage, editsFor, outlined } from './write.ts';

const formsByLanguage = new Map<string, ReturnType<typeof numerusForms>>();
const formsOf = ({ isNumerus }: QtMessage, language: string): ReturnType<typeof numerusForms> =>
  isNumerus ? cached(formsByLanguage, language, () => numerusForms(language)) : [[1]];

/** Qt Linguist's `.ts` files. */
export const qt = keyedFormat(async (input, context): Promise<Catalogue<QtValue>> => {
  const file = await readQt(input, context);
  const live = file.messages.filter(({ isObsolete }) => !isObsolete);
  const translated = live.some(({ value }) => isTranslated(value));
  if (translated && !file.language && !context.force) warnOfUndeclaredLanguage(context, 'the language of its <TS>');
  const isIn = (language: string): boolean => !file.language || serves(file.language, language);
  // A catalogue in the source language holds the real wording: its plural forms, or the texts of its ids.
  const monolingual = !!file.language && sameLanguage(file.language, file.sourceLanguage ?? context.source ?? 'en');
  const dialect = inferDialect(live.map(({ source }) => source));
  const entries = new Map(live.map((message) => [message, entryOf(message, monolingual, dialect)]));
  const owned = new Map(Array.from(entries, ([{ value }, entry]) => [entry, value]));

  return {
    entries: [...entries.values()],
    language: file.sourceLanguage,
    own(entry, language) {
      const value = owned.get(entry);
      return value && isTranslated(value) && isIn(language) ? value : undefined;
    },
    textOf: ({ forms }) => JSON.stringify(forms),
    async readOutput(output, language) {
      const earlier = await readQt(output, { ...context, source: language, options: {} });
      const messages = earlier.language && !serves(earlier.language, language) ? [] : earlier.messages;
      const current = messages.filter(({ isObsolete }) => !isObsolete);
      const starts = new Map(current.map(({ key, translation, element }) => [key, (translation ?? element).start]));
      const lineAt = lineFinder(earlier.text);
      return {
        ...earlierOutput(new Map(current.map(({ key, value }) => [key, isTranslated(value) ? value : undefined]))),
        lineOf: (key) => (starts.has(key) ? lineAt(starts.get(key) ?? 0) : undefined),
        async revise(fresh, ownKeys) {
          if (current.length === 0 || earlier.encoding !== 'utf-8') return fresh;
          const wanted = await readQt(bytesInput(output.name, fresh), { ...context, options: {} });
          return encodeText(mergeMembers(outlined(earlier), outlined(wanted), ownKeys), earlier);
        },
      };
    },
    messagesOf: ({ source }, { forms }) => [{ sources: source.split('\0'), targets: forms.filter(Boolean), dialect }],
    write(values, language) {
      const isOwn = isIn(language);
      const edits = file.messages.flatMap((message) => {
        const entry = entries.get(message);
        const value = entry && values.get(entry);
        if (isOwn && (!value || value === message.value)) return [];
        const comment = value?.comment ?? (isOwn ? message.value.comment : undefined);
        return editsFor(file.text, message, { forms: formsOf(message, language).map(() => ''), ...value, comment });
      });
      return encodeText(splice(file.text, edits.concat(declareUtf8(file.text), declareLanguage(file, language))), file);
    },
  };
});

function entryOf(message: QtMessage, monolingual: boolean, dialect: Dialect): Entry<QtValue> {
  const { key, note, source, isNumerus, value } = message;
  const wordings = isNumerus ? [value.forms[0], value.forms.at(-1)] : [value.forms[0]];
  const texts = wordings.map((wording) => (monolingual && wording?.trim() ? wording : source));
  const parse = (text: string): ReturnType<typeof parseMessage> =>
    parseMessage(text, { id: key, note }, { dialect, plural: isNumerus });
  const [one = '', other] = texts;
  const singular = parse(one);
  const general = other === undefined ? undefined : other === one ? singular : parse(other);
  return {
    key,
    source: texts.join('\0'),
    translate(translation, kept) {
      const forms = formsOf(message, translation.target);
      if (kept && forms.every((_, at) => kept.forms[at])) return kept;
      const plural = { id: key, singular, general };
      return {
        forms: forms.map((numbers, at) => {
          if (kept?.forms[at]) return kept.forms[at];
          // "%n file(s)" stands for every form, so the singular needs its sample number too.
          const needsSample = general === singular && forms.length > 1;
          return needsSample
            ? singular.translate(translation, numbers)
            : indexedForm(plural, numbers, forms.length, translation);
        }),
        comment: kept?.comment,
      };
    },
  };
}
