/** What a placeholder is to its sentence. `open` and `close` are tags, which pair up by `name`. */
export interface PlaceholderRole {
  readonly kind: 'word' | 'mark' | 'break' | 'open' | 'close';
  /** A tag's name. A tag that breaks the line has one too. */
  readonly name?: string;
  /** On an `open`: the pair encloses no prose, and the whole of it is one placeholder of this kind. */
  readonly verbatim?: 'word' | 'mark';
}

/** One form that a syntax's placeholders take. */
export interface Rule {
  /** Each match holds one of these, so a text without them needs no search. */
  readonly signs: readonly string[];
  readonly pattern: RegExp;
  /** Default: a word. */
  readonly role?: (match: RegExpExecArray) => PlaceholderRole;
  /** Gives back the end of a match that is not part of the placeholder. */
  readonly trim?: (match: string) => string;
}

/**
 * Where a syntax applies without being asked for. Each scope takes in the one before it.
 * - `prose`: every text, since ordinary words never look like this.
 * - `strings`: plain texts and cells, which often come out of a program.
 * - `messages`: locale files.
 */
export const SCOPES = ['prose', 'strings', 'messages'] as const;

export interface PlaceholderSyntax {
  readonly scope?: (typeof SCOPES)[number];
  /** A message that matches shows that its whole file uses the syntax. */
  readonly evidence?: RegExp;
  readonly rules: readonly Rule[];
}

/** `signs` are separated by spaces. */
function rule(signs: string, pattern: RegExp, role?: PlaceholderRole | Rule['role']): Rule {
  return { signs: signs.split(' '), pattern, role: typeof role === 'object' ? () => role : role };
}

const BREAK: PlaceholderRole = { kind: 'break' };
const MARK: PlaceholderRole = { kind: 'mark' };
const opens = (name: string): PlaceholderRole => ({ kind: 'open', name });
const closes = (name: string): PlaceholderRole => ({ kind: 'close', name });

function angleTag({ 0: tag, groups: { name = '' } = {} }: RegExpExecArray): PlaceholderRole {
  if (/^(?:br|hr|p|div|li|ul|ol|tr|td|th|h[1-6])$/i.test(name)) return { kind: 'break', name };
  return tag.endsWith('/>') ? { kind: 'word' } : { kind: tag[1] === '/' ? 'close' : 'open', name };
}

function verbatimTag({ groups: { name = '' } = {} }: RegExpExecArray): PlaceholderRole {
  return { kind: 'open', name, verbatim: /^(?:script|style)$/i.test(name) ? 'mark' : 'word' };
}

/** The name includes the bracket, so that `[b]` does not pair with `</b>`. */
function bracketTag({ 0: tag, groups: { name = '' } = {} }: RegExpExecArray): PlaceholderRole {
  const verbatim = /^(?:code|img|embed|noparse|youtube)$/i.test(name) ? 'word' : undefined;
  return { kind: tag[1] === '/' ? 'close' : 'open', name: tag[0] + name.toLowerCase(), verbatim };
}

/** Punctuation after an address belongs to the sentence, unless the address opened that bracket. */
function withoutTrailingPunctuation(address: string): string {
  let end = address.length;
  while (end > 0) {
    const last = address.charAt(end - 1);
    const opener = { ')': '(', ']': '[', '}': '{' }[last];
    if (opener ? address.includes(opener) : !".,;:!?'’…*".includes(last)) break;
    end--;
  }
  return address.slice(0, end);
}

/**
 * Every syntax, by name. Of two matches that start at one place, the one that stands first here wins.
 * Every repetition is bounded or cannot start again inside itself, so a scan takes linear time.
 */
