// Small OpenDocument, EPUB and IDML files, written out by hand.
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';

const MTIME = new Date(2024, 0, 1);

/** A `mimetype` part is stored as it is, as EPUB and OpenDocument ask. */
export function zip(parts) {
  const entries = Object.entries(parts).map(([name, data]) => [
    name,
    [typeof data === 'string' ? strToU8(data) : data, { level: name === 'mimetype' ? 0 : 6, mtime: MTIME }],
  ]);
  return zipSync(Object.fromEntries(entries));
}

export const partOf = (bytes, name) => strFromU8(unzipSync(bytes)[name]);

const ODF_NAMESPACES = [
  ...Object.entries({
    office: 'office:1.0',
    text: 'text:1.0',
    table: 'table:1.0',
    draw: 'drawing:1.0',
    style: 'style:1.0',
    presentation: 'presentation:1.0',
    fo: 'xsl-fo-compatible:1.0',
    svg: 'svg-compatible:1.0',
    of: 'of:1.2',
  }).map(([prefix, name]) => `xmlns:${prefix}="urn:oasis:names:tc:opendocument:xmlns:${name}"`),
  'xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:dc="http://purl.org/dc/elements/1.1/" office:version="1.3"',
].join(' ');

const AUTOMATIC_STYLES = `<style:style style:name="Bold" style:family="text"><style:text-properties fo:font-weight="bold"/></style:style>
<style:style style:name="Bold2" style:family="text"><style:text-properties fo:font-weight="bold" fo:language="en" fo:country="GB"/></style:style>`;

/** `kind` is the body's element: `text`, `spreadsheet`, `presentation` or `drawing`. */
export function odf(kind, body, { header = '', manifest = '' } = {}) {
  const mimetype = `application/vnd.oasis.opendocument.${kind === 'drawing' ? 'graphics' : kind}`;
  const entry = (path, type) => `<manifest:file-entry manifest:full-path="${path}" manifest:media-type="${type}"/>`;
  return zip({
    mimetype,
    'content.xml': `<office:document-content ${ODF_NAMESPACES}><office:automatic-styles>${AUTOMATIC_STYLES}</office:automatic-styles><office:body><office:${kind}>${body}</office:${kind}></office:body></office:document-content>`,
    'styles.xml': `<office:document-styles ${ODF_NAMESPACES}><office:styles><style:default-style style:family="paragraph"><style:text-properties fo:language="en" fo:country="US" style:language-complex="zxx" style:country-complex="none"/></style:default-style></office:styles>
<office:automatic-styles><style:page-layout style:name="Page"><style:page-layout-properties fo:page-width="28cm" fo:page-height="21cm" style:writing-mode="lr-tb"/></style:page-layout></office:automatic-styles>
<office:master-styles><style:master-page style:name="Standard" style:page-layout-name="Page">${header && `<style:header><text:p>${header}</text:p></style:header>`}</style:master-page></office:master-styles></office:document-styles>`,
    'META-INF/manifest.xml': `<manifest:manifest xmlns:manifest="urn:oasis:names:tc:opendocument:xmlns:manifest:1.0" manifest:version="1.3">${entry('/', mimetype)}${entry('content.xml', 'text/xml')}${entry('styles.xml', 'text/xml')}${manifest}</manifest:manifest>`,
  });
}

/** A cell is a text, a number, or `[formula, stored result]`. */
export function ods(rows, after = '') {
  const cell = (given) => {
    const [formula, value] = Array.isArray(given) ? given : [undefined, given];
    const type = typeof value === 'number' ? `"float" office:value="${value}"` : '"string"';
    const attribute = formula
      ? ` table:formula="of:=${formula.replaceAll('&', '&amp;').replaceAll('"', '&quot;')}"`
      : '';
    return `<table:table-cell${attribute} office:value-type=${type}><text:p>${value}</text:p></table:table-cell>`;
  };
  const body = rows.map((row) => `<table:table-row>${row.map(cell).join('')}</table:table-row>`).join('');
  return odf(
    'spreadsheet',
    `<table:table table:name="Day trips"><table:table-column table:number-columns-repeated="9"/>${body}</table:table>${after}`,
  );
}

