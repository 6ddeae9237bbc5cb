#!/usr/bin/env node
// The command as it is installed.
import { bundleLoader } from './bundle.ts';

/** The build fills it in. */
declare const FIRST_CHUNK: string;
const MODULES = '../main.js';

// Node.js 21, and 22 before 22.12, cannot run the bundle. A stack trace is of more use with the modules' names.
if (process.features.require_module && !process.env.WORDFERRY_DEBUG)
  bundleLoader(new URL('./', import.meta.url))(FIRST_CHUNK);
else void import(new URL(MODULES, import.meta.url).href);
