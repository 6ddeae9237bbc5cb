import { InputError, placeAt } from '../../../core/errors.ts';
import { isKnownLanguage, sameLanguage, tryLanguage } from '../../../core/language.ts';
import type { FileSample, Input, ReadContext } from '../../format.ts';
import { type DecodedText, type DecodeOptions, decodeOptions, readText } from '../../kit/decode.ts';
import { checkSize } from '../../kit/input.ts';
import type { Span } from '../../kit/markup/pieces.ts';
import type { Edit } from '../../kit/splice.ts';
import type { KeyedFormat } from '../catalogue.ts';
import { type Resource, resourceFormat } from '../resource.ts';
import { type Outline, treeOutline } from '../revise/outline.ts';
import { spelledLike } from '../tree/conventions.ts';
import { treeResource } from '../tree/resource.ts';
import { type Node, type Scalar, type Syntax, tooDeep } from '../tree/tree.ts';
import { holdsMessages, isTooling, type Nature, pathSigns } from './purpose.ts';

/** A file in a general-purpose language, as a tree of its literal values. */
export interface ValueTree {
  readonly root: Node;
  readonly syntax: Syntax;
  /** Default: `data`. */
  readonly nature?: Nature;
  /** Where code that is left as it is has words in it. */
  readonly wordedCode?: readonly number[];
  /** Each place that spells a key of the root, in a language that repeats it. */
  readonly rootKeys?: readonly Span[];
  /** Its members in the order of the file, where that is not the order of the tree. */
  readonly outline?: Outline;
}

/** A locale format in a language that programs and their settings are written in too. */
export interface GeneralFormat extends KeyedFormat {
  holdsMessages(sample: FileSample): Promise<boolean>;
}

/** The parsers hold a syntax tree of about a hundred times the file's size. */
const MAX_BYTES = 5 * 2 ** 20;
const LANGUAGE_KEY = /^(?:locale|lang|language|code|name|localeCode|languageCode)$/i;

export function generalFormat(parse: (text: string, file: string) => ValueTree): GeneralFormat {
  async function readTree(input: Input, options: DecodeOptions): Promise<[DecodedText, ValueTree]> {
    checkSize(input, MAX_BYTES);
    const decoded = await readText(input, options);
    try {
      return [decoded, parse(decoded.text, input.name)];
    } catch (error) {
      // The parsers recurse, so the stack ends before a limit of ours could be checked.
      throw error instanceof RangeError ? tooDeep(input.name, decoded.text, 0) : error;
    }
  }

  return {
    ...resourceFormat(async (input, context) =>
      resourceOf(input.name, ...(await readTree(input, decodeOptions(context))), context),
    ),
    async holdsMessages({ input }) {
      if (isTooling(input.name)) return false;
      const signs = pathSigns(input.name);
      try {
        const [, { root, nature = 'data' }] = await readTree(input, {});
        return holdsMessages(root, nature, signs);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        // A damaged locale file is taken, so that its fault is reported.
        return signs > 0 && error.code !== 'wrong-format';
      }
    },
  };
}

function resourceOf(name: string, decoded: DecodedText, tree: ValueTree, context: ReadContext): Resource {
  const { syntax, rootKeys, wordedCode = [] } = tree;
  warnOfCode(name, decoded.text, wordedCode, context);
  if (tree.nature === 'logic' && !holdsMessages(tree.root, tree.nature, pathSigns(name))) {
    const message = 'it looks like part of a program, and all the strings in its top-level values are translated.';
    const hint = {
      option: 'includeKeys',
      text: 'Check them, or pick the messages with {option}.',
      otherwise: 'Check them.',
    };
    context.warn(message, undefined, { code: 'wrong-format', hint });
  }
  const [root, tags] = withoutLanguageTags(tree.root, context.source ?? 'en');
  const resource = treeResource({ name, decoded, roots: [root], syntax }, context.source);
  const rootEdits = (target: string): Edit[] =>
    resource.language && rootKeys
      ? rootKeys.map(({ start, end }) => ({ start, end, text: spelledLike(target, decoded.text.slice(start, end)) }))
      : (resource.declare?.(target) ?? []);
  return {
    ...resource,
    outline: () => tree.outline ?? treeOutline(tree.root, decoded.text),
    declare: (target) => [
      ...rootEdits(target),
      ...tags.map((tag) => syntax.string(spelledLike(target, tag.text), tag)),
    ],
  };
}

/** A value such as `locale: 'en'` is a declaration of the file's language, and no message. */
function withoutLanguageTags(root: Node, source: string): [Node, Scalar[]] {
  if (root.kind !== 'mapping') return [root, []];
  const tags: Scalar[] = [];
  const members = root.members.filter(({ key, value }) => {
    if (value.kind !== 'string' || !LANGUAGE_KEY.test(key) || !isKnownLanguage(value.text)) return true;
    return !sameLanguage(tryLanguage(value.text) ?? '', source) || !tags.push(value);
  });
  return [{ ...root, members }, tags];
}

function warnOfCode(file: string, text: string, offsets: readonly number[], context: ReadContext): void {
  const [first] = offsets;
  if (first === undefined) return;
  const others = offsets.length > 1 ? ` and in ${offsets.length - 1} more places` : '';
  context.warn(
    `the words inside the code here${others} are not translated. Make each of them a plain string of its own.`,
    `line ${placeAt(file, text, first).line}`,
    { code: 'left-untranslated' },
  );
}

export function syntaxError(language: string, file: string, text: string, offset: number, cause: string): InputError {
  return new InputError(placeAt(file, text, offset), `it is not valid ${language}: ${cause}. Mend it there.`, {
    code: 'syntax-error',
  });
}
