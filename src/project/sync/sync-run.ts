import { diagnosticOf, InputError, UsageError } from '../../core/errors.ts';
import { failureOf } from '../../engine/job/report-builder.ts';
import type { Failure, Warning } from '../../engine/report.ts';
import type { DocumentJob, Output } from '../../engine/types.ts';
import type { Format, ReadContext } from '../../formats/format.ts';
import { documentsOf } from '../../formats/kit/documents.ts';
import type { Work } from '../jobs.ts';
import type { DiskPaths } from '../listing/disk-paths.ts';
import type { SourceFile } from '../listing/source-file.ts';
import { isHuman, type OutputContents, type OutputRecord } from '../lock/record.ts';
import { isUri } from '../storage.ts';
import type { ReplacedTranslation } from '../types.ts';
import type { Workspace } from '../workspace.ts';
import { GuardedOutputs } from './guarded-output.ts';
import type { ProjectMemory } from './project-memory.ts';
import type { DisplacedText, FileUpdate, Target, TargetUpdate } from './update.ts';
import type { Updates } from './updates.ts';

/** Files that were read to learn what they lack stay in memory up to this size in all. The rest are read again. */
const MOST_BYTES_HELD = 8 * 2 ** 20;

/** What is known of one source file between finding it and writing its outputs. */
interface FileRun {
  readonly file: SourceFile;
  readonly targets: readonly Target[];
  update?: FileUpdate;
  /** By language. */
  readonly contents: Map<string, OutputContents>;
  readonly displaced: Map<string, readonly DisplacedText[]>;
  /** The output of a source that has been renamed, by the language of the one that takes its place. */
  readonly predecessors: Map<string, Target['earlier']>;
}

/** Narrows each file to what its outputs lack, and records what is written. */
export class SyncRun {
  readonly kept = { translations: 0, files: 0 };
  readonly warnings: Warning[] = [];
  readonly failures: Failure[] = [];
  /** Outputs that were deleted, because their source is gone or was renamed. */
  readonly deleted: string[] = [];
  /** The files that have translations already, so that finding nothing to translate in them is no news. */
  readonly revised = new Set<string>();
  readonly #overwritten: { target: Target; file: string; text: DisplacedText }[] = [];
  readonly #workspace: Workspace;
  readonly #updates: Updates;
  readonly #disk: DiskPaths;
  readonly #memory: ProjectMemory | undefined;
  readonly #outputs: GuardedOutputs;
  readonly #keepsLock: boolean;
  #bytesHeld = 0;

  constructor(
    workspace: Workspace,
    updates: Updates,
    disk: DiskPaths,
    memory: ProjectMemory | undefined,
    keepsLock: boolean,
  ) {
    this.#workspace = workspace;
    this.#updates = updates;
    this.#disk = disk;
    this.#memory = memory;
    this.#keepsLock = keepsLock;
    this.#outputs = new GuardedOutputs(workspace.storage);
  }

  /** People's translations that the run has overwritten or deleted. */
  get replaced(): ReplacedTranslation[] {
    return this.#overwritten
      .filter(({ text }) => !text.wasMoved())
      .map(({ file, target, text }) => ({
        file,
        output: target.path,
        language: target.language,
        key: text.key,
        translation: text.translation,
        reason: text.segments ? 'source-changed' : 'source-removed',
      }));
  }

