/** The code of one family of template languages. */
export interface TemplateLanguage {
  /** Without a match of this, a page is not in the language, and what looks like its code is prose. */
  readonly evidence: RegExp;
  /** Code that steers the page or prints nothing. */
  readonly statements?: readonly RegExp[];
  /** Code that prints a value. */
  readonly values?: readonly RegExp[];
  /** Its statements open blocks that a bare `}` ends. */
  readonly hasBraceBlocks?: boolean;
}

const MAX_NESTING = 5;

/** The source of a pattern for a pair of brackets and all that is nested in it. */
function nested(open: string, close: string, depth = MAX_NESTING): string {
  const inner = depth > 1 ? `|${nested(open, close, depth - 1)}` : '';
  return `\\${open}(?:[^\\${open}\\${close}]${inner}){0,5000}\\${close}`;
}

const [PARENTHESES, BRACKETS, BRACES] = [nested('(', ')'), nested('[', ']'), nested('{', '}')];
/** An `@` that is not part of an address. */
const AT = String.raw`(?<![\w@])@`;

const pattern = (source: TemplateStringsArray, ...parts: string[]): RegExp =>
  new RegExp(String.raw(source, ...parts), 'gm');

/** Comments may hold any other code, so they come first. None runs past the next opener of its kind. */
export const TEMPLATE_COMMENTS: TemplateLanguage = {
  evidence: /\{[{#*%]|@\*|<#--/,
  statements: [
    /\{\{~?!?--(?:(?!\{\{~?!?--).)*?--~?\}\}/gs,
    /\{\{~?!(?:(?!\{\{).)*?\}\}/gs,
    /\{\{-? ?\/\*(?:(?!\/\*).)*?\*\/ ?-?\}\}/gs,
    /\{%-? ?comment\b(?:(?!\{%-? ?comment\b).)*?endcomment ?-?%\}/gs,
    /(?<!\{)\{#(?!\})(?:(?!\{#|<\/script|<\/style).)*?#\}/gs,
    /\{\*(?:(?!\{\*|<\/script|<\/style).)*?\*\}/gs,
    /@\*(?:(?!@\*|<\/script|<\/style).)*?\*@/gs,
    /<#--(?:(?!<#--).)*?-->/gs,
  ],
};

export const TEMPLATE_LANGUAGES: readonly TemplateLanguage[] = [
  // Razor's directives and blocks of code
  {
    evidence: /^@(?:model|page|using|inject|inherits|code|functions)\s|(?<![\w@])@\{/m,
    statements: [
      pattern`${AT}(?:(?:code|functions)\s{0,20})?${BRACES}`,
      /^@(?:model|page|using(?! ?\()|inject|inherits|implements|namespace|layout|attribute|rendermode|\w+TagHelper)\b.*/gm,
    ],
  },
  // The control flow of Angular and Razor
  {
    evidence: pattern`${AT}(?:(?:if|for|foreach|switch|while|using|defer)\s{0,20}${PARENTHESES}|defer|section \w+)\s{0,80}\{|${AT}let \w+ ?=`,
    statements: [
      pattern`${AT}[a-z]{2,12}(?: if| \w{1,80}(?=\s{0,80}\{))?\s{0,20}(?:${PARENTHESES}\s{0,80})?\{`,
      pattern`(?:else(?: if)?|catch|finally)(?<=\}\s{0,80}[a-z ]{4,7})\s{0,80}(?:${PARENTHESES}\s{0,80})?\{`,
      pattern`^[ \t]{0,80}(?:if|for|foreach|while|switch) ?${PARENTHESES}\s{0,80}\{`,
      /@let \w{1,80} ?=[^;]{1,500};/g,
      /^[ \t]{1,80}(?:(?:var [^\r\n]{1,300}|break|[\w.]{1,80}(?:\+\+|--| [+-]?= [^<\r\n]{1,300}));|case [^<\r\n]{1,80}:|default:)(?=[ \t]*$)/gm,
    ],
    hasBraceBlocks: true,
  },
  // Blade
  {
    evidence:
      /\{!!|(?<![\w@])@(?:(?:if|unless|isset|foreach|forelse|for|while|switch|can|error) ?\(|(?:extends|section|include\w*|yield|lang|choice|json|props|push|stack|method|vite|livewire)\(|(?:csrf|php|end(?:if|auth|guest|section|verbatim))\b)/,
    statements: [
      pattern`${AT}php\b(?! ?\()(?:(?!@php)[^])*?@endphp`,
      pattern`${AT}(?:if|elseif|unless|isset|empty|for\w*|while|switch|case|can\w*|error|section|php) ${PARENTHESES}`,
      pattern`${AT}(?!(?:lang|choice|yield|json|js)\()[a-z]\w{1,40}${PARENTHESES}`,
      pattern`${AT}(?:end[a-z]{2,20}|else|empty|auth|guest|csrf|break|continue|default|once|parent|production|show|stop|verbatim|livewire\w+)\b`,
    ],
    values: [/\{!!(?:(?!\{!!).)*?!!\}/gs, pattern`${AT}(?:lang|choice|yield|json|js)${PARENTHESES}`],
  },
  // Razor's expressions. Without evidence, "@name" is somebody's handle.
  {
    evidence:
      /^@(?:model|page|using|inject)\s|(?<![\w@])@(?:[{(][^}\s)]|Model\b|(?:ViewData|TempData|\w*Localizer)\[|Render\w+\(|[A-Za-z]\w*\.[A-Z][a-z]|foreach ?\(var )|(?<![\w@])@\{\s/m,
    values: [
      pattern`${AT}(?:(?:await )?[A-Za-z_]\w{0,80}(?:${PARENTHESES}|${BRACKETS}|[?!]?\.[A-Za-z_]\w{0,80}){0,20}|${PARENTHESES})`,
      pattern`@${PARENTHESES}`,
    ],
  },
  // Svelte
  {
    evidence: /\{(?:#(?:if|each|await|key|snippet)|@(?:html|render|const)) /,
    statements: [pattern`(?=\{(?:[#:/][a-z]|@const ))${BRACES}`],
    values: [/\{[^{}<>]{1,500}\}/g],
  },
  // Smarty and Latte
  {
    evidence:
      /(?<!\{)\{(?:\$\w|\/(?:if|foreach|block|section|literal|capture)\}|(?:include|extends|assign) |[a-z_]+ \w+=["'$])/,
    statements: [
      pattern`(?=\{(?:\/\w|(?:if|else|elseif|for\w*|while|section\w*|block|capture|literal|strip|nocache|assign|var|include|extends|function)\b))${BRACES}`,
    ],
    values: [pattern`(?=\{(?:[$"'=]|[a-z_]{1,40}(?:\}|\(| \w+=| \$)))${BRACES}`],
  },
  // FreeMarker
  { evidence: /<[#@][a-z]/, statements: [pattern`<\/?[#@][a-z](?:[^<>()]|${PARENTHESES}){0,500}>`] },
  // Velocity
  {
    evidence: /#(?:if|foreach|set) ?\( ?!?\$/,
    statements: [pattern`#(?:if|elseif|foreach|set|macro|parse|include) ?${PARENTHESES}|#\{?(?:else|end)\b\}?`],
    values: [pattern`\$!?[A-Za-z]\w{0,80}(?:\.[A-Za-z]\w{0,80}|${PARENTHESES}){0,20}`],
  },
  // The conditions of Mailchimp, Salesforce and Campaign Monitor, and Template Toolkit
  {
    evidence: /\*\||%%\[|\[%|\[if:/,
    statements: [
      /\*\|(?:IF|IFNOT|ELSEIF|ELSE|END|INTERESTED):[^|\n]{0,200}\|\*/gi,
      /%%\[(?:(?!%%\[).)*?\]%%/gs,
      /\[%-? ?(?:#|[A-Z]{2,10}\b)(?:(?!\[%).)*?%\]/gs,
      /(?<!<!)\[(?:(?:else)?if:[^[\]]{1,200}|else|endif)\]/g,
    ],
    values: [/\[%(?:(?!\[%).){1,500}?%\]/gs],
  },
];
