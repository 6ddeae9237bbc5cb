// What the lines of reStructuredText begin with.

export const ADORNMENT = /^([!-/:-@[-`{-~])\1*$/;
export const EXPLICIT = /^(?:\.\.|__)(?:\s|$)/;
export const DIRECTIVE = /^\.\.\s+([\w.+:-]+?) ?::(?:\s+|$)/;
export const FOOTNOTE = /^\.\.\s+\[[^\s\]]+\](?:\s+|$)/;
export const BULLET = /^[-+*•‣⁃](?:\s+|$)/;
export const ENUMERATOR =
  /^(?:\((?:\d+|[A-Za-z#]|[IVXLCDM]+|[ivxlcdm]+)\)|(?:\d+|[A-Za-z#]|[IVXLCDM]+|[ivxlcdm]+)[.)])(?:\s+|$)/;
export const FIELD = /^:(?![: ])((?:[^:\\]|\\.|:(?![ `]|$)){1,200})(?<! ):(?:\s+|$)/;
export const LINE_BLOCK = /^\|(?:\s+|$)/;
export const ATTRIBUTION = /^(?:---?(?!-)|—)\s*(?=\S)/;
export const DOCTEST = /^>>>(?:\s|$)/;

const OPTION = String.raw`(?:[-+][A-Za-z\d]|(?:--|/)[A-Za-z\d][\w-]*)(?:[ =](?:[A-Za-z][\w-]*|<[^<>]+>))?`;
export const OPTIONS = new RegExp(`^${OPTION}(?:, ${OPTION})*(?: {2,}|$)`);

/** Fields that hold a type, a name or a setting. */
export const NO_PROSE_FIELD =
  /^(?:(?:r|var|kw)?type|meta|authors?|organization|contact|address|version|revision|date|copyright|license|orphan|tocdepth|slug|tags|category|status|template)\b/i;
export const WORDED_OPTION = /^(?:alt|caption|subtitle|synopsis)$/;
