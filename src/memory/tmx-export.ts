import type { Content } from '../core/segment.ts';
import { escapeXmlAttribute, escapeXmlText } from '../formats/kit/xml.ts';
import { ADOPTED, APPROVED, browse, type MemoryEntry, type MemoryFilter } from '../store/memory.ts';
import type { Store } from '../store/store.ts';

const CHUNK_LENGTH = 2 ** 16;
const NOT_IN_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

/** Translators' tools know a machine's work by this prefix to its author. */
export const MACHINE_PREFIX = 'MT!';
export const PROPERTY_PREFIX = 'x-wordferry-';

/** What TMX has no place for, and an import needs to restore an entry. Other tools ignore it. */
export interface TmxProperties {
  readonly project?: string;
  /** `ADOPTED`, for a person's translation that was found in a project's files. */
  readonly origin?: string;
  readonly variant?: string;
  readonly warning?: string;
  readonly reviewer?: string;
  readonly key?: string;
  /** The source and the target as JSON, if they hold a character that XML cannot. */
  readonly content?: string;
}

const HEAD = `<?xml version="1.0" encoding="UTF-8"?>
<tmx version="1.4">
  <header creationtool="Wordferry" creationtoolversion="1" segtype="paragraph" o-tmf="Wordferry" adminlang="en" srclang="*all*" datatype="unknown"/>
  <body>
`;

/** TMX 1.4, a chunk at a time. People's translations come last, since the last of two wins an import. */
export async function* exportTmx(store: Store, filter: MemoryFilter): AsyncGenerator<string> {
  let text = HEAD;
  for (const approved of [false, true]) {
    for await (const entry of browse(store, { ...filter, approved })) {
      text += unitOf(entry);
      if (text.length < CHUNK_LENGTH) continue;
      yield text;
      text = '';
    }
  }
  yield `${text}  </body>\n</tmx>\n`;
}

function unitOf(entry: MemoryEntry): string {
  const source = entry.sourceLanguage ?? 'und';
  const date = new Date(entry.createdAt).toISOString().replace(/[-:]|\.\d+/g, '');
  const author =
    entry.variant === APPROVED ? '' : ` creationid="${MACHINE_PREFIX}${escapeXmlAttribute(entry.provider)}"`;
  return `    <tu srclang="${source}" creationdate="${date}"${author}>${propertiesOf(entry)}
      <tuv xml:lang="${source}"><seg>${markupOf(entry.source)}</seg></tuv>
      <tuv xml:lang="${entry.targetLanguage}"><seg>${markupOf(entry.target)}</seg></tuv>
    </tu>
`;
}

function propertiesOf({
  project,
  provider,
  variant,
  warning,
  reviewer,
  labelKey,
  source,
  target,
}: MemoryEntry): string {
  const isWritable = (content: Content): boolean =>
    content.every((inline) => typeof inline !== 'string' || !NOT_IN_XML.test(inline));
  const content = isWritable(source) && isWritable(target) ? undefined : asciiJson([source, target]);
  const origin = provider === ADOPTED ? provider : undefined;
  const properties: TmxProperties = { project, origin, variant, warning, reviewer, key: labelKey, content };
  return Object.entries(properties)
    .map(([name, value]) =>
      value ? `\n      <prop type="${PROPERTY_PREFIX}${name}">${escapeXmlText(value)}</prop>` : '',
    )
    .join('');
}

function asciiJson(value: unknown): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(/[^ -~]/g, escaped);
}

function markupOf(content: Content): string {
  return content
    .map((inline) => {
      if (typeof inline === 'string') return escapeXmlText(inline);
      const { kind, id } = inline;
      if (kind === 'open') return `<bpt i="${id}" x="${id}"/>`;
      if (kind === 'close') return `<ept i="${id}"/>`;
      return `<ph x="${id}"${{ word: '', mark: ' type="x-mark"', break: ' type="lb"' }[kind]}/>`;
    })
    .join('');
}
