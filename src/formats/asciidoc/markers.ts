// What the lines of AsciiDoc begin with.

/** A block whose content is not prose, and one whose content is, unless its style says otherwise. */
export const VERBATIM_DELIMITER = /^(?:-{4,}|\.{4,}|\+{4,}|\/{4,}|```(?!`).*)$/;
export const PROSE_DELIMITER = /^(?:={4,}|\*{4,}|_{4,}|--)$/;
export const TABLE_DELIMITER = /^[|!,:]={3,}$/;
export const BLOCK_ATTRIBUTES = /^\[(?:\[[^\]]+\]|[^\s[].*|)\]$/;
export const COMMENT = /^\/\/(?!\/)/;
export const DIRECTIVE = /^\\?(?:include|ifn?def|ifeval|endif)::\S*\[.*\]$/;
export const ATTRIBUTE_ENTRY = /^:(!?[\w-]+!?):(?:\s+|$)/;
export const BLOCK_MACRO = /^([a-z][\w-]*)::(?:\S[^[]*)?\[(?=.*\]$)/;
export const BREAK = /^(?:\+|'{3,}|<{3,}|([-*_])( ?)\1\2\1)$/;
export const HEADING = /^(={1,6}|#{1,6})\s+(?=\S)/;
export const UNDERLINE = /^([=\-~^+])\1+$/;
export const BLOCK_TITLE = /^\.(?=\.?[^\s.])/;
export const LIST_ITEM =
  /^(?:(?:-|\*{1,5}|•)\s+(?:\[[ x*]\]\s+)?|(?:\.{1,5}|\d+\.|[A-Za-z]\.|[ivxIVX]+\)|<(?:\d+|\.)>)\s+)(?=\S)/;
/** What follows the term of a description list. */
export const TERM_END = /(?<=[^\s:])(?::{2,4}|;;)(?:\s+|$)/;
export const PARAGRAPH_LABEL = /^(?:(?:NOTE|TIP|IMPORTANT|CAUTION|WARNING):\s+|(?:> ?)+)/;

/** The styles of blocks whose content is prose. Any other, such as `source` or `plantuml`, is left as it is. */
export const PROSE_STYLE =
  /^(?:|normal|quote|example|sidebar|open|abstract|partintro|NOTE|TIP|IMPORTANT|CAUTION|WARNING|tabs|horizontal|qanda|glossary|bibliography|discrete|float)$/i;
/** The attributes of a document that a reader sees. */
export const WORDED_ATTRIBUTE =
  /^(?:description|navtitle|reftext|toc-title|[\w-]+-(?:caption|label|signifier|refsig))$/;
