// `npm test`: sets up what is missing, then runs Vitest with the same arguments.
import { spawnSync } from 'node:child_process';
import { TEST_PACKAGES } from './setup/debian-packages.mjs';
import { build, installDebian, installPackages, ROOT } from './setup/steps.mjs';

// Each takes minutes on a fresh machine.
const [hasPrograms] = await Promise.all([installDebian(TEST_PACKAGES), installPackages().then(build)]);
if (!hasPrograms) {
  console.error(`Some tests drive real programs, and fail without them. Debian calls them: ${TEST_PACKAGES.join(' ')}`);
}
const vitest = ['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, vitest, { cwd: ROOT, stdio: 'inherit' }).status ?? 1;