  /** What the engine is to do for a file. Undefined if nothing is left. */
  async prepare(file: SourceFile): Promise<Work | undefined> {
    const document = { input: file.input, from: file.from, formatOptions: this.#updates.formatOptionsOf(file) };
    const { output: stream } = this.#workspace.options;
    if (file.outputs.size === 0) {
      const output = typeof stream === 'function' ? stream : noOutput;
      return { file, document: { ...document, to: file.to, format: await this.#updates.formatOf(file), output } };
    }
    try {
      const run: FileRun = {
        file,
        targets: await this.#updates.targetsOf(file),
        contents: new Map(),
        displaced: new Map(),
        predecessors: new Map(),
      };
      const isSurveyed = this.#keepsLock && (this.#updates.orphans.exist || run.targets.some(({ earlier }) => earlier));
      const to = await this.#writable(file, isSurveyed ? await this.#survey(run) : run.targets);
      if (to.length === 0) return undefined;
      const format = this.#keepsLock ? this.#updating(run, isSurveyed) : await this.#updates.formatOf(file);
      const job: DocumentJob = { ...document, to, format, output: (language) => this.#outputOf(run, language) };
      return { file, document: job };
    } catch (error) {
      if (error instanceof UsageError) throw error;
      this.failures.push(failureOf({ file: file.input.name }, error));
      return undefined;
    }
  }

  /** Deletes the translations whose source is gone, unless a person has worked on them. */
  async removeOrphans(context: ReadContext): Promise<void> {
    for (const { input, output, language, isMachineMade } of await this.#updates.orphans.left(context)) {
      if (isMachineMade) await this.#delete(output);
      else this.warnings.push({ file: output.name, language, code: 'orphaned-output', message: orphanMessage(input) });
    }
  }

  async saveLock(): Promise<void> {
    try {
      await this.#updates.lock.save();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const message = `${error.message} Without it, the next run cannot tell which translations are stale.`;
      this.warnings.push({ code: diagnosticOf(error).code, message });
    }
  }

  /** Reads a file with its outputs, and gives those that must be written. */
  async #survey(run: FileRun): Promise<Target[]> {
    const { file } = run;
    const warn: ReadContext['warn'] = (message, id, details) =>
      warnings.push({ file: file.input.name, id, code: 'format-warning', ...details, message });
    let warnings: Warning[] = [];
    const update = await this.#updates.update(file, run.targets, this.#updates.contextOf(file, warn));
    for (const { target, error } of update.blocked) {
      this.failures.push(failureOf({ file: file.input.name, language: target.language }, error));
    }
    const outdated = update.targets.filter((each) => each.isOutdated());
    for (const each of update.targets) await this.#account(run, update, each, outdated.includes(each));

    // What a format has to say of a file that is up to date, it said when that was translated.
    for (const warning of warnings)
      if (outdated.length > 0 || warning.code === 'output-adopted') this.warnings.push(warning);
    warnings = this.warnings;
    const size = run.targets.reduce((total, { earlier }) => total + (earlier?.size ?? 0), file.input.size);
    if (outdated.length > 0 && (this.#bytesHeld === 0 || this.#bytesHeld + size <= MOST_BYTES_HELD)) {
      run.update = update;
      this.#bytesHeld += size;
    }
    return outdated.map(({ target }) => target);
  }

  async #account(run: FileRun, update: FileUpdate, each: TargetUpdate, isOutdated: boolean): Promise<void> {
    const { target } = each;
    if (!target.earlier) return;
    this.revised.add(run.file.input.name);
    if (!isOutdated) {
      if (update.kind === 'keyed') this.kept.translations += each.texts().length;
      else this.kept.files++;
      this.#record(run, target, { from: target.records[0]?.from ?? update.from, ...each.contents() });
      return;
    }
    if (!this.#updates.isForced)
      this.kept.translations += each.texts().filter(({ state }) => state === 'current').length;
    if (target.earlier !== target.present) run.predecessors.set(target.language, target.earlier);
    const displaced = each.displaced().filter(({ author }) => isHuman(author));
    run.displaced.set(target.language, displaced);
    await this.#memory?.keepOutdated(displaced, this.#updates.scopeOf(run.file, target.language, update.from));
  }

  /** The languages whose outputs can be written. The others fail now, before anything is bought for them. */
  async #writable({ input }: SourceFile, targets: readonly Target[]): Promise<string[]> {
    const languages: string[] = [];
    for (const { language, path, present } of targets) {
      const fault = await this.#disk.writeFault(path);
      if (fault) this.failures.push(failureOf({ file: input.name, language }, fault));
      else languages.push(language);
      this.#outputs.expect(path, present?.version);
    }
    return languages;
  }

  #updating(run: FileRun, hasWarned: boolean): Format {
    const open = async (context: ReadContext): Promise<FileUpdate> => {
      if (run.update) return run.update;
      let isMuted = hasWarned;
      const warn: ReadContext['warn'] = (...warning) => void (isMuted || context.warn(...warning));
      const targets = run.targets.filter(({ language }) => context.targets.includes(language));
      const update = await this.#updates.update(run.file, targets, { ...context, warn });
      isMuted = false;
      // It was fine when it was first read, so it has been saved since.
      if (update.blocked[0]) throw update.blocked[0].error;
      return update;
    };
    return {
      async *read(input, context) {
        const update = await open(context);
        const onWrite = (language: string, contents: OutputContents): void => void run.contents.set(language, contents);
        yield* documentsOf({ read: () => update.read(context, onWrite) }, input, context);
      },
    };
  }

  #outputOf(run: FileRun, language: string): Output {
    const { file } = run;
    const target = run.targets.find((each) => each.language === language) as Target;
    const isShared = file.format.multilingual === true;
    if (!this.#keepsLock) return this.#outputs.open(target.path, isShared);
    let contents: OutputContents = {};
    let confirm: (() => void) | undefined;
    return this.#outputs.open(target.path, isShared, {
      before: (written) => {
        const made = run.contents.get(language);
        contents = made?.keys ? made : { ...made, written };
        run.contents.delete(language);
        confirm = this.#updates.lock.announce(recordOf(file, target, { ...contents, written }));
      },
      after: async () => {
        confirm?.();
        // A device, such as /dev/null, keeps nothing.
        if (isUri(target.path) || (await this.#workspace.storage.find(target.path)))
          this.#record(run, target, contents);
        for (const text of run.displaced.get(language) ?? [])
          this.#overwritten.push({ file: file.input.name, target, text });
        const predecessor = run.predecessors.get(language);
        if (predecessor) await this.#delete(predecessor);
      },
    });
  }

  #record({ file }: FileRun, target: Target, contents: OutputContents): void {
    this.#updates.lock.record(recordOf(file, target, contents), file.format.multilingual === true);
  }

  /** Unless somebody has saved it since it was read. */
  async #delete({ name, version }: NonNullable<Target['earlier']>): Promise<void> {
    const { storage } = this.#workspace;
    if ((await storage.find(name))?.version !== version) return;
    await storage.remove(name);
    this.#updates.lock.forget(name);
    this.deleted.push(name);
  }
}

function recordOf({ input }: SourceFile, { path, language }: Target, contents: OutputContents): OutputRecord {
  return { ...contents, input: input.name, output: path, language };
}

export function orphanMessage(input: string): string {
  return `Its source, ${input}, is gone. It may hold a person's work, so delete it or move it yourself.`;
}

function noOutput(): never {
  throw new UsageError('The translation has no place to go.', { hint: { option: 'output', text: 'Give {option}.' } });
}
