import type { Format } from '../format.ts';
import { decodeOptions, readText } from '../kit/decode.ts';
import { checkSize } from '../kit/input.ts';
import { type Span, shifted } from '../kit/markup/pieces.ts';
import { MAX_MARKUP_BYTES, Skeleton } from '../kit/markup/skeleton.ts';
import { Declarations, declaredHtmlEncoding } from './declarations.ts';
import { Flow, type FlowRules } from './flow.ts';
import type { Tag } from './tag.ts';
import { maskTemplates } from './templates.ts';
import { htmlWriter, readCharacters } from './text.ts';
import { tokenizeHtml } from './tokenize.ts';

export const htmlFormat: Format = {
  async read(input, context) {
    checkSize(input, MAX_MARKUP_BYTES);
    const decoded = await readText(input, { ...decodeOptions(context), declared: declaredHtmlEncoding });
    const skeleton = new Skeleton(input.name, decoded);
    const declarations = new Declarations(skeleton, context.source);
    const masked = maskTemplates(decoded.text);
    const rules = { masked, isForeign: (tag: Tag) => declarations.isForeign(tag) };
    readMarkup(skeleton, { start: 0, end: masked.length }, rules, (tag, translated) => {
      declarations.see(tag, translated);
      if (tag.kind === 'start' && !translated && (tag.name === 'html' || tag.name === 'body')) {
        const place = `line ${skeleton.lineAt(tag.start)}`;
        context.warn(`its <${tag.name}> is marked as not to be translated. Remove the mark to translate it.`, place, {
          code: 'left-untranslated',
        });
      }
    });
    declarations.finish();
    return skeleton.document();
  },
};

/** A comment to every reader but Outlook, which shows the markup inside it. */
const FOR_OUTLOOK = /^<!--\[if [^\]]*\b(?:mso|vml)\b[^\]]*\]>(.*)<!\[endif\]-->$/dis;

function readMarkup(
  skeleton: Skeleton,
  { start, end }: Span,
  rules: FlowRules & { readonly masked: string },
  onTag?: (tag: Tag, translated: boolean) => void,
): void {
  const { masked } = rules;
  const flow = new Flow(skeleton, htmlWriter(skeleton.source), rules);
  tokenizeHtml(masked.slice(start, end), start, {
    tag(tag) {
      const translated = flow.addTag(tag);
      onTag?.(tag, translated);
    },
    text(span) {
      if (flow.inProse) for (const piece of readCharacters(masked, span)) flow.add(piece);
      else flow.add({ kind: 'word', ...span });
    },
    other(span) {
      // A comment cannot hold another, so only the page's own are looked into.
      const inner = onTag && flow.inProse && FOR_OUTLOOK.exec(masked.slice(span.start, span.end))?.indices?.[1];
      if (inner) readMarkup(skeleton, shifted({ start: inner[0], end: inner[1] }, span.start), rules);
      flow.add({ kind: 'mark', ...span });
    },
  });
  flow.flush();
}
