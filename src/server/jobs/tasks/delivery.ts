import type { Output } from '../../../engine/types.ts';
import { escapeXmlText } from '../../../formats/kit/xml.ts';
import { type Column, outputUri } from '../output-names.ts';
import { type JobFile, updateFile } from '../records/files.ts';
import { type JobOutput, KEPT_FAILURES, settleOutputs } from '../records/outputs.ts';
import { checkFence, fenced } from '../records/tasks.ts';
import { type Target, type Variant, variantsOf } from '../spec.ts';
import { StatusError } from '../status.ts';
import { mergeTable } from '../tsv/merge.ts';
import { type Row, readRows } from '../tsv/rows.ts';
import { Spool } from '../tsv/spool.ts';
import type { TaskContext } from './context.ts';
import { withdrawLate } from './finish.ts';
import { TargetFile } from './target-file.ts';

type Drafts = Partial<Record<Column, Output>>;

const COLUMNS_OF = {
  plain: { translations: 'translations', errors: 'errors' },
  glossary: { translations: 'glossaryTranslations', errors: 'glossaryErrors' },
} as const;

/** All that one input file becomes. Nothing of it shows until all of it is ready. */
export class Delivery {
  readonly file: JobFile;
  readonly targetFiles: readonly TargetFile[];
  readonly #context: TaskContext;
  readonly #drafts: Output[] = [];
  #publishing: Promise<void> | undefined;

  constructor(context: TaskContext, file: JobFile) {
    this.#context = context;
    this.file = file;
    const { spec } = context.job;
    this.targetFiles = spec.targets
      .filter(({ tag }) => file.languages.includes(tag))
      .flatMap((target) =>
        variantsOf(spec, target).map((variant) => {
          const draft = file.table ? this.#own(new Spool()) : this.#draft(COLUMNS_OF[variant].translations, target);
          return new TargetFile(context, file.position, target, variant, draft);
        }),
      );
  }

  targetFile(variant: Variant, language: string): TargetFile {
    return this.targetFiles.find(
      (targetFile) => targetFile.variant === variant && targetFile.target.tag === language,
    ) as TargetFile;
  }

  /** Does nothing while one of its target files is still under way. */
  async publishIfReady(): Promise<void> {
    if (!this.targetFiles.every(({ result }) => result)) return;
    this.#publishing ??= this.#publish();
    await this.#publishing;
  }

  /** Throws away whatever was not published. A publication under way is let finish. */
  async close(): Promise<void> {
    await this.#publishing?.catch(() => undefined);
    for (const draft of this.#drafts) await draft.discard();
  }

  async #publish(): Promise<void> {
    const { store, job, task, signal } = this.#context;
    // A scan's characters are only known once its pages are recognised.
    const characters = Math.max(
      this.file.characters ?? 0,
      ...this.targetFiles.map(({ result }) => result?.characters ?? 0),
    );
    const outputs: Required<JobOutput>[] = [];
    const drafts: Output[] = [];
    for (const target of new Set(this.targetFiles.map((targetFile) => targetFile.target))) {
      const targetFiles = this.targetFiles.filter((targetFile) => targetFile.target === target);
      const files = this.file.table ? await this.#stageTable(target, targetFiles) : await this.#stageFiles(targetFiles);
      drafts.push(...Object.values(files));
      outputs.push(this.#outcome(target, targetFiles, files, characters));
    }
    signal.throwIfAborted();
    const savings = this.targetFiles.map((targetFile) => targetFile.takeSegments());
    const committed: string[] = [];
    try {
      for (const draft of drafts) {
        await checkFence(store.db, task);
        await draft.commit();
        committed.push(draft.name);
      }
      await fenced(store, task, async (db) => {
        if (characters !== this.file.characters)
          await updateFile(db, job.id, { ...this.file, characters, scanned: undefined });
        for (const save of savings) await save(db);
        await settleOutputs(db, job.id, outputs);
      });
    } catch (error) {
      if (error instanceof StatusError) await withdrawLate(this.#context, committed);
      throw error;
    }
  }

  async #stageFiles(targetFiles: readonly TargetFile[]): Promise<Drafts> {
    const files: Drafts = {};
    for (const targetFile of targetFiles) {
      const { translations, errors } = COLUMNS_OF[targetFile.variant];
      if (this.#isDeliverable(targetFile)) files[translations] = targetFile.draft;
      const { failures } = targetFile;
      if (failures.length === 0) continue;
      const text = failures.map(({ id, reason }) => (id === undefined ? `${reason}\n` : `${id}: ${reason}\n`)).join('');
      const draft = this.#draft(errors, targetFile.target);
      const isPage = /\.html?$/i.test(draft.name);
      await draft.write(Buffer.from(isPage ? `<meta charset="utf-8">\n<pre>\n${escapeXmlText(text)}</pre>\n` : text));
      await draft.end?.();
      files[errors] = draft;
    }
    return files;
  }

  async #stageTable(target: Target, targetFiles: readonly TargetFile[]): Promise<Drafts> {
    const drafts = { translations: this.#draft('translations', target), errors: this.#draft('errors', target) };
    const written = await mergeTable(targetFiles, drafts, this.#sourceRows());
    return Object.fromEntries(written.map((column) => [column, drafts[column]]));
  }

  async *#sourceRows(): AsyncIterable<Row> {
    const { buckets, job } = this.#context;
    yield* readRows(await buckets.input(this.file.uri), { language: job.spec.source });
  }

  #isDeliverable({ result, failures }: TargetFile): boolean {
    const inPart = this.file.table || this.#context.job.spec.keepPartial;
    return result?.written === true && (failures.length === 0 || inPart === true);
  }

  #outcome(
    target: Target,
    targetFiles: readonly TargetFile[],
    drafts: Drafts,
    characters: number,
  ): Required<JobOutput> {
    const useful = targetFiles.filter((targetFile) => this.#isDeliverable(targetFile));
    const failed =
      useful.length < targetFiles.length
        ? characters
        : Math.max(...useful.map(({ result }) => result?.failedCharacters ?? 0));
    const files = Object.fromEntries(Object.entries(drafts).map(([column, { name }]) => [column, name]));
    const failures = targetFiles.flatMap((targetFile) => targetFile.failures.slice(0, KEPT_FAILURES));
    return {
      file: this.file.position,
      language: target.tag,
      translated: characters - failed,
      failed,
      delivered: useful.length > 0,
      result: { files, failures, reading: targetFiles.at(-1)?.reading, origins: targetFiles.at(-1)?.origins },
    };
  }

  #draft(column: Column, { code }: Target): Output {
    const { buckets, job } = this.#context;
    return this.#own(buckets.output(outputUri(job.spec.destination, this.file.names[column], code)));
  }

  #own(draft: Output): Output {
    this.#drafts.push(draft);
    return draft;
  }
}
