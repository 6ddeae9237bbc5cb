#!/usr/bin/env node
// The command as it is installed. Node.js 21, and 22 before 22.12, cannot run the bundle, and take the modules.
import { bundleLoader } from './bundle.ts';

/** The build fills it in. */
declare const FIRST_CHUNK: string;
const MODULES = '../main.js';

if (process.features.require_module) bundleLoader(new URL('./', import.meta.url))(FIRST_CHUNK);
else void import(new URL(MODULES, import.meta.url).href);
