// `npm start`: sets up what is missing, then runs the command with the same arguments.
import { build, installPackages } from './setup/steps.mjs';

await installPackages();
await build();
process.chdir(process.env.INIT_CWD ?? '.');
await (await import('./setup/apertium.mjs')).installApertium();
await import('../dist/bin/wordferry.js');
