import { cached } from '../../core/collections.ts';
import { type Content, type Segment, signature } from '../../core/segment.ts';
import { type ExtractResult, extract } from '../../engine/extract.ts';
import { phraseOf } from '../../engine/unit.ts';
import { alignPhrases } from '../../formats/kit/phrase/align.ts';
import { inspect } from '../check/inspect.ts';
import type { SourceFile } from '../listing/source-file.ts';
import type { Workspace } from '../workspace.ts';

/** A translation as an output has it now, in the codes of its segment's phrase. */
export interface WrittenTranslation {
  readonly output: string;
  readonly target: Content;
  readonly isByPerson: boolean;
}

export async function extractFile(file: SourceFile, { formats }: Workspace): Promise<ExtractResult> {
  const { input, from, to, formatOptions, outputs } = file;
  // A bilingual file's finished entries are wanted only where their translations can be shown.
  return extract(input, {
    from,
    to,
    format: await file.format.load(),
    formats,
    formatOptions,
    force: outputs.size > 0,
  });
}

/** The current translations in a project's outputs, by their source file, their language and their segment. */
export class WrittenTranslations {
  readonly #byOutput = new Map<string, Map<string, WrittenTranslation>>();

  static async of(workspace: Workspace, files: readonly SourceFile[]): Promise<WrittenTranslations> {
    const all = new WrittenTranslations();
    if (files.some(({ outputs }) => outputs.size === 0)) return all;
    for await (const { input, output, language, texts } of (await inspect(workspace, true)).targets) {
      const written = cached(all.#byOutput, `${language} ${input}`, () => new Map());
      for (const text of texts.filter(({ state }) => state === 'current')) {
        for (const { segment, translation } of text.segments()) {
          const pair = translation && alignPhrases(segment.content, translation, segment.syntaxes);
          if (typeof pair !== 'object') continue;
          const isByPerson = text.author === 'person' && !text.messages().some(({ isFuzzy }) => isFuzzy);
          written.set(nameOf(segment), { output, target: pair.target, isByPerson });
        }
      }
    }
    return all;
  }

  find(file: string, language: string, segment: Segment): WrittenTranslation | undefined {
    return this.#byOutput.get(`${language} ${file}`)?.get(nameOf(segment));
  }
}

function nameOf(segment: Segment): string {
  return `${segment.id} ${signature(phraseOf(segment)?.content ?? [])}`;
}
