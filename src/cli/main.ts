#!/usr/bin/env node
import { CommanderError } from 'commander';
import { explainAt } from '../core/diagnostics.ts';
import { InputError, messageOf, UsageError, WordferryError } from '../core/errors.ts';
import { EXIT } from './exit-status.ts';
import { createProgram } from './program.ts';
import { asFlag } from './spelling.ts';
import { guardStandardOutput } from './standard-output.ts';
import { say } from './terminal.ts';

guardStandardOutput((error) => {
  fail(error);
  process.exitCode = EXIT.failed;
});

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.usage;
    return;
  }
  process.exitCode = error instanceof UsageError || error instanceof InputError ? EXIT.usage : EXIT.failed;
  if (process.env.WORDFERRY_DEBUG) console.error(error);
  else if (error instanceof WordferryError) say(`error: ${explainAt(error.diagnostic, asFlag)}`);
  else say(`error: ${messageOf(error)}. This was not expected: WORDFERRY_DEBUG=1 shows where it happened.`);
}

void createProgram().parseAsync().catch(fail);
