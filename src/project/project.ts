import { UsageError, WordferryError } from '../core/errors.ts';
import { type Failure, JobError } from '../engine/report.ts';
import { BUILT_IN_FORMATS, optionSchemaOf } from '../formats/registry.ts';
import { loadSettings } from './config/settings.ts';
import { planWork, runWork, type Work } from './jobs.ts';
import type { SourceFile } from './listing/source-file.ts';
import { withRemarks } from './reports.ts';
import type { Project, ProjectOptions } from './types.ts';
import type { Arrears, PlacedDocument } from './update/types.ts';
import { Updater } from './update/updater.ts';
import { Workspace } from './workspace.ts';

/** Opens the project that a config file describes. By default that is `wordferry.yaml`, if there is one. */
export async function openProject(configFile?: string, options: ProjectOptions = {}): Promise<Project> {
  const formatOptions = optionSchemaOf([...BUILT_IN_FORMATS, ...(options.formats ?? [])]);
  const settings = await loadSettings(configFile, options.settings, options.env, formatOptions);
  const workspace = new Workspace(configFile, settings, options);
  const { storage } = workspace;

  async function begin(force?: boolean) {
    const listing = await workspace.list();
    const placed = (file: SourceFile): PlacedDocument => {
      return {
        input: file.input,
        format: file.format.name,
        from: file.from,
        to: file.to,
        formatOptions: file.formatOptions,
        paths: file.outputs,
      };
    };
    const updater = await Updater.open(listing.files.map(placed), {
      lock: workspace.lockPath,
      places: { read: (path) => storage.find(path), write: (path) => storage.output(path) },
      project: workspace.isWholeProject,
      formats: workspace.formats,
      force,
      onFailure: workspace.settings.values.onFailure,
    });
    async function work(): Promise<Work[]> {
      const all: Work[] = [];
      for (const file of listing.files) {
        const job = file.outputs.size > 0 ? await updater.prepare(placed(file)) : placed(file);
        const output = (language: string) => {
          const path = file.outputs.get(language);
          return path === undefined && typeof options.output === 'function'
            ? options.output()
            : storage.output(path ?? '');
        };
        if (job) all.push({ file, document: { ...job, output } });
      }
      return all;
    }
    return { listing, updater, placed, work };
  }

  return {
    async sync(syncOptions = {}) {
      const { listing, updater, work } = await begin(syncOptions.force);
      if (listing.files.some(({ outputs, to }) => outputs.size === 0 && to.length * listing.files.length > 1)) {
        const hint = { option: 'output', text: "Give {option} a path, such as 'out/{lang}/{path}'." };
        throw new UsageError('Standard output takes one input in one language.', { hint });
      }
      const { report, cause } = await runWork(await work(), workspace, syncOptions);
      await updater.save(report);
      const whole = { ...withRemarks(report, listing.warnings, []), kept: updater.kept, skipped: listing.skipped };
      if (report.error !== undefined) throw new JobError(whole, cause);
      return whole;
    },
    async plan(planOptions = {}) {
      const { listing, work } = await begin(planOptions.force);
      const estimate = await planWork(await work(), workspace, planOptions);
      return { ...estimate, warnings: [...listing.warnings, ...estimate.warnings], skipped: listing.skipped };
    },
    async check() {
      const { listing, updater, placed } = await begin();
      if (listing.files.some(({ outputs }) => outputs.size === 0)) {
        const hint = { option: 'output', text: 'Give {option}, or list files in wordferry.yaml.' };
        throw new UsageError('The check needs outputs to look at.', { hint });
      }
      const arrears: Arrears[] = [];
      const unreadable: Failure[] = [];
      for (const file of listing.files) {
        try {
          arrears.push(...(await updater.check(placed(file))));
        } catch (error) {
          if (!(error instanceof WordferryError) || error instanceof UsageError) throw error;
          unreadable.push({ file: file.input.name, code: error.code, reason: error.message });
        }
      }
      const outputs = listing.files.flatMap(({ to }) => to).length;
      return { ok: arrears.length + unreadable.length === 0, outputs, arrears, unreadable };
    },
    close: () => workspace.close(),
  };
}
