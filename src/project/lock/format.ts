import { cached } from '../../core/collections.ts';
import type { OutputRecord, TextRecord } from './record.ts';
import type { LockedInput } from './schema.ts';
import { formatTextLine } from './text-line.ts';

export const LOCK_VERSION = 2;

/** A key or a block stands once, however many languages it has, and on a line of its own, so that branches merge. */
export function formatLock(records: readonly OutputRecord[]): string {
  const list = (items: readonly string[], indent: string): string => items.map((item) => indent + item).join(',\n');
  const inputs = groupsOf(records).map((group) => {
    const { path, outputs, keys, blocks } = lockedInput(group);
    const keyLines = Object.keys(keys ?? {})
      .sort()
      .map((key) => `${JSON.stringify(key)}: "${keys?.[key]}"`);
    const members = [
      `"path": ${JSON.stringify(path)}`,
      `"outputs": [\n${list(
        outputs.map((output) => JSON.stringify(output)),
        '        ',
      )}\n      ]`,
      ...(keys ? [`"keys": {\n${list(keyLines, '        ')}\n      }`] : []),
      ...(blocks
        ? [
            `"blocks": [\n${list(
              blocks.map((line) => `"${line}"`),
              '        ',
            )}\n      ]`,
          ]
        : []),
    ];
    return `{\n${list(members, '      ')}\n    }`;
  });
  return `{\n  "version": ${LOCK_VERSION},\n  "inputs": [\n${list(inputs, '    ')}\n  ]\n}\n`;
}

/** The records must have one input, different languages, and the same blocks if they have any. */
export function lockedInput(group: readonly OutputRecord[]): LockedInput {
  const first = group[0] as OutputRecord;
  return {
    path: first.input,
    outputs: group.map(({ output, language, from, file, written, edited, corrections, ownBlocks }) => ({
      path: output,
      language,
      from,
      file,
      written,
      edited: edited || undefined,
      corrections,
      own: ownBlocks?.join(' ') || undefined,
    })),
    keys: first.keys && keyLines(group),
    blocks: first.blocks?.map(({ source }, at) => {
      const columns = group.map(({ language, blocks }) => [language, blocks?.[at] as TextRecord] as const);
      return formatTextLine(
        source,
        columns.filter(([, record]) => !isCopy(record)),
      );
    }),
  };
}

/** Code and other markup that the translation has just as the source does, which needs no column. */
export function copyOf(source: string): TextRecord {
  return { source, target: source, author: 'machine' };
}

function isCopy({ source, target, author }: TextRecord): boolean {
  return source === target && author === 'machine';
}

function keyLines(group: readonly OutputRecord[]): Record<string, string> {
  const columns = new Map<string, [string, TextRecord][]>();
  for (const { language, keys = [] } of group) {
    for (const [key, record] of keys) cached(columns, key, () => []).push([language, record]);
  }
  return Object.fromEntries(
    Array.from(columns, ([key, records]) => [key, formatTextLine(usualSource(records), records)]),
  );
}

/** What most languages were made from, by a majority vote in one pass. */
function usualSource(records: readonly (readonly [string, TextRecord])[]): string {
  let [usual, lead] = ['', 0];
  for (const [, { source }] of records) {
    if (lead === 0) usual = source;
    lead += source === usual ? 1 : -1;
  }
  return usual;
}

/** The outputs of one input share an entry, unless they were made from different versions of a document. */
function groupsOf(records: readonly OutputRecord[]): OutputRecord[][] {
  const byOrder = (a: string, b: string): number => Number(a > b) - Number(a < b);
  const sorted = records.toSorted(
    (a, b) => byOrder(a.input, b.input) || byOrder(a.language, b.language) || byOrder(a.output, b.output),
  );
  const groups: OutputRecord[][] = [];
  const alike = new Map<string, OutputRecord[][]>();
  for (const record of sorted) {
    const shape = record.keys ? 'keys' : record.blocks?.map(({ source }) => source).join(' ');
    const candidates = cached(alike, `${record.input}\0${shape}`, () => []);
    const group = candidates.find((members) => members.at(-1)?.language !== record.language);
    if (group) {
      group.push(record);
    } else {
      candidates.push([record]);
      groups.push(candidates.at(-1) as OutputRecord[]);
    }
  }
  return groups;
}
