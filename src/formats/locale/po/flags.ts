import type { Dialect } from '../messages/dialect.ts';

/** By the language of a flag such as `c-format`. The placeholders of the other languages are known in every message. */
const SYNTAXES: readonly (readonly [RegExp, readonly string[]])[] = [
  [/^(?:c|objc|awk|perl|php|python|ruby|javascript|java-printf|lua|tcl|elisp|go|gcc-internal)$/, ['c-format']],
  [/^boost$/, ['boost', 'c-format']],
  [/^(?:lisp|scheme)$/, ['lisp']],
];

/** What an entry's flags say of its message. Without a format flag, it is read as its file's other messages are. */
export function dialectOf(flags: readonly string[], ofFile: Dialect): Dialect {
  const languages = flags.flatMap((flag) => /^(?!no-)(.+)-format$/.exec(flag)?.[1] ?? []);
  if (languages.length === 0) return ofFile;
  const flagged = SYNTAXES.flatMap(([pattern, names]) => (languages.some((name) => pattern.test(name)) ? names : []));
  return {
    ...ofFile,
    fixedOrder: languages.includes('python'),
    messageFormat: languages.includes('java'),
    // The flag settles that "%ubytes" is a number and a word, and no name.
    syntaxes: [...flagged, ...(ofFile.syntaxes ?? []).filter((name) => name !== 'drupal')],
  };
}
