import { isUtf8 } from 'node:buffer';
import { cached } from '../../../core/collections.ts';
import { InputError } from '../../../core/errors.ts';
import type { Segment } from '../../../core/segment.ts';
import type { Document, Format, Input, ReadContext } from '../../../formats/format.ts';
import { documentsOf } from '../../../formats/kit/documents.ts';
import { TextDocument, type TextLayout } from '../../../formats/kit/text-document.ts';
import { lineFinder } from '../../../formats/locale/layout.ts';
import { fingerprintOfOutput } from '../../lock/fingerprint.ts';
import { INCOMPLETE } from '../../lock/record.ts';
import { outputInOtherEncoding, outputOfOlderLock, unalignedOutput, unreadableOutput } from '../refusals.ts';
import type { BlockedTarget, FileUpdate, MovedTexts, Target, TargetUpdate } from '../update.ts';
import { type BlockPlan, planBlocks } from './block-plan.ts';
import { BlockTarget, type SourcePage, type TranslatedBlock, type TranslatedPage } from './block-target.ts';
import { type BlockList, blocksOf, fingerprintOfBlock, parseBlockFingerprint, wasText } from './blocks.ts';
import { adoptPage, recognisePage } from './held-blocks.ts';
import { WholeTarget } from './whole-target.ts';
import { type DocumentTarget, isEdited, openWholeUpdate, type WholeSource } from './whole-update.ts';

export interface DocumentSource extends WholeSource {
  readonly moved: MovedTexts<TranslatedBlock>;
  relinker(layout: TextLayout): SourcePage['relink'];
  /** Whether a page that no person has touched must be looked into, although nothing has changed. */
  inspects(language: string): Promise<boolean>;
}

