/** What of a directive is for the reader. */
export interface DirectiveKind {
  /**
   * - `text`: the body may begin on the directive's own line.
   * - `title`: the argument is a title.
   * - `version`: the argument's first word is a version, and the rest is text.
   */
  readonly argument?: 'text' | 'title' | 'version';
  readonly body?: 'prose' | 'csv' | 'contents';
}

/** Those of docutils, of Sphinx, and of its usual extensions. */
const KINDS: readonly (readonly [names: string, kind: DirectiveKind])[] = [
  [
    'attention caution danger error hint important note tip warning seealso todo epigraph highlights pull-quote compound header footer',
    { argument: 'text', body: 'prose' },
  ],
  [
    'admonition topic sidebar rubric table list-table flat-table contents centered title card grid-item-card dropdown tab tab-item group-tab collapse',
    { argument: 'title', body: 'prose' },
  ],
  [
    'versionadded versionchanged versionremoved deprecated deprecated-removed version-added version-changed',
    { argument: 'version', body: 'prose' },
  ],
  ['csv-table', { argument: 'title', body: 'csv' }],
  ['toctree', { body: 'contents' }],
  [
    'figure container class rst-class cssclass only ifconfig hlist glossary acks grid grid-item tabs tab-set div module function method ' +
      'staticmethod classmethod attribute property data exception decorator type option cmdoption envvar confval describe object setting ' +
      'automodule autoclass autofunction automethod autoattribute autodata autoexception',
    { body: 'prose' },
  ],
  [
    'code code-block sourcecode code-tab parsed-literal literalinclude include highlight raw math image meta index role default-role ' +
      'sectnum target-notes doctest testcode testoutput testsetup testcleanup productionlist graphviz digraph graph mermaid uml plot ' +
      'ipython autosummary currentmodule program default-domain tabularcolumns sectionauthor moduleauthor codeauthor console prompt',
    {},
  ],
];
const BY_NAME = new Map(KINDS.flatMap(([names, kind]) => names.split(' ').map((name) => [name, kind])));

/** Undefined for a directive that is not known. One of a domain, such as `py:function`, describes an object in prose. */
export function directiveKind(name: string): DirectiveKind | undefined {
  return BY_NAME.get(name.toLowerCase()) ?? (name.includes(':') ? { body: 'prose' } : undefined);
}
