import type { Command } from 'commander';

/** The flags that `loadSettings` turns into a translator's options. */
export function addProviderFlags(command: Command): void {
  command
    .optionsGroup('Provider:')
    .option(
      '-p, --provider <name[,fallback…]>',
      'who translates; each fallback takes what the last cannot (default: local,apertium)',
    )
    .option('--model <name>', "the first provider's model")
    .option('--formality <formal|informal>', 'where a provider has the choice')
    .option('--max-length <n>', 'the most characters that a translation may have')
    .option('--review <provider>', 'a second provider, which revises the translations that have warnings')
    .option('--review-all', 'have it revise every translation')
    .option('--batch', "use the provider's batch API: half price, within a day")
    .option('--quota <amount/window>', 'a sliding window, such as 2000000/h, 33300/min or 500req/min')
    .option('--concurrency <n>', 'requests in flight')
    .option('--no-memory', 'neither reuse nor keep translations')
    .option('--config <file>', 'settings in place of ./wordferry.yaml')
    .optionsGroup('Options:');
}
