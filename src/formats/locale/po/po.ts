import { cached } from '../../../core/collections.ts';
import { InputError } from '../../../core/errors.ts';
import { sameLanguage } from '../../../core/language.ts';
import type { Input, ReadContext } from '../../format.ts';
import { type DecodedText, decodeOptions, encodeText, readText } from '../../kit/decode.ts';
import { type Edit, splice } from '../../kit/splice.ts';
import { type Catalogue, earlierOutput, keyedFormat, keyMaker } from '../catalogue.ts';
import { serves, warnOfUndeclaredLanguage } from '../languages.ts';
import { lineEndOf, lineFinder, spaceBefore } from '../layout.ts';
import { inferDialect } from '../messages/dialect.ts';
import { commentLines, keyOf, type PoValue, poEntry, stringLines, translationIn } from './entry.ts';
import { poFaults } from './faults.ts';
import { dialectOf } from './flags.ts';
import { catalogueLanguage, declaredCharset, headerField, headerFor } from './header.ts';
import { type PluralForms, parsePluralForms, pluralFormsOf } from './plural-forms.ts';
import { entriesByKey, obsoleteEntries, revisePo } from './revise.ts';
import { flagsOf, type PoEntry, type PoFile, parsePo, spellString } from './syntax.ts';

interface Po extends PoFile, DecodedText {
  /** The language of its translations. */
  readonly language: string | undefined;
  readonly headerText: string;
}

async function readPo(input: Input, context: ReadContext): Promise<Po> {
  const decoded = await readText(input, { ...decodeOptions(context), declared: declaredCharset });
  const file = parsePo(decoded.text, input.name);
  const headerText = file.header?.strings[0] ?? '';
  return { ...decoded, ...file, headerText, language: catalogueLanguage(headerText, input.name) };
}

export const po = keyedFormat(async (input, context): Promise<Catalogue<PoValue>> => {
  const file = await readPo(input, context);
  const lineEnd = lineEndOf(file.text);
  const translated = file.entries.some(({ strings }) => strings.some(Boolean));
  if (translated && !file.language && !context.force) warnOfUndeclaredLanguage(context, 'its Language header');
  const isIn = (language: string): boolean => (file.language ? serves(file.language, language) : translated);

  // An earlier output's header stays, and its plural rule governs the forms that are added.
  const outputs = new Map<string, Po>();
  const ownerOf = (language: string): Po | undefined => outputs.get(language) ?? (isIn(language) ? file : undefined);
  const forms = new Map<string, PluralForms>();
  const formsOf = (language: string): PluralForms =>
    cached(forms, language, () => {
      const declared = parsePluralForms(headerField(ownerOf(language)?.headerText ?? '', 'Plural-Forms') ?? '');
      const found = declared ?? pluralFormsOf(language);
      if (found) return found;
      throw new InputError(
        { file: input.name },
        `no plural rule is known for ${language}. Start its catalogue with msginit.`,
        { code: 'unknown-plural-rule' },
      );
    });

  const source = context.source ?? 'en';
  const monolingual = file.language !== undefined && sameLanguage(file.language, source);
  const messages = file.entries.flatMap(({ id = '', plural = '', strings }) => (monolingual ? strings : [id, plural]));
  const settings = {
    monolingual,
    dialect: inferDialect(messages, {}, context.options),
    formsOf,
    fuzzy: context.options.fuzzy ?? true,
  };
  const unique = keyMaker();
  const originals = new Map(file.entries.map((entry) => [poEntry(unique(keyOf(entry)), entry, settings), entry]));
  const owned = new Map(Array.from(originals, ([entry, original]) => [entry, translationIn(original, file.text)]));

  function headerEdit(language: string): Edit {
    const owner = ownerOf(language);
    const { header, headerText, text } = owner?.header ? owner : file;
    const updated = headerFor(headerText, language, formsOf(language), !owner);
    const opening = header ? text.slice(header.start, header.stringsStart) : `msgid ""${lineEnd}`;
    const lines = spellString('msgstr', updated, false).join(lineEnd);
    const written = header && updated === headerText ? text.slice(header.start, header.end) : opening + lines;
    const { start = 0, end = 0 } = file.header ?? {};
    return { start, end, text: written.replace(/\r\n|\n/g, lineEnd) + (file.header ? '' : lineEnd + lineEnd) };
  }

  function entryEdits(original: PoEntry, value: PoValue): Edit[] {
    const comments = commentLines(original, value).map((line) => line + lineEnd);
    return [
      { start: original.start, end: original.idStart, text: comments.join('') },
      { start: original.stringsStart, end: original.end, text: stringLines(original, value).join(lineEnd) },
    ];
  }

  function untranslated({ plural, comments, strings }: PoEntry, language: string): PoValue {
    const count = plural === undefined ? 1 : formsOf(language).numbers.length;
    return { strings: Array(count).fill(''), comments: strings.some(Boolean) ? [] : comments, fuzzy: false };
  }

  return {
    entries: [...originals.keys()],
    own: (entry, language) => (isIn(language) ? owned.get(entry) : undefined),
    textOf: ({ strings }) => JSON.stringify(strings),
    async readOutput(output, language) {
      const earlier = await readPo(output, { ...context, source: language, options: {} });
      if (earlier.language && !serves(earlier.language, language)) return earlierOutput(new Map());
      outputs.set(language, earlier);
      const written = entriesByKey(earlier);
      const lineAt = lineFinder(earlier.text);
      const obsolete = obsoleteEntries(earlier);
      return {
        ...earlierOutput(new Map(Array.from(written, ([key, entry]) => [key, translationIn(entry, earlier.text)]))),
        retired: ({ key }) => obsolete.get(key)?.value,
        lineOf: (key) => (written.has(key) ? lineAt(written.get(key)?.stringsStart ?? 0) : undefined),
        faults: () => poFaults(earlier),
        revise: (fresh, ownKeys) => encodeText(revisePo(earlier, new TextDecoder().decode(fresh), ownKeys), earlier),
      };
    },
    messagesOf(entry, { strings, fuzzy }) {
      const flags = flagsOf(originals.get(entry) as PoEntry);
      const [sources, targets] = [entry.source.split('\0'), strings.filter(Boolean)];
      const isFormatString = flags.some((flag) => /^(?!no-).+-format$/.test(flag));
      return [{ sources, targets, dialect: dialectOf(flags, settings.dialect), isFuzzy: fuzzy, isFormatString }];
    },
    write(values, language) {
      const edits = [headerEdit(language)];
      for (const [entry, original] of originals) {
        const value = values.get(entry) ?? untranslated(original, language);
        if (value !== owned.get(entry)) edits.push(...entryEdits(original, value));
      }
      for (const { start, end } of isIn(language) ? [] : file.obsolete) {
        edits.push({ start: start - spaceBefore(file.text, start).length, end, text: '' });
      }
      return encodeText(splice(file.text, edits), file);
    },
  };
});
