import { cached } from '../../core/collections.ts';
import type { Segment } from '../../core/segment.ts';
import type { Format, FormatOptions, ReadContext } from '../../formats/format.ts';
import { documentsOf } from '../../formats/kit/documents.ts';
import { syntaxesOfOptions } from '../../formats/kit/placeholders.ts';
import { isKeyed } from '../../formats/locale/catalogue.ts';
import { keyFilter } from '../../formats/locale/key-filter.ts';
import { optionSchemaOf } from '../../formats/registry.ts';
import type { SourceFile } from '../listing/source-file.ts';
import type { Listing } from '../listing/source-files.ts';
import { fingerprintOfSource } from '../lock/fingerprint.ts';
import { LockFile } from '../lock/lock-file.ts';
import { Site } from '../site/site.ts';
import type { Workspace } from '../workspace.ts';
import type { TranslatedBlock } from './documents/block-target.ts';
import type { MovedValue } from './keyed/keyed-target.ts';
import { Orphans } from './orphans.ts';
import type { MemoryScope, ProjectMemory } from './project-memory.ts';
import { type FileUpdate, MovedTexts, type Target, type UpdatePolicy } from './update.ts';

export interface UpdatesOptions {
  readonly force?: boolean;
  /** Patterns of the keys and the paths whose translations stay although their source has changed. */
  readonly accept?: readonly string[];
  readonly memory?: ProjectMemory;
  /** Look into every document, even one that the lock file shows to be up to date. */
  readonly inspectsAll?: boolean;
  /** Nothing will be written, so even outputs that the caller named are judged by what they hold. */
  readonly isReadOnly?: boolean;
}

/** Opens each source file of a run beside its outputs and what the lock file says of them. */
export class Updates {
  readonly lock: LockFile;
  readonly orphans: Orphans;
  readonly #workspace: Workspace;
  readonly #listing: Listing;
  readonly #options: UpdatesOptions;
  readonly #policy: UpdatePolicy;
  readonly #site: Site;
  readonly #pathOptions: readonly string[];
  readonly #formats = new Map<SourceFile['format'], Promise<Format>>();
  readonly #movedValues = new MovedTexts<MovedValue>();
  readonly #movedBlocks = new MovedTexts<TranslatedBlock>();

  private constructor(workspace: Workspace, listing: Listing, lock: LockFile, options: UpdatesOptions) {
    this.lock = lock;
    this.orphans = new Orphans(workspace, listing, lock);
    this.#workspace = workspace;
    this.#listing = listing;
    this.#options = options;
    this.#site = new Site(workspace.isWholeProject ? listing.files : [], workspace.folder);
    this.#pathOptions = Object.entries(optionSchemaOf(workspace.formats)).flatMap(([name, { type }]) =>
      type === 'paths' ? name : [],
    );
    const { accept = [], force = false } = options;
    const matches = accept.length > 0 ? keyFilter({ includeKeys: accept }) : () => false;
    this.#policy = {
      force,
      keepsDocuments: workspace.isWholeProject || options.isReadOnly === true,
      hasOrphans: this.orphans.exist,
      accepts: (file, target, key) => [file.input.name, target.path, key ?? target.path].some(matches),
      withPredecessor: (target, fingerprints) => this.orphans.withPredecessor(target, fingerprints),
    };
  }

  static async open(workspace: Workspace, listing: Listing, options: UpdatesOptions = {}): Promise<Updates> {
    const lock = new LockFile(workspace.lockPath, workspace.storage);
    if (listing.files.some(({ outputs }) => outputs.size > 0)) await lock.load();
    return new Updates(workspace, listing, lock, options);
  }

  get isForced(): boolean {
    return this.#policy.force;
  }

  /** Translating a few documents leaves no lock file behind, unless there is one anyway. */
  async keepsLock(): Promise<boolean> {
    if (this.#workspace.isWholeProject || this.lock.exists) return true;
    for (const file of this.#listing.files)
      if (file.outputs.size > 0 && isKeyed(await this.formatOf(file))) return true;
    return false;
  }

  formatOf({ format }: SourceFile): Promise<Format> {
    return cached(this.#formats, format, () => format.load());
  }

  /** Pages that are translated together may link to each other's headings, so all of those keep their anchors. */
  formatOptionsOf(file: SourceFile): FormatOptions {
    const isOneOfMany = this.#workspace.isWholeProject || this.#listing.files.length > 1;
    return {
      ...(isOneOfMany && { headingAnchors: 'all' }),
      ...this.#site.formatOptionsOf(file),
      ...file.formatOptions,
    };
  }

  contextOf(file: SourceFile, warn: ReadContext['warn'] = () => {}): ReadContext {
    const { from: source, to: targets } = file;
    const { formats } = this.#workspace;
    return {
      source,
      targets,
      options: this.formatOptionsOf(file),
      force: this.#options.force,
      formats,
      warn,
      progress() {},
    };
  }

  async targetsOf(file: SourceFile): Promise<Target[]> {
    const targets: Target[] = [];
    for (const [language, path] of file.outputs) {
      const present = await this.#workspace.storage.find(path);
      const known = present ? this.lock.recordsOf(path) : [];
      const records = known.filter((record) => record.language === language);
      const isInOtherLanguage = records.length === 0 && known.length > 0 && !file.format.multilingual;
      targets.push({ language, path, present, earlier: isInOtherLanguage ? undefined : present, records });
    }
    return targets;
  }

  async update(file: SourceFile, targets: readonly Target[], context: ReadContext): Promise<FileUpdate> {
    const update = await this.#open(file, targets, context);
    const { memory, force } = this.#options;
    for (const each of memory && !force ? update.targets : []) {
      if (each.target.earlier) await memory?.exchange(each, this.scopeOf(file, each.target.language, update.from));
    }
    return update;
  }

  scopeOf(file: SourceFile, target: string, source = file.from): MemoryScope {
    return { file: file.input.name, source, target, placeholders: syntaxesOfOptions(file.formatOptions) };
  }

  async #open(file: SourceFile, targets: readonly Target[], context: ReadContext): Promise<FileUpdate> {
    const format = await this.formatOf(file);
    if (isKeyed(format)) {
      const { openKeyedUpdate } = await import('./keyed/keyed-update.ts');
      return openKeyedUpdate(format, file, targets, context, this.#policy, this.#movedValues);
    }
    const { openDocumentUpdate } = await import('./documents/document-update.ts');
    const { memory, inspectsAll = false } = this.#options;
    let segments: Promise<Segment[]> | undefined;
    return openDocumentUpdate(
      {
        file,
        format,
        context,
        fingerprint: await fingerprintOfSource(file, this.#pathOptions),
        policy: this.#policy,
        moved: this.#movedBlocks,
        relinker: (layout) => this.#site.relinker(file, layout.text),
        inspects: async (language) => inspectsAll || ((await memory?.hasCorrections(language)) ?? false),
        correctionsIn: async (language) => {
          if (!memory || !this.#workspace.isWholeProject || !(await memory.hasCorrections(language))) return undefined;
          segments ??= segmentsOf(format, file, { ...context, warn() {} });
          return memory.correctionsOf(await segments, this.scopeOf(file, language));
        },
      },
      targets,
    );
  }
}

async function segmentsOf(format: Format, { input }: SourceFile, context: ReadContext): Promise<Segment[]> {
  const parts: (readonly Segment[])[] = [];
  for await (const document of documentsOf(format, input, context)) {
    parts.push(document.segments);
    await document.close?.();
  }
  return parts.flat();
}
