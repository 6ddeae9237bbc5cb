import type { Output } from '../../../engine/types.ts';
import type { FormatOptions } from '../../../formats/format.ts';
import { bytesInput } from '../../../formats/kit/input.ts';
import { routesOf, type Target, type Variant } from '../spec.ts';
import { badGateway, StatusError } from '../status.ts';
import { memoryOf } from '../thread-services.ts';
import { type WorkerContext, workerCall } from '../threads/worker-call.ts';

export interface DocumentOrder {
  readonly project: string;
  /** The file's name, for messages. */
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly format: string;
  readonly formatOptions: FormatOptions;
  readonly source?: string;
  readonly target: Target;
  /** The URIs to write to as well. */
  readonly copies?: Readonly<Record<Variant, string>>;
}

interface DocumentAnswer {
  readonly plain: Uint8Array;
  readonly glossary?: Uint8Array;
  readonly detected?: string;
}

/** The code points that a document would have translated. */
export const countDocument = workerCall(
  import.meta.url,
  'countDocument',
  async (order: DocumentOrder, { translator, signal }) => {
    const { name, bytes, format, formatOptions, source, target } = order;
    const options = { from: source, to: target.tag, routes: routesOf([target]), formatOptions, signal };
    return (await translator.planDocuments([{ input: bytesInput(name, bytes), format }], options)).totals.characters;
  },
);

/** One document while its caller waits: whole, or not at all. */
export const translateDocument = workerCall(
  import.meta.url,
  'translateDocument',
  async (order: DocumentOrder, context): Promise<DocumentAnswer> => {
    const { bytes: plain, detected } = await translate(order, 'plain', context);
    const glossary = order.target.glossary && (await translate(order, 'glossary', context)).bytes;
    const drafts: Output[] = [];
    try {
      for (const [uri, bytes] of [
        [order.copies?.plain, plain],
        [order.copies?.glossary, glossary],
      ] as const) {
        if (!uri || !bytes) continue;
        const draft = context.buckets.output(uri);
        drafts.push(draft);
        await draft.write(bytes);
      }
      for (const draft of drafts) await draft.commit();
    } finally {
      for (const draft of drafts) await draft.discard();
    }
    return { plain, glossary, detected };
  },
);

async function translate(
  { project, name, bytes, format, formatOptions, source, target }: DocumentOrder,
  variant: Variant,
  { translator, glossaries, signal }: WorkerContext,
): Promise<{ bytes: Uint8Array; detected?: string }> {
  const glossary = variant === 'glossary' ? target.glossary && (await glossaries.open(target.glossary)) : undefined;
  const accounting = { isRepeat: variant === 'glossary' };
  const options = { from: source, to: target.tag, format, formatOptions, glossary, signal, accounting };
  const { outputs, report } = await translator.translateDocument(
    { name, bytes },
    { ...options, routes: routesOf([target]), project: memoryOf(project), priority: 'interactive' },
  );
  const [failure] = report.failures;
  const translated = outputs[target.tag];
  if (failure || !translated) {
    const { failed, translatedCharacters } = report.totals;
    const message = `${name}: ${failed} of its segments failed, first at ${failure?.id}: ${failure?.reason}`;
    throw StatusError.from({ ...badGateway(message).status, diagnosticCode: failure?.code, translatedCharacters });
  }
  return { bytes: translated, detected: report.detected[name] };
}
