// Preloaded into a measured process. It is a script, since a module would start Node.js's slower loader for all.
process.on('exit', () => require('node:fs').writeSync(2, `peak ${process.resourceUsage().maxRSS}\n`));
