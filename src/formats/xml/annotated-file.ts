import { runInNewContext } from 'node:vm';
import { InputError } from '../../core/errors.ts';
import type { Input, ReadContext } from '../format.ts';
import { type DecodedText, decodeOptions, readText } from '../kit/decode.ts';
import { checkSize, fileInput } from '../kit/input.ts';
import { MAX_MARKUP_BYTES } from '../kit/markup/skeleton.ts';
import { declaredXmlEncoding, parseXml } from '../kit/xml.ts';
import { Annotations } from './its/annotations.ts';
import { DomDocument } from './its/dom.ts';
import { parseRules, type Rule, rulesIn } from './its/rules.ts';

/** An XML file, and what the rules say of each of its nodes. */
export interface AnnotatedFile extends DecodedText {
  readonly document: DomDocument;
  readonly annotations: Annotations;
  /** Whether the user or the file itself gave global rules. */
  readonly hasOwnRules: boolean;
}

export interface RuleSets {
  /** The rules of the file's vocabulary. Those of the user override them, and those inside the file override both. */
  readonly rules?: readonly Rule[];
  /** Applied only where neither the user nor the file gives rules. */
  readonly defaultRules?: readonly Rule[];
}

const MAX_RULE_SECONDS = 60;
const ENTITY = /&(?!(?:amp|lt|gt|quot|apos);)([\p{L}_:][\p{L}\d_.:-]*);/gu;

/** No DTD is loaded and no entity expanded: a reference reads as itself, unless `entityText` says otherwise. */
export async function readAnnotated(
  input: Input,
  context: ReadContext,
  { rules = [], defaultRules = [] }: RuleSets,
  entityText = (reference: string): string => reference,
): Promise<AnnotatedFile> {
  checkSize(input, MAX_MARKUP_BYTES);
  const decoded = await readText(input, { ...decodeOptions(context), declared: declaredXmlEncoding });
  const { text } = decoded;
  if (!text.trim()) {
    throw new InputError({ file: input.name }, 'it is empty. Check that it was saved or copied whole.', {
      code: 'damaged-file',
    });
  }
  const entities = Object.fromEntries(Array.from(text.matchAll(ENTITY), ([whole, name]) => [name, entityText(whole)]));
  const document = new DomDocument(parseXml(text, input.name, { entities }), input.name);
  const own = [...(await usersRules(context)), ...rulesIn({ file: input.name, text, document }, context.warn)];
  const annotations =
    own.length > 0
      ? inTime(() => new Annotations(document, [...rules, ...own]), input.name)
      : new Annotations(document, [...rules, ...defaultRules]);
  return { ...decoded, document, annotations, hasOwnRules: own.length > 0 };
}

/** A selector with nested searches can take hours, and nothing else can interrupt it. */
function inTime(annotate: () => Annotations, file: string): Annotations {
  try {
    return runInNewContext('annotate()', { annotate }, { timeout: MAX_RULE_SECONDS * 1000 });
  } catch (cause) {
    if (Object(cause).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw cause;
    const reason = `its ITS rules take more than ${MAX_RULE_SECONDS} seconds. Give them selectors with no "//" inside a predicate.`;
    throw new InputError({ file }, reason, { code: 'invalid-rules', cause });
  }
}

async function usersRules({ options, warn }: ReadContext): Promise<Rule[]> {
  const read = async (path: string): Promise<Rule[]> => {
    const { text } = await readText(await fileInput(path), { declared: declaredXmlEncoding });
    return parseRules(text, path, warn);
  };
  return (await Promise.all((options.xmlRules ?? []).map(read))).flat();
}
