import { tsPlugin } from '@sveltejs/acorn-typescript';
import { type Options, Parser, type Program } from 'acorn';
import { InputError, placeAt } from '../../../core/errors.ts';
import { syntaxError } from '../general/general-format.ts';
import { tooDeep } from '../tree/tree.ts';

const TypeScriptParser = Parser.extend(tsPlugin());
const OPTIONS: Options = {
  ecmaVersion: 'latest',
  preserveParens: true,
  allowImportExportEverywhere: true,
  allowAwaitOutsideFunction: true,
  allowReturnOutsideFunction: true,
};
/** Real modules need less than one. */
const MAX_TOKENS_PER_CHARACTER = 4;
const SPARE_TOKENS = 10_000;

export function parseModule(text: string, file: string): Program {
  try {
    if (/\.[cm]?js$/i.test(file)) return Parser.parse(text, OPTIONS);
    return limitedParser(text, file).parse(text, { ...OPTIONS, sourceType: 'module', locations: true });
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const offset = 'pos' in error && typeof error.pos === 'number' ? error.pos : 0;
    if (error.message.includes('stack space')) throw tooDeep(file, text, offset);
    const cause = error.message.replace(/\.? \(\d+:\d+\)$/, '').replace(/^\p{Lu}/u, (first) => first.toLowerCase());
    throw syntaxError('JavaScript or TypeScript', file, text, offset, cause);
  }
}

/** What acorn's plug-ins may override, which its types leave out. */
interface Tokenizer {
  readonly start: number;
  nextToken(): void;
}

/**
 * Brackets can mean several things in TypeScript. The parser tries each meaning, which takes exponential time where
 * they nest, so it is stopped once it has read the file several times over.
 */
function limitedParser(text: string, file: string): typeof Parser {
  let left = text.length * MAX_TOKENS_PER_CHARACTER + SPARE_TOKENS;
  const Base = TypeScriptParser as unknown as new () => Tokenizer;
  return class extends Base {
    override nextToken(): void {
      if (--left < 0) {
        const reason = 'its brackets nest too deeply to be read. Move the messages into a file without such code.';
        throw new InputError(placeAt(file, text, this.start), reason, { code: 'nested-too-deep' });
      }
      super.nextToken();
    }
  } as unknown as typeof Parser;
}
