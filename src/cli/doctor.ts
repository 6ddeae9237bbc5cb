import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { OptionValues } from 'commander';
import { sum } from '../core/collections.ts';
import { messageOf } from '../core/errors.ts';
import { parseLanguage } from '../core/language.ts';
import { createTranslator } from '../engine/translator.ts';
import type { Config } from '../project/config/schema.ts';
import { findInstallation } from '../providers/apertium/installation.ts';
import { ModelCache } from '../providers/local/cache.ts';
import type { Provider } from '../providers/provider.ts';
import { openDefaultStore } from '../store/default-store.ts';
import { memoryFigures } from '../store/memory.ts';
import { describeDownload } from './download-display.ts';
import { EXIT } from './exit-status.ts';
import { loadSettings, type Settings } from './settings.ts';
import { counted, print, table } from './terminal.ts';

type Finding = [verdict: 'ok' | 'note' | 'FAIL', subject: string, detail: string];

const require = createRequire(import.meta.url);

/** Returns the exit status. */
export async function examine(flags: OptionValues): Promise<number> {
  const findings: Finding[] = [['ok', 'Node.js', process.versions.node]];
  const check = async (subject: string, look: () => Promise<Finding[]>): Promise<void> => {
    findings.push(...(await look().catch((error: unknown): Finding[] => [['FAIL', subject, messageOf(error)]])));
  };
  await check('Store', storeFindings);
  await check('Settings', async () => {
    const settings = await loadSettings(flags);
    return [['ok', 'Settings', settings.sources.join(', ') || 'no config file'], ...(await providerFindings(settings))];
  });
  findings.push(...optionalFindings());
  print(table(findings));
  return findings.some(([verdict]) => verdict === 'FAIL') ? EXIT.failed : EXIT.done;
}

async function storeFindings(): Promise<Finding[]> {
  const store = await openDefaultStore();
  try {
    const count = sum(await memoryFigures(store, {}), ({ translations }) => translations);
    return [['ok', 'Store', `${store.location}, with ${counted(count, 'translation')}`]];
  } finally {
    await store.close();
  }
}

async function providerFindings({ translator: options, values }: Settings): Promise<Finding[]> {
  const translator = createTranslator(options);
  try {
    const targets = [undefined, ...Object.keys(options.routes ?? {})];
    const providers = await Promise.all(targets.map((target) => translator.providers(target)));
    const firsts = new Set(providers.map(([first]) => first));
    return Array.from(new Set(providers.flat()), (provider): Finding => {
      const [verdict, ...rest] = providerFinding(provider, values);
      // A machine with models does well without the fallback that gives the gist.
      return [verdict === 'FAIL' && provider.isStopgap && !firsts.has(provider) ? 'note' : verdict, ...rest];
    });
  } finally {
    await translator.close();
  }
}

function providerFinding(provider: Provider, config: Config): Finding {
  const subject = provider.model ? `${provider.name} (${provider.model})` : provider.name;
  const problem = provider.problem?.();
  if (problem) return ['FAIL', subject, problem];
  if (provider.name === 'local') return modelFinding(provider, subject, config);
  if (provider.name !== 'apertium') return ['ok', subject, 'set up; the service was not contacted'];
  const pairs = findInstallation(process.env).modes.map(({ source, target }) => `${source} → ${target}`);
  if (pairs.length > 0) return ['ok', subject, pairs.join(', ')];
  return ['FAIL', subject, 'No language pair is installed. On Debian or Ubuntu: sudo apt-get install apertium-eng-spa'];
}

function modelFinding(provider: Provider, subject: string, { from = 'en', to }: Config): Finding {
  const cache = new ModelCache(process.env);
  const held = `${counted(cache.list().length, 'model')} in ${cache.root}`;
  const targets = (String(to ?? '').match(/[^\s,]+/g) ?? []).map(parseLanguage);
  const downloads = targets.flatMap((target) => provider.downloads?.(parseLanguage(from), target) ?? []);
  const missing = new Set(downloads.map((download) => describeDownload(download, 'about ')));
  if (missing.size > 0) return ['note', subject, `${held}; a run would download ${[...missing].join(', ')}`];
  return ['ok', subject, targets.length > 0 ? held : `${held}; any other is downloaded at its first use`];
}

function optionalFindings(): Finding[] {
  const { peerDependencies } = require('../../package.json') as { peerDependencies: Record<string, string> };
  const isInstalled = (name: string): boolean =>
    (require.resolve.paths(name) ?? []).some((folder) => existsSync(join(folder, name)));
  const missing = Object.keys(peerDependencies).filter((name) => !isInstalled(name));
  if (missing.length === 0) return [['ok', 'Optional parts', 'all installed']];
  return [
    [
      'note',
      'Optional parts',
      `for faster local models, cloud buckets, scans and CJK PDFs, npm install any of: ${missing.join(' ')}`,
    ],
  ];
}
