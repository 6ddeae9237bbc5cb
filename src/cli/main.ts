import { setFlagsFromString } from 'node:v8';
import { CommanderError } from 'commander';
import { codeOf, InputError, messageOf, UsageError, WordferryError } from '../core/errors.ts';
import { EXIT } from './exit-status.ts';
import { createProgram } from './program.ts';
import { say } from './terminal.ts';

// On a large machine V8 lets the heap grow to four times what is in use before it collects. The flag waits, since
// any new one voids the bytecode that Node.js ships for the modules that have yet to load.
setTimeout(() => setFlagsFromString('--heap-growing-percent=100'), 1000).unref();

// A reader that has seen enough, as `head` has, is no failure.
process.stdout.on('error', (error) => (codeOf(error) === 'EPIPE' ? process.exit() : fail(error)));

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.usage;
    return;
  }
  process.exitCode = error instanceof UsageError || error instanceof InputError ? EXIT.usage : EXIT.failed;
  if (process.env.WORDFERRY_DEBUG) console.error(error);
  else if (error instanceof WordferryError) say(`error: ${error.message}`);
  else say(`error: ${messageOf(error)}. This was not expected: WORDFERRY_DEBUG=1 shows where it happened.`);
}

void createProgram().parseAsync().catch(fail);
