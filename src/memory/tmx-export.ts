import type { Content } from '../core/segment.ts';
import { escapeXmlAttribute, escapeXmlText } from '../formats/kit/xml.ts';
import { APPROVED, browse, type MemoryEntry, type MemoryFilter } from '../store/memory.ts';
import type { Store } from '../store/store.ts';

const CHUNK_LENGTH = 2 ** 16;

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
  // Translators' tools know a machine's work by this prefix.
  const author = entry.variant === APPROVED ? '' : ` creationid="MT!${escapeXmlAttribute(entry.provider)}"`;
  return `    <tu srclang="${source}" creationdate="${date}"${author}>
      <tuv xml:lang="${source}"><seg>${markupOf(entry.source)}</seg></tuv>
      <tuv xml:lang="${entry.targetLanguage}"><seg>${markupOf(entry.target)}</seg></tuv>
    </tu>
`;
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
