import { sameLanguage } from '../../../core/language.ts';
import { encodeText } from '../../kit/decode.ts';
import { bytesInput } from '../../kit/input.ts';
import { splice } from '../../kit/splice.ts';
import { parseXml, textContent, type XmlElement } from '../../kit/xml.ts';
import { type Catalogue, type Entry, earlierOutput, keyedFormat } from '../catalogue.ts';
import { serves, warnOfUndeclaredLanguage } from '../languages.ts';
import { lineFinder } from '../layout.ts';
import { type Dialect, inferDialect } from '../messages/dialect.ts';
import { parseMessage } from '../messages/message.ts';
import { samplesFor } from '../messages/plurals.ts';
import { declareUtf8, xmlContent } from '../xml-edits.ts';
import { withAngularSpans, xcodePluralForm } from './conventions.ts';
import { inlineMessage } from './inline.ts';
import { reviseXliff } from './revise.ts';
import { readXliff, type Target, targetOf, type Unit, type XliffFile } from './units.ts';
import { declareTarget, foreignEdits, targetEdits } from './write.ts';

const isIn = ({ language }: Unit, target: string): boolean => !language || serves(language, target);

export const xliff = keyedFormat(async (input, context): Promise<Catalogue<Target>> => {
  const file = await readXliff(input, context);
  const { text } = file;
  // In a locked unit, a marker can open a stretch to translation again.
  const isOpen = ({ translatable, source }: Unit): boolean =>
    translatable || /translate\s*=\s*.yes/.test(text.slice(source.innerStart, source.innerEnd));
  const dialect = inferDialect(
    file.units.map(({ source }) => textContent(source)),
    {},
    context.options,
  );
  const entries = new Map(file.units.filter(isOpen).map((unit) => [unit, entryOf(unit, file, dialect)]));
  const owned = new Map(Array.from(entries, ([unit, entry]) => [entry, { unit, target: targetOf(unit, text) }]));
  if (!context.force && [...owned.values()].some(({ unit, target }) => target && !unit.language)) {
    warnOfUndeclaredLanguage(context, file.version === 1 ? 'target-language' : 'trgLang');
  }

  return {
    entries: [...entries.values()],
    language: file.sourceLanguage,
    own(entry, language) {
      const own = owned.get(entry);
      return own && isIn(own.unit, language) ? own.target : undefined;
    },
    textOf: ({ parts }) => JSON.stringify(parts),
    async readOutput(output, language) {
      const earlier = await readXliff(output, { ...context, source: language, options: {} });
      const sources = new Map(file.units.map(({ key, source }) => [key, textContent(source)]));
      const locked = new Set(file.units.filter((unit) => !entries.has(unit)).map(({ key }) => key));
      const targets = earlier.units
        .filter((unit) => isIn(unit, language) && !locked.has(unit.key))
        // An output tells what each target was made from, even with no lock file.
        .map(
          (unit) =>
            [
              unit.key,
              sources.get(unit.key) === textContent(unit.source) ? targetOf(unit, earlier.text) : undefined,
            ] as const,
        );
      const units = new Map(earlier.units.filter((unit) => isIn(unit, language)).map((unit) => [unit.key, unit]));
      const lineAt = lineFinder(earlier.text);
      const read = (bytes: Uint8Array): Promise<XliffFile> =>
        readXliff(bytesInput(output.name, bytes), { ...context, options: {} });
      const isRevisable = units.size === earlier.units.length && earlier.encoding === 'utf-8';
      return {
        ...earlierOutput(new Map(targets)),
        under: (key) => (units.has(key) ? targetOf(units.get(key) as Unit, earlier.text) : undefined),
        lineOf: (key) =>
          units.has(key) ? lineAt((units.get(key)?.target ?? units.get(key)?.holder)?.start ?? 0) : undefined,
        revise: async (fresh, ownKeys) =>
          isRevisable ? encodeText(reviseXliff(earlier, await read(fresh), ownKeys), earlier) : fresh,
      };
    },
    messagesOf(entry, { parts }) {
      const sources = entry.source.split('\0');
      // A target that does not follow its source's segments answers them all.
      return (parts.length === sources.length ? sources : [sources.join(' ')]).flatMap((source, at) => {
        const part = parts[at];
        return part === undefined ? [] : [{ sources: [source], targets: [messageIn(part)], dialect }];
      });
    },
    write(values, language) {
      const edits = file.units.flatMap((unit) => {
        const entry = entries.get(unit);
        const value = entry && values.get(entry);
        const cleared = isIn(unit, language) ? [] : foreignEdits(file, unit, entry !== undefined);
        if (!entry || (value && value === owned.get(entry)?.target)) return cleared;
        return [...cleared, ...targetEdits(file, unit, value, language)];
      });
      return encodeText(splice(text, edits.concat(declareUtf8(text), declareTarget(file, language))), file);
    },
  };
});

/** A target's content as a message. An entity that its file declares is read as text. */
function messageIn(content: string): string {
  const xml = `<target>${content.replace(/&(?!#|(?:lt|gt|amp|quot|apos);)/g, '&amp;')}</target>`;
  return inlineMessage(xml, parseXml(xml, 'target'), true);
}

function entryOf(unit: Unit, { text, sourceLanguage }: XliffFile, dialect: Dialect): Entry<Target> {
  const { key, name, note, maxLength, source, target, language, translatable } = unit;
  // A catalogue "translated" into its own source language has keys for sources, and its text in the targets.
  const isKeyed = language && sourceLanguage && sameLanguage(language, sourceLanguage) && unit.segments[0] === source;
  const segments = isKeyed && target && textContent(target).trim() ? [target] : unit.segments;
  const texts = segments.map((segment) => inlineMessage(text, segment, translatable));
  const form = xcodePluralForm(unit.holder.attributes.id ?? '');
  const options = { dialect, plural: form !== undefined };
  const messages = texts.map((message) =>
    parseMessage(withAngularSpans(message), { id: key, key: name, note, maxLength }, options),
  );
  const isLocked = (at: number): boolean => unit.locked.includes(unit.segments[at] as XmlElement);
  return {
    key,
    source: texts.join('\0'),
    translate(translation, kept) {
      if (kept?.parts.every((part, at) => part !== undefined || isLocked(at))) return kept;
      const samples = form && samplesFor(form, translation);
      const parts = segments.map((segment, at) => {
        // Not even a forced translation replaces a locked segment.
        if (isLocked(at)) return isIn(unit, translation.target) ? targetOf(unit, text)?.parts[at] : undefined;
        return kept?.parts[at] ?? xmlContent(messages[at]?.translate(translation, samples) ?? '', segment);
      });
      return { parts };
    },
  };
}
