import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  type Pair,
  parseDocument,
  visit,
} from 'yaml';
import { tryLanguage } from '../../core/language.ts';
import { checkYamlSize, withNewlines, yamlFault } from '../../formats/kit/yaml-quirks.ts';
import { SOURCE, TARGET } from '../entry.ts';
import type { Collector } from './collector.ts';
import { detailOfLabel, languageOfLabel } from './labels.ts';

const SHAPE = 'Write a language, such as "es:", and indented below it lines of "term: translation" or "term: ~".';
/** Sections name only their target languages. A comment can name the source, and yaku still reads the file. */
const SOURCE_COMMENT = /^# *source: *([\w-]+) *$/im;

/** Reads sections of terms by target language, as yaku has them, or a list of concepts by language. */
export function readYaml(text: string, collector: Collector): void {
  checkYamlSize(text, collector.file);
  collector.source = languageOfLabel(SOURCE_COMMENT.exec(text)?.[1] ?? '');
  new YamlReader(withNewlines(text), collector).read();
}

class YamlReader {
  readonly #collector: Collector;
  readonly #lines = new LineCounter();
  readonly #document: Document;
  #aliases: Map<unknown, unknown> | undefined;

  constructor(text: string, collector: Collector) {
    this.#collector = collector;
    // The failsafe schema leaves "1.10" and "yes" as text. Repeated keys are conflicts, reported with their lines.
    this.#document = parseDocument(text, {
      lineCounter: this.#lines,
      schema: 'failsafe',
      uniqueKeys: false,
      prettyErrors: false,
    });
    const [error] = this.#document.errors;
    if (error) {
      const reason = `this is not valid YAML: ${yamlFault(error, text)}. Indent with plain spaces, and quote a term that holds ": " or " #".`;
      collector.refuse(this.#lines.linePos(error.pos[0]).line, reason, { code: 'syntax-error' });
    }
  }

  read(): void {
    const { contents } = this.#document;
    if (isSeq(contents)) for (const concept of contents.items) this.#concept(concept);
    else if (!isMap(contents)) this.#expectNothing(contents);
    else if (contents.items.some((pair) => this.#isSection(pair)))
      for (const pair of contents.items) this.#section(pair);
    else this.#terms(contents, TARGET);
  }

  #isSection({ key, value }: Pair): boolean {
    const isEmpty = isScalar(value) && value.value === '';
    return isMap(this.#resolve(value)) || (isEmpty && languageOfLabel(this.#text(key)) !== undefined);
  }

  #section({ key, value }: Pair): void {
    const label = this.#text(key);
    const language = languageOfLabel(label) ?? tryLanguage(label);
    const terms = this.#resolve(value);
    // A section with an anchor may be there only to be merged into others.
    if (!language && isMap(value) && value.anchor) return;
    if (!language) this.#refuse(key, `"${label}" is not a language. ${SHAPE}`);
    if (isMap(terms)) this.#terms(terms, language);
    else this.#expectNothing(terms);
  }

  /** A section's own terms win over those that it merges in with `<<`. */
  #terms(section: unknown, language: string): void {
    const settled = new Set<string>();
    const layers = new Set([section]);
    for (const layer of layers) {
      if (!isMap(layer)) this.#refuse(layer, `only sections of terms can be merged. ${SHAPE}`);
      const pairs = layer.items
        .map((pair) => ({ term: this.#text(pair.key), pair }))
        .filter(({ term }) => !settled.has(term));
      for (const {
        term,
        pair: { key, value },
      } of pairs) {
        if (term === '<<') {
          for (const merged of isSeq(value) ? value.items : [value]) layers.add(this.#resolve(merged));
          continue;
        }
        settled.add(term);
        const target = isNull(this.#resolve(value)) ? term : this.#text(value);
        const place = this.#placeOf(key);
        const isEntry = this.#collector.add({ terms: { [SOURCE]: term, [language]: target }, place });
        if (!isEntry) this.#collector.warn(place, `"${term}" is ignored, since it has no translation.`);
      }
    }
  }

  #concept(concept: unknown): void {
    if (!isMap(concept)) this.#refuse(concept, `a list of terms does not say how to translate them. ${SHAPE}`);
    const terms: Record<string, string> = {};
    let description = '';
    for (const { key, value } of concept.items) {
      const language = languageOfLabel(this.#text(key));
      if (detailOfLabel(this.#text(key)) === 'description' && isScalar(value)) description ||= this.#text(value);
      const term = isMap(value) ? value.get('term', true) : value;
      if (language && isScalar(term) && !isNull(term)) terms[language] ??= this.#text(term);
    }
    if (Object.keys(terms).length === 0) this.#refuse(concept, `this item has no term in any language. ${SHAPE}`);
    this.#collector.add({ terms, place: this.#placeOf(concept), ...(description && { description }) });
  }

  #text(given: unknown): string {
    const node = this.#resolve(given);
    if (isScalar(node)) return String(node.value ?? '');
    return this.#refuse(given, 'a term and its translation must each be one text. Put quotes around it.');
  }

  #resolve(node: unknown): unknown {
    if (!isAlias(node)) return node;
    this.#aliases ??= aliasesOf(this.#document);
    return (
      this.#aliases.get(node) ??
      this.#refuse(node, `there is no anchor "${node.source}". Quote a term that starts with *.`)
    );
  }

  #expectNothing(node: unknown): void {
    if (!isNull(node)) this.#refuse(node, `there should be terms here. ${SHAPE}`);
  }

  #lineOf(node: unknown): number | undefined {
    return isNode(node) && node.range ? this.#lines.linePos(node.range[0]).line : undefined;
  }

  #placeOf(node: unknown): string {
    return `line ${this.#lineOf(node)}`;
  }

  #refuse(node: unknown, reason: string): never {
    return this.#collector.refuse(this.#lineOf(node), reason);
  }
}

/** In one pass. The library walks the whole document for each alias. */
function aliasesOf(document: Document): Map<unknown, unknown> {
  const anchors = new Map<string, unknown>();
  const aliases = new Map<unknown, unknown>();
  visit(document, {
    Node(_, node) {
      if (isAlias(node)) aliases.set(node, anchors.get(node.source));
      else if (node.anchor) anchors.set(node.anchor, node);
    },
  });
  return aliases;
}

function isNull(node: unknown): boolean {
  if (node === null || node === undefined) return true;
  return isScalar(node) && node.type === 'PLAIN' && /^(?:|~|null|Null|NULL)$/.test(String(node.value ?? ''));
}
