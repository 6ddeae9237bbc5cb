import { ContentBuilder, render } from '../../core/content-builder.ts';
import { hasWords, sameContent } from '../../core/segment.ts';
import type { ReadContext } from '../format.ts';
import { onOneLine } from '../kit/markup/passage.ts';
import { type Boundary, type Piece, type Span, scan, shifted } from '../kit/markup/pieces.ts';
import { escaping, type Skeleton } from '../kit/markup/skeleton.ts';
import { checkYamlSize, withNewlines, yamlFault } from '../kit/yaml-quirks.ts';

// A rule above a heading also begins with ---, so YAML must begin with a key.
const YAML_MATTER =
  /^(---[ \t]*(?:\r\n?|\n))((?=(?:[ \t]*(?:#.*)?(?:\r?\n|\r(?!\n)))*[ \t]*["']?[^\s#:*>-][^\r\n:]{0,80}:(?=\s))[\s\S]*?)^(?:---|\.\.\.)[ \t]*$/my;
const TOML_MATTER = /^(\+\+\+[ \t]*(?:\r\n?|\n))([\s\S]*?)^\+\+\+[ \t]*$/my;
/** Hugo's third kind, which the YAML parser reads too. */
const JSON_MATTER = /^()(\{\s*"[\w-]+"\s*:[\s\S]*?^\})[ \t]*$/my;

const PROSE_KEY =
  /^(?:\w*(?:title|description|label)|abstract|alt|caption|details|excerpt|heading|intro|keywords|lead|(?:link)?text|summary|tagline)$/;
const CODE_OR_TARGET = /`[^`\n]+`|(?<=\])\([^\s()]+\)/;

function isProse(path: readonly string[]): boolean {
  const key = path.at(-1)?.toLowerCase().replaceAll('-', '_') ?? '';
  return path[0] !== 'head' && (PROSE_KEY.test(key) || path.join('.') === 'banner.content');
}

interface FrontMatter {
  /** Where the page's body begins. */
  readonly end: number;
  /** Adds the fields that readers see. */
  read(skeleton: Skeleton, context: ReadContext): Promise<void> | void;
}

export function findFrontMatter(source: string): FrontMatter | undefined {
  for (const [pattern, read] of [
    [YAML_MATTER, readYaml],
    [TOML_MATTER, readToml],
    [JSON_MATTER, readYaml],
  ] as const) {
    pattern.lastIndex = 0;
    const [whole, opener = '', fields = ''] = pattern.exec(source) ?? [];
    if (whole === undefined) continue;
    const span = { start: opener.length, end: opener.length + fields.length };
    return { end: whole.length, read: (skeleton, context) => read(skeleton, span, context) };
  }
  return undefined;
}

async function readYaml(skeleton: Skeleton, span: Span, context: ReadContext): Promise<void> {
  const { isPair, isScalar, parseDocument, visit } = await import('yaml');
  checkYamlSize(skeleton.source.slice(0, span.end), skeleton.file);
  const text = withNewlines(skeleton.slice(span));
  const document = parseDocument(text, { uniqueKeys: false, prettyErrors: false });
  const [error] = document.errors;
  if (error) {
    const place = `line ${skeleton.lineAt(span.start + error.pos[0])}`;
    context.warn(
      `the front matter is not valid YAML at ${place} (${yamlFault(error, text)}), so it stays untranslated.`,
      place,
      { code: 'syntax-error' },
    );
    return;
  }
  const staysPlain = (text: string): boolean => {
    const { contents, errors } = parseDocument(`[${text}]`, { version: '1.1' });
    return errors.length === 0 && JSON.stringify(contents) === JSON.stringify([text]);
  };
  visit(document, {
    Scalar(role, { value, type, range }, ancestors) {
      const path = ancestors.filter(isPair).map(({ key }) => (isScalar(key) ? String(key.value) : ''));
      if (role === 'key' || typeof value !== 'string' || !range || !isProse(path)) return;
      const place = shifted({ start: range[0], end: range[1] }, span.start);
      if (type?.startsWith('BLOCK')) return addBlock(skeleton, place, path.join('.'));
      const inFlow = ancestors.some((ancestor) => 'flow' in ancestor && ancestor.flow);
      addValue(skeleton, place, path.join('.'), value, (text) => {
        if (type === 'PLAIN' && staysPlain(inFlow ? text : text.replace(/(?<=.)[,[\]{}]/g, 'x'))) return text;
        return type === 'QUOTE_SINGLE' && !/\p{Cc}/u.test(text)
          ? `'${text.replaceAll("'", "''")}'`
          : JSON.stringify(text);
      });
    },
  });
}

