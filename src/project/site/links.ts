import { firstIndex } from '../../core/collections.ts';
import { splice } from '../../formats/kit/splice.ts';

/** Where an address stands in Markdown or HTML. Each has it in a group. */
const ADDRESSES = [
  /\]\(\s*<([^<>\n]+)>/, // [text](<a file>)
  /\]\(\s*((?:[^\s()]|\([^\s()]*\))+)/, // [text](file)
  /^[ \t>]*\[[^\]^][^\]]*\]:[ \t]*<?([^\s<>]+)/, // [label]: file
  /\s(?:src|href|poster|data|srcset)\s*=\s*(?:"([^"]*)"|'([^']*)')/,
  /(?:\bfrom|\bimport|\brequire|\burl)\s*\(?\s*["']?(\.{1,2}\/[^\s"'()]+)/, // MDX, Vue and CSS
  /(?:^\s*<<<|@include:)\s*(\.{1,2}\/[^\s{>]+?)(?=-->|[\s{]|$)/, // VitePress's snippets
  /^\s*(?:- )?[\w-]+:\s+["']?(\.{1,2}\/[^\s"']+)/, // front matter
];
const CODE_SPAN = /(?<!`)(?:`[^`]+`|``.+?``)(?!`)/;
const ADDRESS = new RegExp([CODE_SPAN, ...ADDRESSES].map(({ source }) => source).join('|'), 'dg');
const FENCE = /^[\s>]*(?:[-*+] |\d+[.)] )?\s*(`{3,}(?=[^`]*$)|~{3,})(.*)/;

/** The fence of the code that is open after a line, given the one that was open before it. */
function fenceAfter(line: string, open: string | undefined): string | undefined {
  const [, fence, rest = ''] = FENCE.exec(line) ?? [];
  if (!open || !fence) return open ?? fence;
  return fence.startsWith(open) && !rest.trim() ? undefined : open;
}

/** Gives a function that tells the fence of the code that an offset of a page lies in, if it does. */
export function fenceFinder(page: string): (offset: number) => string | undefined {
  const changes: { at: number; fence: string | undefined }[] = [];
  for (const { 0: line, index } of page.matchAll(/^.*(?:```|~~~).*$/gm)) {
    changes.push({ at: index + line.length, fence: fenceAfter(line, changes.at(-1)?.fence) });
  }
  return (offset) => changes[firstIndex(changes, ({ at }) => at > offset) - 1]?.fence;
}

/** Changes the addresses in some lines of a page, but not those in its code. `fence` is the one open at their start. */
export function replaceAddresses(
  text: string,
  fence: string | undefined,
  replace: (address: string) => string,
): string {
  let open = fence;
  return text.replace(/^.+$/gm, (line) => {
    const wasOpen = open;
    open = fenceAfter(line, open);
    if (wasOpen || open) return line;
    const edits = [...line.matchAll(ADDRESS)].flatMap(({ 0: whole, indices }) => {
      const [start, end] = indices?.slice(1).find(Boolean) ?? [];
      if (start === undefined || end === undefined) return [];
      const written = line.slice(start, end);
      const isList = whole.trimStart().startsWith('srcset');
      return [{ start, end, text: isList ? written.replace(/(?<=^|,\s*)[^\s,]+/g, replace) : replace(written) }];
    });
    return splice(line, edits);
  });
}
