import type { Author, TextRecord } from './record.ts';

// One line holds a text's records in all languages: "SOURCE de=TARGET es+TARGET fr=TARGET@OLDER_SOURCE".

const MARKS: Readonly<Record<Author, string>> = {
  machine: '=',
  person: '+',
  approved: '^',
  stopgap: '*',
  pseudo: '~',
  untranslated: '!',
  unaligned: '?',
};
const AUTHORS = new Map(Object.entries(MARKS).map(([author, mark]) => [mark, author as Author]));
const COLUMN = /^([\w-]+)(\W)([\w-]*)(?:@(.+))?$/;

/** `records` are by language, in order. */
export function formatTextLine(source: string, records: Iterable<readonly [string, TextRecord]>): string {
  let line = source;
  for (const [language, record] of records) {
    line += ` ${language}${MARKS[record.author]}${record.target}${record.source === source ? '' : `@${record.source}`}`;
  }
  return line;
}

/** Undefined if the line is malformed. */
export function parseTextLine(line: string): { source: string; records: Map<string, TextRecord> } | undefined {
  const [source = '', ...columns] = line.split(' ');
  const records = new Map<string, TextRecord>();
  for (const column of columns) {
    const [, language = '', mark = '', target = '', older] = COLUMN.exec(column) ?? [];
    const author = AUTHORS.get(mark);
    if (!author) return undefined;
    records.set(language, { source: older ?? source, target, author });
  }
  return { source, records };
}
