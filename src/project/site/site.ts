import { dirname, join, posix, relative, resolve, sep } from 'node:path';
import type { FormatOptions } from '../../formats/format.ts';
import type { SourceFile } from '../listing/source-file.ts';
import { isUri, statOf } from '../storage.ts';
import { generatorFinder, type SiteGenerator } from './generators.ts';
import { fenceFinder, replaceAddresses } from './links.ts';

const PAGE_FORMATS = ['markdown', 'mdx', 'html'];
/** What a link may end in, and what the file that it means ends in instead. */
const SPELLINGS: readonly (readonly [link: string, file: string])[] = [
  ['', ''],
  ['', '.md'],
  ['', '.mdx'],
  ['.html', '.md'],
  ['', '/index.md'],
  ['', '/index.html'],
];

type Relink = (
  text: string,
  block: { readonly start: number },
  target: { readonly language: string; readonly path: string },
) => string;

/** What a project's pages need so that their translations build as a site. */
export class Site {
  readonly #files: readonly SourceFile[];
  readonly #generatorOf: ReturnType<typeof generatorFinder>;
  #byPath: Map<string, SourceFile> | undefined;

  /** `files` are the project's. Without any, pages are left as they are. */
  constructor(files: readonly SourceFile[], projectFolder: string) {
    this.#files = files;
    this.#generatorOf = generatorFinder(projectFolder);
  }

  formatOptionsOf(file: SourceFile): FormatOptions | undefined {
    return this.#isPage(file) ? this.#generatorOf(dirname(file.input.name))?.options : undefined;
  }

  /** Makes each address in a translated block lead to the translation of its file if there is one, else to the file. */
  relinker(file: SourceFile, page: string): Relink {
    const generator = this.#isPage(file) ? this.#generatorOf(dirname(file.input.name)) : undefined;
    // Hugo's links are between addresses, not files, and it shares a page's pictures among its languages.
    if (!this.#isPage(file) || generator?.name === 'hugo' || file.settings.relink === false) return (text) => text;
    const fenceAt = fenceFinder(page);
    return (text, block, { language, path }) =>
      isUri(path)
        ? text
        : replaceAddresses(text, fenceAt(block.start), (address) =>
            this.#relink(address, file, generator, language, path),
          );
  }

  #isPage({ format, input }: SourceFile): boolean {
    return this.#files.length > 0 && PAGE_FORMATS.includes(format.name) && !isUri(input.name);
  }

  #relink(
    address: string,
    file: SourceFile,
    generator: SiteGenerator | undefined,
    language: string,
    output: string,
  ): string {
    const [, written = '', rest = ''] = /^([^?#]*)(.*)$/s.exec(address) ?? [];
    const isRooted = written.startsWith('/');
    const root = generator?.name === 'vitepress' ? generator.root : undefined;
    if (!written || /^(?:[a-z][\w+.-]*:|\/\/)/i.test(written) || (isRooted && !root)) return address;

    const path = decoded(written);
    const [from, to] = isRooted && root ? [root, root] : [resolve(dirname(file.input.name)), resolve(dirname(output))];
    const destination = this.#destinationOf(join(from, path).replace(/[\\/]$/, ''), language);
    // A picture of the same name beside the translation is its localised version.
    const stays =
      !destination || (!destination.isTranslated && (isRooted || this.#destinationOf(join(to, path), language)));
    if (stays) return address;

    const moved = relative(to, destination.path).replaceAll(sep, '/');
    if (isRooted && moved.startsWith('..')) return address;
    if (posix.join('.', path, '.') === posix.join('.', moved)) return address;
    const lead = isRooted ? '/' : written.startsWith('.') && !moved.startsWith('.') ? './' : '';
    const spelled = lead + moved + (written.endsWith('/') && moved ? '/' : '');
    return (path === written && !/ /.test(moved.replace(path, '')) ? spelled : encodeURI(spelled)) + rest;
  }

  /** Where a link to a path should lead, spelled as the link is. Undefined if no file is there. */
  #destinationOf(path: string, language: string): { path: string; isTranslated: boolean } | undefined {
    this.#byPath ??= new Map(this.#files.map((file) => [resolve(file.input.name), file]));
    for (const [linkEnd, fileEnd] of SPELLINGS) {
      if (!path.endsWith(linkEnd)) continue;
      const file = join(path.slice(0, path.length - linkEnd.length) + fileEnd);
      const output = this.#byPath.get(file)?.outputs.get(language);
      if (output && !isUri(output) && output.endsWith(fileEnd)) {
        const translated = resolve(output);
        return { path: translated.slice(0, translated.length - fileEnd.length) + linkEnd, isTranslated: true };
      }
      if (statOf(file)?.isFile()) return { path, isTranslated: false };
    }
    return undefined;
  }
}

function decoded(written: string): string {
  try {
    return decodeURI(written);
  } catch {
    return written;
  }
}
