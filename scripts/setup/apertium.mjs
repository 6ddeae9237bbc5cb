// Installs Apertium's packages where the command that is about to run will need them. It needs the build.
import { parseArgs } from 'node:util';
import { loadSettings } from '../../dist/cli/settings.js';
import { debianPackages } from '../../dist/providers/apertium/debian.js';
import { findInstallation, installedRoute } from '../../dist/providers/apertium/installation.js';
import { Hub } from '../../dist/providers/local/hub/hub.js';
import { local } from '../../dist/providers/local/provider.js';
import { isOffline } from '../../dist/providers/local/supply.js';
import { installDebian } from './steps.mjs';

const TEXT = { type: 'string' };
const OPTIONS = {
  to: { ...TEXT, short: 't', multiple: true },
  provider: { ...TEXT, short: 'p' },
  model: TEXT,
  from: TEXT,
  config: TEXT,
};

/** Where that cannot be done, the command itself says what to install. */
export async function installApertium() {
  const { values: flags, positionals } = parseArgs({ options: OPTIONS, strict: false });
  const settings = await loadSettings(flags).catch(() => undefined);
  if (!settings || ['plan', 'doctor', 'models'].includes(positionals[0])) return;
  const { provider, model, from = 'en', to = positionals[0] === 'serve' ? 'es' : [] } = settings.values;
  if (provider ? !/apertium/i.test(provider) : model) return;

  const { modes } = findInstallation(process.env);
  const packages = new Set();
  for (const target of String(to).match(/[^\s,]+/g) ?? []) {
    // With no --from, English is the likeliest source, and Spanish the likeliest one into English.
    const pair = [/^en\b/i.test(target) && from === 'en' ? 'es' : String(from), target];
    const lacking = (!installedRoute(modes, ...pair) && debianPackages(...pair)) || [];
    if (lacking.length === 0 || (!provider && (await hasModel(...pair).catch(() => false)))) continue;
    for (const name of lacking) packages.add(name);
  }
  await installDebian([...packages]);
}

/** Whether a pair's default model is on this machine, or the hub gives it. */
async function hasModel(source, target) {
  const models = local({}, process.env);
  const [missing] = models.downloads(source, target);
  if (!missing) return models.supports(source, target);
  const hub = new Hub(process.env);
  return !isOffline(process.env) && Boolean(await hub.snapshot(missing.model, 'main').finally(() => hub.close()));
}