export const PLACEHOLDER_SYNTAXES: Readonly<Record<string, PlaceholderSyntax>> = {
  addresses: {
    scope: 'prose',
    rules: [
      {
        signs: ['://', 'www.'],
        // Chinese and Japanese put no space after an address, and neither does BBCode's closing tag.
        pattern:
          /(?<![A-Za-z\d])(?:[A-Za-z][A-Za-z\d+]{1,15}:\/\/|www\.)[^\s<>"«»“”\u3000-\u9fff\uff00-\uffef]+?(?=[\s<>"«»“”\u3000-\u9fff\uff00-\uffef]|\[\/[a-z]{1,10}\]|$)/u,
        trim: withoutTrailingPunctuation,
      },
      rule('@', /(?<![\w.+-])(?:mailto:)?[\w.+-]{1,64}@[A-Za-z\d-]{1,63}(?:\.[A-Za-z\d-]{1,63}){1,8}/u),
    ],
  },
  'line-breaks': {
    scope: 'prose',
    rules: [rule('\n \r \t \v \f \u2028 \u2029', /(?<!\s)\s*[\n\r\t\v\f\u2028\u2029]\s*/u, BREAK)],
  },
  // Comments, elements that hold code, and elements that their author keeps from translation.
  html: {
    scope: 'strings',
    rules: [
      rule('<!--', /<!--(?:(?!<!--).){0,2000}?-->/su, MARK),
      rule(
        '<',
        /<(?<name>code|kbd|samp|tt|var|pre|script|style|math|noparse)(?:\s[^<>]{0,2000})?(?<!\/)>/iu,
        verbatimTag,
      ),
      rule(
        '<',
        /<(?<name>[a-z][\w-]{0,80})(?=\s)(?=[^<>]{0,2000}?(?:\stranslate\s*=\s*["']?no\b|[\s"'=]notranslate\b))[^<>]{1,2000}(?<!\/)>/iu,
        verbatimTag,
      ),
    ],
  },
  tags: {
    scope: 'prose',
    rules: [
      // One attribute must have a value, or "<your name here>" would be a tag.
      rule(
        '<',
        /<\/?(?<name>[A-Za-z][\w:.-]{0,80}|\d{1,3})(?:\s(?=[^<>]{0,2000}=)(?:"[^"<]{0,2000}"|'[^'<]{0,2000}'|[^<>"']){1,2000}?|\s?)\/?>/u,
        angleTag,
      ),
      // <a download>, where its end follows or HTML knows the attribute
      rule('</', /<(?<name>[A-Za-z][\w-]{0,80})(?: [\w:@.-]{1,40}){1,8}>(?=.{0,2000}?<\/\k<name>>)/su, angleTag),
      rule(
        '<',
        /<(?<name>[a-z]{1,10})(?: (?:checked|controls|disabled|download|hidden|required)){1,8} ?\/?>/u,
        angleTag,
      ),
      // Unity's <color=red> and <#ff0000>
      rule('<', /<(?<name>[a-z][a-z-]{0,20})=(?:"[^"<>]{0,200}"|[^\s<>"]{1,200})(?: [^<>]{1,200})?>/iu, angleTag),
      rule('<#', /<#[\da-f]{3,8}>/iu, opens('color')),
      rule('&', /&(?:[A-Za-z][A-Za-z\d]{1,30}|#\d{1,7}|#[xX][\dA-Fa-f]{1,6});/u),
    ],
  },
  // BBCode, and WordPress's shortcodes. A tag needs an end or a value, or "[sic]" would be one.
  'bracket-tags': {
    scope: 'prose',
    rules: [
      rule('[/', /\[(?<name>[a-z][\w-]{0,40})(?:[ =][^[\]]{0,500})?\](?=.{0,2000}?\[\/\k<name>\])/isu, bracketTag),
      rule('[/', /\[\/(?<name>[a-z][\w-]{0,40})\](?!\()/iu, bracketTag),
      rule('[', /\[(?<name>[a-z][\w-]{0,40})(?: [\w-]{1,40}){0,4}=["'#][^[\]]{0,500}\](?!\()/u, bracketTag),
      rule(
        '[',
        /\[(?<name>(?:color|size|font|url|quote|img)(?==)|[a-z][\w-]{1,40}(?= [a-z][\w-]{1,40}=))[^[\]]{1,500}\](?!\()/u,
        bracketTag,
      ),
      rule('[', /\[(?:[a-z]{2,20}(?:_[a-z\d]{1,20}){1,5}|gallery|playlist|[a-z][\w-]{0,40} ?\/)\](?!\()/u),
      rule('[', /(?<=^\s{0,80})\[[a-z]{2,20}(?:-[a-z\d]{1,20}){1,5}\](?=\s*$)/u),
      rule('[br] [hr] [*]', /\[[bh]r\]|\[\*\](?=.{0,2000}?\[\/list\])/isu, BREAK),
    ],
  },
  // Ren'Py's {b}…{/b} and {color=#f00}
  'brace-tags': {
    scope: 'strings',
    rules: [
      rule('{/', /\{(?<name>[a-z]{1,20})(?:=[^{}]{1,200})?\}(?=.{0,2000}?\{\/\k<name>\})/su, bracketTag),
      rule('{/', /\{\/(?<name>[a-z]{1,20})\}/u, bracketTag),
      rule('{', /\{[a-z]{1,20}=[^\s{}]{1,200}\}/u),
    ],
  },
  // $1, [[Page]], [[Page|label]] and [address label]
  mediawiki: {
    evidence:
      /\{\{(?:PLURAL|GENDER|GRAMMAR|SITENAME)\b|\[\[(?:Special|Help|Project):|["'“]\$1["'”]|\$1 [^$]*\$2(?![\d.,])/,
    rules: [
      rule('$', /\$[1-9](?![\d]|[.,]\d)/u),
      rule('[[', /\[\[[^[\]|]{1,200}\]\]/u),
      rule('[[', /\[\[[^[\]|]{1,200}\|(?=[^[\]]{1,500}\]\])/u, opens('[[')),
      rule('[[', /\]\](?<=\[\[[^[\]]{1,700}\]\])/u, closes('[[')),
      rule('[', /\[(?:https?:\/\/|\$\d|\{\{)[^\s[\]]{0,500} (?=[^[\]]{1,500}\])/u, opens('[$')),
      rule('[', /\](?<=(?<!\[)\[(?:https?:\/\/|\$\d|\{\{)[^\s[\]]{0,500} [^[\]]{1,500}\])/u, closes('[$')),
    ],
  },
  // @:other.key and {'@'}
  'vue-i18n': {
    scope: 'messages',
    rules: [
      rule(
        '@',
        /(?<!\w)@(?:\.[a-z]{1,20})?:(?:\([^()\s]{1,200}\)|\{[^{}]{1,200}\}|[\w-]{1,80}(?:\.[\w-]{1,80}){0,20})/u,
      ),
      rule('{', /\{ ?'(?:[^'\\\n]|\\.){1,80}' ?\}/u),
    ],
  },
  // The keywords of an ICU message that cannot be taken apart. Each branch is then a line of its own.
  icu: {
    rules: [
      rule(
        '{',
        /\{\s*[\w.]{1,80}\s*,\s*(?:plural|select|selectordinal)\s*,(?:\s*offset: ?\d+)?(?:\s*=?[\w-]{1,80}\s*(?:\{|(?=\uFFFC)))?/u,
        BREAK,
      ),
      rule('}', /\}\s*=?[\w-]{1,80}\s*(?:\{|(?=\uFFFC))|\}/u, BREAK),
      rule('{', /\{[\w.]{1,80}\}/u),
      rule('#', /#/u),
    ],
  },
  // {{name}}, {% if name %}, <%= name %> and [%key:other::key%]
  templates: {
    scope: 'prose',
    rules: [
      rule('{{', /\{\{\{?[^{}]{0,200}\}\}\}?/u),
      rule('{{', /\{\{[^{}]{1,200}(?:\{[^{}]{0,200}\}[^{}]{0,200}){1,4}\}\}/u),
      rule('{%', /\{%[^{}]{0,200}%\}/u),
      rule('<%', /<%(?:(?!<%).){1,500}?%>/su),
      rule('<?', /<\?(?:=|php\s)(?:(?!<\?).){1,500}?\?>/su),
      rule('[%', /\[%[^%\s]{1,300}%\]/u),
    ],
  },
  // {name}, %{name}, {0:N2}, {name:>{width}} and ${f(x)}
  braces: {
    scope: 'prose',
    rules: [
      rule('{', /[%$#]?\{ ?[\p{L}\p{N}_$@.[\]-]{0,80} ?(?:[:!,|][^{}\n]{0,80})?\}/u),
      rule('{', /\{[\w.[\]]{0,80}(?:![rsa])?:[^{}\s]{0,20}(?:\{[\w.[\]]{0,80}\}[^{}\s]{0,20}){1,3}\}/u),
      rule('${ #{', /[$#]\{(?!\{)(?:[^{}\n]|\{[^{}\n]{0,80}\}){1,200}\}/u),
    ],
  },
  // $t(key) and __name__
  i18next: {
    scope: 'prose',
    rules: [
      rule('$t(', /\$t\((?:[^()]|\([^()]{0,200}\)){1,200}\)/u),
      rule('__', /__[\p{L}\p{N}][\p{L}\p{N}_.-]{0,80}?__/u),
    ],
  },
  // *|NAME|*, %%name%%, [[name]], [FIRST_NAME], %name%, $NAME$ and $(NAME)
  'merge-tags': {
    scope: 'prose',
    rules: [
      rule('*|', /\*\|[A-Za-z][^|*\n]{0,200}\|\*/u),
      rule('%%', /(?<!\d|%[a-z]{1,3})%%(?:[A-Za-z_][\w.:-]{0,80}|=[^%\n]{1,200}=)%%/u),
      rule(
        '[[ ## ,fallback=',
        /\[\[[A-Za-z_][\w.]{0,80}\]\]|##[A-Za-z_]\w{0,80}##|\[\w{1,80},fallback=[^[\]]{0,80}\]/u,
      ),
      rule('[', /\[[A-Z]{2,20}(?:_[A-Z\d]{1,20}){1,5}\](?!\()/u),
      rule('%', /%[A-Z][A-Z\d_]{1,80}%/u),
      rule('%', /(?<!\d)%[A-Za-z]\w{2,40}(?:[.-]\w{1,40}){0,4}%(?![a-z(]|\d+\$|%(?!\w))/u),
      rule('$', /\$[A-Za-z]\w{0,80}\$|\$\([A-Za-z_]\w{1,80}(?::[\w,=-]{1,80})?\)|\$\[[A-Z][^[\]]{1,80}\]\$/u),
    ],
  },
  // %#@name@, %arg and ^[text](inflect: true)
  apple: {
    scope: 'messages',
    rules: [
      rule('%', /%(?:\d{1,2}\$)?#@\w{1,80}@|%arg\b/u),
      rule('^[', /\^\[(?=[^[\]\n]{1,300}\]\(\w{1,40} ?:[^()\n]{1,300}\))/u, opens('^[')),
      rule('^[', /\](?<=\^\[[^[\]\n]{1,300}\])\(\w{1,40} ?:[^()\n]{1,300}\)/u, closes('^[')),
    ],
  },
  // @name, %name and !name. Without evidence, "@name" is somebody's handle.
  drupal: {
    evidence:
      /(?<![\w%])(?:[@%](?:count|name|title|type|label|user(?:name)?|site|url|link|date|time|value|field|file(?:name)?|path|size|status|num(?:ber)?|total|min|max|module|message|error)(?![a-z%]|\.\w)|%(?![sd]|l[ludx]|z[ud]|hh)[a-z][a-z_]{3,40}(?![\w%]))/,
    rules: [rule('@ % !', /(?<![\p{L}\p{N}%@!])[@%!][a-z][a-z\d_]{2,40}(?:-[a-z]{2,20}){0,4}(?![\w%])/u)],
  },
  // Where a file is known to use printf, a word may follow any conversion: "%ums".
  'c-format': {
    rules: [
      rule('%', /%(?:\d{1,2}\$|<)?[-#]?\d{0,3}[tT][A-Za-z](?![a-z])|%%/u),
      rule(
        '%',
        /(?<!\d)%(?:\d{1,2}\$)?(?:'[^\s\w]|[-+#0',I]){0,4}(?:\*(?:\d{1,2}\$)?|\d{1,3})?(?:\.(?:\*(?:\d{1,2}\$)?|\d{0,3}))?(?:hh|ll|[hlLqjzt])?[diouxXeEfFgGcsp@]/u,
      ),
      rule('%', /(?<!\d ?)% \d{0,3}(?:\.\d{1,3})?[df](?![\p{L}'’])/u),
    ],
  },
  // %1% and %|1$+5|
  boost: { rules: [rule('%', /%\d{1,2}%|%\|[^|\s]{1,20}\|/u)] },
  printf: {
    scope: 'prose',
    rules: [
      // %1$tH and %<tM, which are Java's dates; %<PRIu64>; Go's %[1]s
      rule('%', /%(?:\d{1,2}\$|<)[-#]?\d{0,3}[tT][A-Za-z](?![\w>])|%\d{0,3}<PRI\w{1,12}>|%[-+#]?\[\d{1,2}\][A-Za-z]/u),
      // %'d, %*d, %-*.*s, %jd, %hhu, %tH, and Qt's %Ln and %L1
      rule(
        '%',
        /(?<!\d)%(?:\d{1,2}\$)?[-+#0',]{0,4}(?:\*(?:\d{1,2}\$)?|\d{0,3})(?:\.(?:\*(?:\d{1,2}\$)?|\d{1,3}))?(?:(?:hh|ll|[hljztq])?[diuxX]|L?[feg]|s|Ln|L\d{1,2}|t[A-Z])(?![A-Za-z])/u,
      ),
      // %1$s and %(name)s
      rule('%', /%(?:\d{1,2}\$|\(\w[^()\s]{0,80}\)|<\w{1,80}>)[-+#0,]?\d{0,3}(?:\.\d{1,3})?(?:ll?|h)?[A-Za-z@]/u),
      // %s, %.2f and %Y
      rule('%', /(?<!\d)%[-+#0]?\d{0,3}(?:\.\d{1,3})?(?:ll?|h|z)?(?:[sd@]|[A-Za-z](?![A-Za-z]))/u),
      // %.1fMB, %.*s and %,d
      rule('%', /(?<!\d)%(?:[-+#0,]?\d{0,3}\.(?:\d{1,3}|\*)l?[efgs]|,d|llu)/u),
      // 10%s, %% and %1
      rule('%', /%[sd](?![A-Za-z])|%%|(?<!\d)%\d{1,2}(?!\d)/u),
    ],
  },
  // $name and $user.name
  shell: {
    scope: 'messages',
    rules: [rule('$', /(?<![\p{L}\p{N}$])\$[A-Za-z_]\w{0,80}(?:(?:\.|->)[a-z_]\w{0,80}){0,4}/u)],
  },
  // `code`, [label](address), and reStructuredText's :role:`target` and |substitution|
  markdown: {
    scope: 'messages',
    rules: [
      rule('`', /(?::[\w:+-]{1,40}:)?(?:``[^`\n]{1,200}``|`(?:[^`'\n]|'(?![\s,.;])){1,200}`_{0,2})/u),
      rule('](', /\[(?=[^[\]\n]{1,300}\]\((?:[^()\s]|\([^()\s]{0,80}\)){1,500}\))/u, opens('](')),
      rule('](', /\](?<=\[[^[\]\n]{1,300}\])\((?:[^()\s]|\([^()\s]{0,80}\)){1,500}\)/u, closes('](')),
      rule('|', /(?<![^\s(])\|\w[\w-]{0,40}\|(?![^\s.,:;)])/u),
    ],
  },
  // :attribute, :Name and :smile:
  laravel: {
    scope: 'messages',
    rules: [
      rule(
        ':',
        /(?<=^|[\s("'>|[/#$€£«“‘=+~–—\u3000-\u9fff\uff00-\ufffc-]|[\d*][\]}]):(?:[a-z]|[A-Z](?=[A-Za-z]))\w{0,40}(?:::?[a-z]\w{1,40}){0,4}:?(?![\w`])/u,
      ),
    ],
  },
  // A line end or a tab that is spelled \n or \t, though not in a Windows path; a terminal's colours; RPG Maker's \C[2]
  escapes: {
    scope: 'strings',
    rules: [
      rule(
        '\\n \\t',
        /(?:(?:\\r)?\\n|\\t(?![a-z]))(?<!(?:(?<!\w)[A-Za-z]:|\\(?=\\[^n])|%\w{1,40}%|HKEY_\w{1,40})(?=\\).{1,200})(?!\[\d)/u,
        BREAK,
      ),
      rule('\x1b', /\p{Cc}\[[\d;]{0,20}[mK]/u, MARK),
      rule('\\', /\\[A-Za-z]{1,2}\[\d{1,4}\]/u),
    ],
  },
  // ~a and ~5,2f
  lisp: { rules: [rule('~', /~[\d,#]{0,10}[:@]{0,2}[A-Za-z%&~*[\];{}]/u)] },
  // [name] and [[name]]
  'square-brackets': { rules: [rule('[', /\[\[[^[\]\n]{1,80}\]\]|\[[\p{L}_][\p{L}\p{N}_.!]{0,80}\]/u)] },
};
