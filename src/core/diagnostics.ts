/** Where in a file something is. Lines and columns count from one. */
export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}

/** A way out that takes an option. Each front end spells the option in its own way. */
export interface Hint {
  /** The option's name in the library, such as `maxCost`. */
  readonly option: string;
  /** A whole sentence, in which `{option}` stands for the option: "Raise {option}, or translate less." */
  readonly text: string;
  /** What to do where a front end lacks the option: "Save the file as UTF-8." */
  readonly otherwise?: string;
}

/** An error, a failure or a warning, as data. */
export interface Diagnostic {
  /** Stable, and listed in `docs/diagnostics.md`. Programs test this, and never the message. */
  readonly code: string;
  /** The cause, and any way out that takes no option. */
  readonly message: string;
  readonly place?: Place;
  readonly hint?: Hint;
}

/** What a diagnostic has besides its message and its place. */
export type DiagnosticDetails = Pick<Diagnostic, 'code' | 'hint'>;

/** How a front end writes an option. Undefined if it does not have the option. */
export type OptionSpelling = (option: string) => string | undefined;

/** The options of `loadGlossary` whose own names would be taken for those of a job. */
const GLOSSARY_OPTIONS: Readonly<Record<string, string>> = {
  glossaryLanguages: 'languages',
  glossaryEncoding: 'encoding',
};

const librarySpelling: OptionSpelling = (option) =>
  option in GLOSSARY_OPTIONS ? `the glossary's "${GLOSSARY_OPTIONS[option]}" option` : `the "${option}" option`;

/** A diagnostic's message and then its hint, in a front end's spelling: by default, the library's. */
export function explain({ message, hint }: Pick<Diagnostic, 'message' | 'hint'>, spell = librarySpelling): string {
  if (!hint) return message;
  const option = spell(hint.option);
  const advice = option ? hint.text.replaceAll('{option}', () => option) : hint.otherwise;
  return advice ? `${message} ${advice}` : message;
}

/** As compilers write it: `file:line:column`. */
export function formatPlace({ file, line, column }: Place): string {
  return [file, line, line && column].filter((part) => part !== undefined).join(':');
}

/** `explain`, after the diagnostic's place if it has one. */
export function explainAt(diagnostic: Omit<Diagnostic, 'code'>, spell?: OptionSpelling): string {
  const text = explain(diagnostic, spell);
  return diagnostic.place ? `${formatPlace(diagnostic.place)}: ${text}` : text;
}
