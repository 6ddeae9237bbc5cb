import { InputError } from '../../../core/errors.ts';
import { isJsonObject } from '../../../core/json.ts';
import { tryLanguage } from '../../../core/language.ts';
import type { Input, ReadContext } from '../../format.ts';
import { type DecodedText, decodeOptions, encodeText, readText } from '../../kit/decode.ts';
import { type Edit, splice } from '../../kit/splice.ts';
import { type Catalogue, type Entry, earlierOutput, keyedFormat, type Values } from '../catalogue.ts';
import { parseJson } from '../json/syntax.ts';
import { lineEndOf, lineFinder, siblingSpace } from '../layout.ts';
import { child, isScalar, type Mapping, type Node, stringAt } from '../tree/tree.ts';
import { isTranslated, type Localization, localizer, stringUnit, textsIn, wordsOf } from './localization.ts';

interface StringCatalog extends DecodedText {
  readonly sourceLanguage: string;
  /** Those that are for translation. */
  readonly strings: ReadonlyMap<string, Mapping>;
}

async function readCatalog(input: Input, context: ReadContext): Promise<StringCatalog> {
  const decoded = await readText(input, decodeOptions(context));
  const root = parseJson(decoded.text, input.name);
  const [sourceLanguage, all] = [stringAt(root, 'sourceLanguage'), child(root, 'strings')];
  if (!sourceLanguage || all?.kind !== 'mapping') {
    const reason = 'a string catalogue needs "sourceLanguage" and "strings".';
    throw new InputError({ file: input.name }, reason, {
      code: 'wrong-format',
      hint: {
        option: 'format',
        text: 'For other JSON, set {option} to json.',
        otherwise: 'Give other JSON the extension .json.',
      },
    });
  }
  const strings = new Map<string, Mapping>();
  for (const { key, value } of all.members) {
    const wanted = child(value, 'shouldTranslate');
    if (key && value.kind === 'mapping' && (!wanted || plain(wanted) !== false)) strings.set(key, value);
  }
  return { ...decoded, sourceLanguage, strings };
}

function plain(node: Node): unknown {
  if (isScalar(node)) return node.kind === 'string' ? node.text : JSON.parse(node.text);
  if (node.kind === 'list') return node.items.map(plain);
  return Object.fromEntries(node.members.map(({ key, value }) => [key, plain(value)]));
}

function localizationIn(entry: Mapping | undefined, language: string): unknown {
  const node = child(child(entry, 'localizations'), language);
  return node && plain(node);
}

function translationIn(entry: Mapping | undefined, language: string): Localization | undefined {
  const localization = localizationIn(entry, language);
  return isTranslated(localization) ? localization : undefined;
}

export const xcstrings = keyedFormat(async (input, context): Promise<Catalogue<Localization>> => {
  const file = await readCatalog(input, context);
  const sourceOf = (key: string): Localization => {
    const written = localizationIn(file.strings.get(key), file.sourceLanguage);
    return isJsonObject(written) ? written : stringUnit(key);
  };
  const entries = Array.from(file.strings, ([key, node]): Entry<Localization> => {
    const source = sourceOf(key);
    const localize = localizer(source, { id: key, note: stringAt(node, 'comment') });
    return {
      key,
      source: JSON.stringify([wordsOf(source)]),
      translate: (translation, kept) => kept ?? localize(translation),
    };
  });
  const earlier: StringCatalog[] = [];

  function writeTogether(
    languages: ReadonlyMap<string, Values<Localization>>,
    carried: readonly StringCatalog[],
  ): Uint8Array {
    const edits = entries.flatMap((entry) => {
      const node = file.strings.get(entry.key) as Mapping;
      const own = localizationsIn(node);
      const others = carried.flatMap(({ strings }) => Object.entries(localizationsIn(strings.get(entry.key))));
      const added = new Map(others.filter(([language]) => !Object.hasOwn(own, language) && !languages.has(language)));
      for (const [language, values] of languages) {
        const value = values.get(entry);
        if (value && JSON.stringify(value) !== JSON.stringify(own[language])) added.set(language, value);
      }
      if (added.size === 0) return [];
      const present = child(node, 'localizations');
      if (present?.kind === 'mapping') return setMembers(file.text, present, added);
      return setMembers(file.text, node, new Map([['localizations', Object.fromEntries(sorted(added))]]));
    });
    return encodeText(splice(file.text, edits), file);
  }

  return {
    entries,
    language: tryLanguage(file.sourceLanguage),
    own: ({ key }, language) => translationIn(file.strings.get(key), language),
    textOf: wordsOf,
    async readOutput(output, language) {
      const catalog = await readCatalog(output, { ...context, options: {} });
      earlier[0] = catalog;
      const lineAt = lineFinder(catalog.text);
      return {
        ...earlierOutput(new Map(Array.from(catalog.strings, ([key, node]) => [key, translationIn(node, language)]))),
        lineOf(key) {
          const node = child(child(catalog.strings.get(key), 'localizations'), language) ?? catalog.strings.get(key);
          return node && lineAt(node.start);
        },
      };
    },
    messagesOf: ({ key }, value) => [{ sources: textsIn(sourceOf(key)), targets: textsIn(value) }],
    write: (values, language) => writeTogether(new Map([[language, values]]), []),
    // The one output also keeps the languages that this job is not about.
    writeTogether: (languages) => writeTogether(languages, earlier),
  };
});

function localizationsIn(entry: Mapping | undefined): Localization {
  const node = child(entry, 'localizations');
  return node?.kind === 'mapping' ? (plain(node) as Localization) : {};
}

function sorted(members: ReadonlyMap<string, unknown>): [string, unknown][] {
  return [...members].sort(([a], [b]) => (a < b ? -1 : 1));
}

/** Adds or replaces members where Xcode would put them, in its layout, so that its next save changes nothing. */
function setMembers(text: string, mapping: Mapping, members: ReadonlyMap<string, unknown>): Edit[] {
  const lineEnd = lineEndOf(text);
  const [first, last] = [mapping.members[0], mapping.members.at(-1)];
  const closing = siblingSpace(text, mapping.end - 1);
  const space = first ? siblingSpace(text, first.start) : `${closing || lineEnd}  `;
  const spell = (value: unknown): string =>
    JSON.stringify(value, undefined, 2)
      .replace(/^( *"(?:[^"\\]|\\.)*"):/gm, '$1 :')
      .replaceAll('\n', space);
  const spellMember = ([key, value]: [string, unknown]): string => `${JSON.stringify(key)} : ${spell(value)}`;

  if (!last) {
    const body = sorted(members).map((member) => space + spellMember(member));
    return [{ start: mapping.start, end: mapping.end, text: `{${body.join(',')}${closing || lineEnd}}` }];
  }
  return sorted(members).map((member): Edit => {
    const [key, value] = member;
    const same = child(mapping, key);
    if (same) return { start: same.start, end: same.end, text: spell(value) };
    const next = mapping.members.find((other) => other.key > key);
    if (next) return { start: next.start, end: next.start, text: `${spellMember(member)},${space}` };
    return { start: last.value.end, end: last.value.end, text: `,${space}${spellMember(member)}` };
  });
}