/** Reads a document and its outputs. A text file is then updated block by block, and any other as a whole. */
export async function openDocumentUpdate(source: DocumentSource, targets: readonly Target[]): Promise<FileUpdate> {
  const { file, format, fingerprint, policy, context } = source;
  let reading: Promise<SourcePage | undefined> | undefined;
  const readSource = (): Promise<SourcePage | undefined> => (reading ??= sourcePageOf(source));

  const found: DocumentTarget[] = [];
  for (const each of targets) {
    const blocks = each.records.length === 0 && policy.hasOrphans ? (await readSource())?.fingerprints : undefined;
    const prints = (): Set<string> =>
      new Set([fingerprint, ...(blocks ?? []).map((print) => parseBlockFingerprint(print).words)]);
    found.push(await withRecord(await policy.withPredecessor(each, prints)));
  }
  const untouched = new Set<Target>();
  for (const target of found) {
    const { record, records, earlier, present } = target;
    const isUnchanged = record?.blocks && record.file === fingerprint && records.length === 1 && earlier === present;
    if (
      isUnchanged &&
      policy.keepsDocuments &&
      !policy.force &&
      !isEdited(target) &&
      !(await source.inspects(target.language))
    )
      untouched.add(target);
  }
  const page = untouched.size < found.length ? await readSource() : undefined;
  if (untouched.size < found.length && !page) return openWholeUpdate(source, found);

  const updates = new Map<string, TargetUpdate>();
  const blocked: BlockedTarget[] = [];
  for (const target of found) {
    try {
      updates.set(
        target.language,
        page && !untouched.has(target)
          ? await blockTargetOf(source, page, target)
          : new WholeTarget(target, target.record),
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      blocked.push({ target, error });
    }
  }
  const from = file.from ?? found.find(({ record }) => record?.from)?.record?.from;
  const read: FileUpdate['read'] = async ({ targets: languages }, onWrite): Promise<Document> => {
    const targetOf = (language: string): BlockTarget => updates.get(language) as BlockTarget;
    return {
      segments: wantedSegments(page as SourcePage, languages, targetOf),
      // A few new paragraphs are too little to detect the language by.
      language: policy.keepsDocuments ? from : undefined,
      holdsTranslations: (language) => targetOf(language).holdsTranslations,
      write(translation) {
        const { bytes, contents } = targetOf(translation.target).write(translation);
        onWrite(translation.target, contents);
        return bytes;
      },
    };
  };
  return { kind: page ? 'blocks' : 'whole', from, targets: [...updates.values()], blocked, read };

  async function sourcePageOf({ moved, relinker }: DocumentSource): Promise<SourcePage | undefined> {
    const list = file.format.options?.encoding && (await readBlocks(format, file.input, context));
    if (!list) return undefined;
    return {
      ...list,
      fingerprints: list.blocks.map(fingerprintOfBlock),
      file: fingerprint,
      moved,
      relink: relinker(list.layout),
    };
  }
}

/** Of the two records that a crash leaves, the output's fingerprint shows the true one. */
async function withRecord(target: Target): Promise<DocumentTarget> {
  const written = target.earlier && (await fingerprintOfOutput(target.earlier));
  return {
    ...target,
    written,
    record: target.records.findLast((each) => each.written === written) ?? target.records[0],
  };
}

/** Undefined for a file that comes in several parts, or whose segments have no places. */
async function readBlocks(
  format: Format,
  input: Input,
  context: ReadContext,
): Promise<(BlockList & { layout: TextLayout }) | undefined> {
  const warnings: Parameters<ReadContext['warn']>[] = [];
  let only: Document | undefined;
  for await (const document of documentsOf(format, input, {
    ...context,
    warn: (...warning) => warnings.push(warning),
  })) {
    await document.close?.();
    if (only || !(document instanceof TextDocument)) return undefined;
    only = document;
  }
  const { layout } = (only ?? {}) as Partial<TextDocument>;
  const list = layout && blocksOf(layout);
  // A file that turns out to be translated whole is read again, and warns then.
  if (list) for (const warning of warnings) context.warn(...warning);
  return list && layout && { ...list, layout };
}

async function blockTargetOf(source: DocumentSource, page: SourcePage, target: DocumentTarget): Promise<BlockTarget> {
  const { file, format, policy, context } = source;
  const { earlier, record, written } = target;
  // Outside a project, an output is translated anew unless the lock file shows that a person has edited it.
  if (!earlier?.size || policy.force || !(policy.keepsDocuments || isEdited(target)))
    return new BlockTarget(page, target);

  const accepts = policy.accepts(file, target);
  if (record && !record.blocks && ![page.file, INCOMPLETE].includes(record.file ?? '') && !accepts) {
    if (record.written && !isEdited(target)) return new BlockTarget(page, target);
    throw outputOfOlderLock(earlier.name);
  }
  const quietly = {
    ...context,
    source: target.language,
    options: { ...context.options, encoding: undefined },
    warn() {},
  };
  const list = await readBlocks(format, earlier, quietly).catch((error: unknown) => {
    throw error instanceof InputError ? unreadableOutput(error) : error;
  });
  if (!list) throw unalignedOutput(earlier.name, 'its start');
  const translated: TranslatedPage = { ...list, file: written ?? '' };

  const planWith = (records: Target['records']): BlockPlan =>
    planBlocks(
      records.length > 0 ? recognisePage(records, page, list.blocks) : adoptPage(page, list.blocks),
      page,
      list.blocks,
    );
  const records = record?.written === written ? [record] : target.records;
  const known = records.filter((each) => each?.blocks !== undefined) as Target['records'];
  let plan = planWith(known);
  if (accepts) plan = plan.obstacle === undefined ? withEditsAccepted(plan, page) : planWith([]);
  if (plan.obstacle !== undefined) {
    throw unalignedOutput(earlier.name, `line ${lineFinder(page.layout.text)(page.blocks[plan.obstacle]?.start ?? 0)}`);
  }
  if (known.length === 0 && plan.planned.some(({ held }) => held?.author === 'unaligned')) {
    const message = `${earlier.name} does not match it paragraph for paragraph. It is taken to be up to date, and where the two differ in shape it cannot be updated.`;
    context.warn(message, undefined, { code: 'output-adopted' });
  }

  const update = new BlockTarget(page, target, translated, plan);
  const declaresEncoding = /\b(?:charset|encoding)\s*=\s*["']?(?!utf-?8)\w/i.test(list.layout.text.slice(0, 2000));
  if (declaresEncoding && update.isOutdated() && !isUtf8(await earlier.bytes()))
    throw outputInOtherEncoding(earlier.name);
  return update;
}

/** Each translation of an edited block is taken for one of the block as it is now. */
function withEditsAccepted(plan: BlockPlan, { fingerprints }: SourcePage): BlockPlan {
  const planned = plan.planned.map((each, index) => {
    const { outdated } = each;
    const source = fingerprints[index] as string;
    return outdated?.at !== undefined && (wasText(source) || outdated.author === 'person')
      ? { held: { ...outdated, source }, isInPlace: true }
      : each;
  });
  return { ...plan, planned };
}

/** Each segment that some language lacks, narrowed to the languages that do. */
function wantedSegments(
  { layout }: SourcePage,
  languages: readonly string[],
  targetOf: (language: string) => BlockTarget,
): Segment[] {
  const wanted = new Map<Segment, string[]>();
  for (const language of languages) {
    for (const segment of targetOf(language).wanted()) cached(wanted, segment, () => []).push(language);
  }
  return layout.segments.flatMap((segment) => {
    const some = wanted.get(segment);
    if (!some) return [];
    return some.length < languages.length ? Object.assign(segment, { languages: some }) : segment;
  });
}
