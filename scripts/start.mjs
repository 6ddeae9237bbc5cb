// `npm start`: sets up what is missing, then runs the command with the same arguments.
import { parseArgs } from 'node:util';
import { build, installDebian, installPackages } from './setup/steps.mjs';

await installPackages();
await build();
process.chdir(process.env.INIT_CWD ?? '.');
await installApertium();
await import('../dist/bin/wordferry.js');

/** Where that cannot be done, the command itself says what to install. */
async function installApertium() {
  const { loadSettings } = await import('../dist/cli/settings.js');
  const { debianPackages } = await import('../dist/providers/apertium/debian.js');
  const { findInstallation, installedRoute } = await import('../dist/providers/apertium/installation.js');

  const text = { type: 'string' };
  const options = {
    to: { ...text, short: 't', multiple: true },
    provider: { ...text, short: 'p' },
    from: text,
    config: text,
  };
  const { values, positionals } = parseArgs({ options, strict: false });
  const settings = await loadSettings(values).catch(() => undefined);
  if (!settings || positionals[0] === 'plan' || !/apertium/i.test(settings.translator.provider ?? 'apertium')) return;

  const { from = 'en', to = positionals[0] === 'serve' ? 'es' : [] } = settings.flags;
  const targets = String(to)
    .split(/[\s,]+/)
    .filter(Boolean);
  const { modes } = findInstallation(process.env);
  // With no --from, English is the likeliest source, and Spanish the likeliest one into English.
  const pairs = targets.map((target) => [/^en\b/i.test(target) && from === 'en' ? 'es' : String(from), target]);
  const packages = pairs
    .filter((pair) => !installedRoute(modes, ...pair))
    .flatMap((pair) => debianPackages(...pair) ?? []);
  await installDebian([...new Set(packages)]);
}
