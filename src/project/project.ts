import { BUILT_IN_FORMATS, optionSchemaOf } from '../formats/registry.ts';
import { loadSettings } from './config/settings.ts';
import { plan, sync } from './sync/sync.ts';
import type { Project, ProjectOptions } from './types.ts';
import { Workspace } from './workspace.ts';

/** Opens the project that a config file describes. By default that is `wordferry.yaml`, if there is one. */
export async function openProject(configFile?: string, options: ProjectOptions = {}): Promise<Project> {
  const formatOptions = optionSchemaOf([...BUILT_IN_FORMATS, ...(options.formats ?? [])]);
  const settings = await loadSettings(configFile, options.settings, options.env, formatOptions);
  const workspace = new Workspace(configFile, settings, options);
  return {
    sync: (syncOptions = {}) => sync(workspace, syncOptions),
    plan: (planOptions = {}) => plan(workspace, planOptions),
    check: async () => (await import('./check/check.ts')).check(workspace),
    status: async () => (await import('./check/check.ts')).status(workspace),
    async *targetFiles() {
      yield* (await (await import('./check/inspect.ts')).inspect(workspace, true)).targets;
    },
    export: async (exportOptions = {}) =>
      (await import('./handoff/export.ts')).exportSegments(workspace, exportOptions),
    import: async (input, importOptions = {}) =>
      (await import('./handoff/import.ts')).importSegments(workspace, input, importOptions),
    close: () => workspace.close(),
  };
}