export const slide = (name, text) =>
  `<draw:page draw:name="${name}" draw:master-page-name="Standard"><draw:frame svg:width="20cm" svg:height="4cm"><draw:text-box><text:p>${text}</text:p></draw:text-box></draw:frame></draw:page>`;

/** A valid book of one chapter. */
export function epub(body, { version = 3, more = {} } = {}) {
  const doctype =
    version === 3
      ? '<!DOCTYPE html>'
      : '<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.1//EN" "http://www.w3.org/TR/xhtml11/DTD/xhtml11.dtd">';
  const page = (content) =>
    `${doctype}\n<html xmlns="http://www.w3.org/1999/xhtml" xml:lang="en"><head><title>The crossing</title></head><body>${content}</body></html>`;
  const [item, modified] =
    version === 3
      ? [
          '<item id="nav" href="nav.xhtml" media-type="application/xhtml+xml" properties="nav"/>',
          '<meta property="dcterms:modified">2024-01-01T00:00:00Z</meta>',
        ]
      : ['', ''];
  return zip({
    mimetype: 'application/epub+zip',
    'META-INF/container.xml':
      '<container version="1.0" xmlns="urn:oasis:names:tc:opendocument:xmlns:container"><rootfiles><rootfile full-path="book/content.opf" media-type="application/oebps-package+xml"/></rootfiles></container>',
    'book/content.opf': `<package xmlns="http://www.idpf.org/2007/opf" version="${version}.0" unique-identifier="id"><metadata xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:identifier id="id">ferry-tales</dc:identifier><dc:title>Ferry tales</dc:title><dc:creator>The harbour office</dc:creator><dc:language>en</dc:language>${modified}</metadata>
<manifest><item id="one" href="text/caf%C3%A9.xhtml" media-type="application/xhtml+xml"/><item id="ncx" href="toc.ncx" media-type="application/x-dtbncx+xml"/>${item}</manifest><spine toc="ncx"><itemref idref="one"/></spine></package>`,
    'book/text/café.xhtml': page(body),
    'book/toc.ncx':
      '<ncx xmlns="http://www.daisy.org/z3986/2005/ncx/" version="2005-1"><head><meta name="dtb:uid" content="ferry-tales"/></head><docTitle><text>Ferry tales</text></docTitle><navMap><navPoint id="p1" playOrder="1"><navLabel><text>The crossing</text></navLabel><content src="text/caf%C3%A9.xhtml"/></navPoint></navMap></ncx>',
    ...(version === 3 && {
      'book/nav.xhtml': page(
        '<nav xmlns:epub="http://www.idpf.org/2007/ops" epub:type="toc"><ol><li><a href="text/caf%C3%A9.xhtml">The crossing</a></li></ol></nav>',
      ),
    }),
    ...more,
  });
}

export const range = (content, attributes = '') =>
  `<CharacterStyleRange AppliedCharacterStyle="CharacterStyle/$ID/[No character style]"${attributes && ` ${attributes}`}>${content.startsWith('<') ? content : `<Content>${content}</Content>`}</CharacterStyleRange>`;

export function idml(...ranges) {
  const namespace = 'xmlns:idPkg="http://ns.adobe.com/AdobeInDesign/idml/1.0/packaging"';
  return zip({
    mimetype: 'application/vnd.adobe.indesign-idml-package',
    'designmap.xml': `<Document ${namespace}><idPkg:Story src="Stories/Story_u1.xml"/></Document>`,
    'Stories/Story_u1.xml': `<idPkg:Story ${namespace}><Story Self="u1"><StoryPreference/><ParagraphStyleRange>${ranges.join('')}</ParagraphStyleRange></Story></idPkg:Story>`,
  });
}

export const notebook = (...cells) =>
  `${JSON.stringify({ cells: cells.map(([cell_type, source], at) => ({ cell_type, id: `c${at}`, metadata: {}, source, ...(cell_type === 'code' && { execution_count: null, outputs: [] }) })), metadata: {}, nbformat: 4, nbformat_minor: 5 }, null, 1)}\n`;
