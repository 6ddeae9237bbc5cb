const LITERAL = /\[[^[\]]*\]|'[^']*'/g;
const DATE_FIELD = /^(?:([yYMLDdEHhkKmsSaAzZxXQWwGl])\1{0,5}|[DMQ]o|LTS?|T)+$/;
const SURELY_A_DATE =
  /yy|YY|MMM|(?:MM|mm|DD|dd|HH|hh)[-/.:]|[-/.:](?:MM|mm|DD|dd|ss)|ddd|EEE|\b(?:LTS?|LL+|ll+)\b|^h ?[aA]$/;
const NOT_PROSE = [
  /^:[a-z_][\w.]*$/, // a Ruby symbol
  /^#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i, // a colour
  /^(?:\.{0,2}\/[\w.@~-]+){2,}\/?$|^[\w./@-]+\.(?:png|jpe?g|gif|svg|webp|ico|css|html|pdf|mp[34])$/, // a path
  /^[¤$+-]?[#0,. ]*[#0]E[+-]?0+$/, // scientific notation
  /^(?:%[-_0^:]?[A-Za-z%]|[^\p{L}%]|(?<=%[a-zA-Z])[TZ])+$/u, // strftime
];
/** PHP writes each field as one letter, so two fields that belong together must show that they are no initials. */
const PHP_FIELDS = /^(?:\\of|\\.|(?:[dDjlFmMnYyaAgGhHisTPOeuv]|jS|dS|Ymd|His)(?![A-Za-z])|[年月日]|[^\p{L}\d\\])+$/u;
const SURELY_A_PHP_DATE =
  /[gGhH][:.]i|[FM],? (?:[dj]|Y)|[dj]S?\.? (?:\\of|\\.| )*[FM]|Y[-/.年]m|Y年n|[mn][-/.月][dj]|[dj][-/.][mnM]|m[-/.]Y|Ymd/;
const LONGEST = 200;

/** Whether a value is for a program to read: a date or number pattern, a symbol, a colour, a path. */
export function isPattern(value: string): boolean {
  if (value.length > LONGEST) return false;
  if (NOT_PROSE.some((pattern) => pattern.test(value))) return true;
  if (SURELY_A_PHP_DATE.test(value) && PHP_FIELDS.test(value)) return true;
  if (!SURELY_A_DATE.test(value)) return false;
  const words = value.replace(LITERAL, ' ').match(/\p{L}+/gu) ?? [];
  return words.length > 0 && words.every((word) => word.length <= 8 && DATE_FIELD.test(word));
}
