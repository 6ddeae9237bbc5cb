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
import { PendingOutput } from './pending-output.ts';

type Drafts = Partial<Record<Column, Output>>;

const COLUMNS_OF = {
  plain: { translations: 'translations', errors: 'errors' },
  glossary: { translations: 'glossaryTranslations', errors: 'glossaryErrors' },
} as const;

/** All that one input file becomes. Nothing of it shows until all of it is ready. */
export class Delivery {
  readonly file: JobFile;
  readonly pendingOutputs: readonly PendingOutput[];
  readonly #context: TaskContext;
  readonly #drafts: Output[] = [];
  #publishing: Promise<void> | undefined;

  constructor(context: TaskContext, file: JobFile) {
    this.#context = context;
    this.file = file;
    const { spec } = context.job;
    this.pendingOutputs = spec.targets
      .filter(({ tag }) => file.languages.includes(tag))
      .flatMap((target) =>
        variantsOf(spec, target).map((variant) => {
          const draft = file.table ? this.#own(new Spool()) : this.#draft(COLUMNS_OF[variant].translations, target);
          return new PendingOutput(context, file.position, target, variant, draft);
        }),
      );
  }

  pendingOutput(variant: Variant, language: string): PendingOutput {
    return this.pendingOutputs.find(
      (pendingOutput) => pendingOutput.variant === variant && pendingOutput.target.tag === language,
    ) as PendingOutput;
  }

  /** Does nothing while one of its outputs is still under way. */
  async publishIfReady(): Promise<void> {
    if (!this.pendingOutputs.every(({ result }) => result)) return;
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
      ...this.pendingOutputs.map(({ result }) => result?.characters ?? 0),
    );
    const outputs: Required<JobOutput>[] = [];
    const drafts: Output[] = [];
    for (const target of new Set(this.pendingOutputs.map((pendingOutput) => pendingOutput.target))) {
      const pendingOutputs = this.pendingOutputs.filter((pendingOutput) => pendingOutput.target === target);
      const files = this.file.table
        ? await this.#stageTable(target, pendingOutputs)
        : await this.#stageFiles(pendingOutputs);
      drafts.push(...Object.values(files));
      outputs.push(this.#outcome(target, pendingOutputs, files, characters));
    }
    signal.throwIfAborted();
    const savings = this.pendingOutputs.map((pendingOutput) => pendingOutput.takeSegments());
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

  async #stageFiles(pendingOutputs: readonly PendingOutput[]): Promise<Drafts> {
    const files: Drafts = {};
    for (const pendingOutput of pendingOutputs) {
      const { translations, errors } = COLUMNS_OF[pendingOutput.variant];
      if (this.#isDeliverable(pendingOutput)) files[translations] = pendingOutput.draft;
      const { failures } = pendingOutput;
      if (failures.length === 0) continue;
      const text = failures.map(({ id, reason }) => (id === undefined ? `${reason}\n` : `${id}: ${reason}\n`)).join('');
      const draft = this.#draft(errors, pendingOutput.target);
      const isPage = /\.html?$/i.test(draft.name);
      await draft.write(Buffer.from(isPage ? `<meta charset="utf-8">\n<pre>\n${escapeXmlText(text)}</pre>\n` : text));
      await draft.end?.();
      files[errors] = draft;
    }
    return files;
  }

  async #stageTable(target: Target, pendingOutputs: readonly PendingOutput[]): Promise<Drafts> {
    const drafts = { translations: this.#draft('translations', target), errors: this.#draft('errors', target) };
    const written = await mergeTable(pendingOutputs, drafts, this.#sourceRows());
    return Object.fromEntries(written.map((column) => [column, drafts[column]]));
  }

  async *#sourceRows(): AsyncIterable<Row> {
    const { buckets, job } = this.#context;
    yield* readRows(await buckets.input(this.file.uri), { language: job.spec.source });
  }

  #isDeliverable({ result, failures }: PendingOutput): boolean {
    const inPart = this.file.table || this.#context.job.spec.keepPartial;
    return result?.written === true && (failures.length === 0 || inPart === true);
  }

  #outcome(
    target: Target,
    pendingOutputs: readonly PendingOutput[],
    drafts: Drafts,
    characters: number,
  ): Required<JobOutput> {
    const useful = pendingOutputs.filter((pendingOutput) => this.#isDeliverable(pendingOutput));
    const failed =
      useful.length < pendingOutputs.length
        ? characters
        : Math.max(...useful.map(({ result }) => result?.failedCharacters ?? 0));
    const files = Object.fromEntries(Object.entries(drafts).map(([column, { name }]) => [column, name]));
    const failures = pendingOutputs.flatMap((pendingOutput) => pendingOutput.failures.slice(0, KEPT_FAILURES));
    return {
      file: this.file.position,
      language: target.tag,
      translated: characters - failed,
      failed,
      delivered: useful.length > 0,
      result: { files, failures, reading: pendingOutputs.at(-1)?.reading, origins: pendingOutputs.at(-1)?.origins },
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
