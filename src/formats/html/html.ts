import type { Format } from '../format.ts';
import { decodeOptions, readText } from '../kit/decode.ts';
import { checkSize } from '../kit/input.ts';
import { MAX_MARKUP_BYTES, Skeleton } from '../kit/markup/skeleton.ts';
import { Declarations, declaredHtmlEncoding } from './declarations.ts';
import { Flow } from './flow.ts';
import { maskTemplates } from './templates.ts';
import { htmlWriter, readCharacters } from './text.ts';
import { tokenizeHtml } from './tokenize.ts';

export const htmlFormat: Format = {
  async read(input, context) {
    checkSize(input, MAX_MARKUP_BYTES);
    const decoded = await readText(input, { ...decodeOptions(context), declared: declaredHtmlEncoding });
    const skeleton = new Skeleton(input.name, decoded);
    const declarations = new Declarations(skeleton, context.source);
    const flow = new Flow(skeleton, htmlWriter(decoded.text), { isForeign: (tag) => declarations.isForeign(tag) });
    const masked = maskTemplates(decoded.text);
    tokenizeHtml(masked, 0, {
      tag(tag) {
        const translated = flow.addTag(tag);
        declarations.see(tag, translated);
        if (tag.kind === 'start' && !translated && (tag.name === 'html' || tag.name === 'body')) {
          const place = `line ${skeleton.lineAt(tag.start)}`;
          context.warn(`its <${tag.name}> is marked as not to be translated. Remove the mark to translate it.`, place, {
            code: 'left-untranslated',
          });
        }
      },
      text(span) {
        if (flow.inProse) for (const piece of readCharacters(masked, span)) flow.add(piece);
        else flow.add({ kind: 'word', ...span });
      },
      other: (span) => flow.add({ kind: 'mark', ...span }),
    });
    flow.flush();
    declarations.finish();
    return skeleton.document();
  },
};