const TOML_FIELD =
  /^[ \t]*(?:\[+([^\]\r\n]*)\]+|([\w.-]+)[ \t]*=[ \t]*("""[\s\S]*?"""|'''[\s\S]*?'''|"(?:\\.|[^"\\\r\n])*"|'[^'\r\n]*'))/gm;

function readToml(skeleton: Skeleton, span: Span): void {
  let table: string[] = [];
  for (const { index, 0: whole, 1: header, 2: key = '', 3: written = '' } of skeleton
    .slice(span)
    .matchAll(TOML_FIELD)) {
    if (header !== undefined) table = header.trim().split('.');
    const path = [...table, ...key.split('.')];
    const value = written && isProse(path) && tomlString(written);
    if (!value) continue;
    const end = span.start + index + whole.length;
    addValue(skeleton, { start: end - written.length, end }, path.join('.'), value, (text) =>
      written.startsWith("'") && !/['\p{Cc}]/u.test(text) ? `'${text}'` : JSON.stringify(text),
    );
  }
}

/** Undefined for the few escapes that JSON lacks. */
function tomlString(written: string): string | undefined {
  const quotes = /^("""|''')/.test(written) ? 3 : 1;
  const inner = written.slice(quotes, -quotes).replace(/^\r?\n/, '');
  if (written.startsWith("'")) return inner;
  const asJson = inner.replace(/\\\r?\n\s*|\\.|["\r\n\t]/g, (found) => {
    if (found.length === 1) return JSON.stringify(found).slice(1, -1);
    return /[\r\n]/.test(found) ? '' : found;
  });
  try {
    return JSON.parse(`"${asJson}"`);
  } catch {
    return undefined;
  }
}

function addValue(skeleton: Skeleton, span: Span, label: string, value: string, quote: (text: string) => string): void {
  const builder = new ContentBuilder();
  for (const [index, part] of value.split(new RegExp(`(${CODE_OR_TARGET.source})`)).entries()) {
    if (index % 2 === 0) builder.text(part);
    else builder.atom('word', part);
  }
  const source = builder.build();
  if (!hasWords(source.content)) return;
  const segment = skeleton.addSegment(span, source.content, label);
  if (label === 'title') Object.assign(segment, { headingLevel: 0 });
  skeleton.addRewrite({
    ...span,
    text(translation) {
      const answer = translation.of(segment);
      return answer && !sameContent(answer, source.content) ? quote(render(answer, source)) : undefined;
    },
  });
}

const IN_BLOCK = new RegExp(
  `${CODE_OR_TARGET.source}|(?<wrap>(?<=[^\\s.:!?])[ \\t]*\\r?\\n[ \\t]+(?=[\\p{L}\`]))|(?<end>[\\r\\n]\\s*)`,
  'gu',
);

/** A block scalar has no escapes: any text is safe on its indented lines. */
function addBlock(skeleton: Skeleton, span: Span, label: string): void {
  const start = span.start + Math.max(0, skeleton.slice(span).search(/[\r\n]/));
  const pieces = scan(skeleton.source, { start, end: span.end }, IN_BLOCK, ({ groups }, found): Piece | Boundary => {
    return { kind: groups?.wrap ? 'wrap' : groups?.end ? 'boundary' : 'word', ...found };
  });
  const write = escaping(() => onOneLine);
  skeleton.addProse(pieces, (...args) => write(...args).trim(), label);
}
