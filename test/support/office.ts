import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { escapeXmlAttribute, escapeXmlText, parseXml, textContent } from '../../src/formats/kit/xml.ts';

const SCHEMAS = 'http://schemas.openxmlformats.org';
const OFFICE_TYPE = 'application/vnd.openxmlformats-officedocument';

/** Declares every prefix that the fixtures use. */
export const NAMESPACES = Object.entries({
  w: `${SCHEMAS}/wordprocessingml/2006/main`,
  wp: `${SCHEMAS}/drawingml/2006/wordprocessingDrawing`,
  wps: 'http://schemas.microsoft.com/office/word/2010/wordprocessingShape',
  a: `${SCHEMAS}/drawingml/2006/main`,
  c: `${SCHEMAS}/drawingml/2006/chart`,
  p: `${SCHEMAS}/presentationml/2006/main`,
  r: `${SCHEMAS}/officeDocument/2006/relationships`,
  m: `${SCHEMAS}/officeDocument/2006/math`,
  mc: `${SCHEMAS}/markup-compatibility/2006`,
  v: 'urn:schemas-microsoft-com:vml',
})
  .map(([prefix, namespace]) => `xmlns:${prefix}="${namespace}"`)
  .join(' ');
const SHEET_NAMESPACES = `xmlns="${SCHEMAS}/spreadsheetml/2006/main" xmlns:r="${SCHEMAS}/officeDocument/2006/relationships"`;

/**
 * Packs parts given as `{ name, content, role, type, owner, id }`. `owner` (one part or several) refers
 * to the part in its `role`, by `id` or else by its bare file name. A `url` stands in place of a part.
 */
function pack(parts) {
  const files = {};
  const relationships = new Map();
  let types = '';
  for (const { name, content, role, type, owner = '', id = name.replace(/^.*\/|\..*$/g, ''), url } of parts) {
    const target = url ? `Target="${url}" TargetMode="External"` : `Target="/${name}"`;
    const relationship = `<Relationship Id="${id}" Type="${SCHEMAS}/officeDocument/2006/relationships/${role}" ${target}/>`;
    for (const from of [owner].flat()) relationships.set(from, (relationships.get(from) ?? '') + relationship);
    if (url) continue;
    files[name] = typeof content === 'string' ? xmlFile(content) : content;
    if (type) types += `<Override PartName="/${name}" ContentType="${OFFICE_TYPE}.${type}+xml"/>`;
  }
  for (const [owner, list] of relationships) {
    files[owner.replace(/[^/]*$/, '_rels/$&.rels')] = xmlFile(
      `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${list}</Relationships>`,
    );
  }
  const contentTypes = `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>${types}</Types>`;
  return Buffer.from(zipSync({ '[Content_Types].xml': xmlFile(contentTypes), ...files }, { mtime: '2020-01-01' }));
}

const xmlFile = (xml) => strToU8(`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n${xml}`);

/** The XML of one part of an Office file. */
export const partOf = (bytes, name) => strFromU8(unzipSync(bytes, { filter: (file) => file.name === name })[name]);

/** The text of each paragraph or shared string in a part. */
export function textsOf(bytes, name = 'word/document.xml') {
  const texts = [];
  const words = (node) => (node.localName === 't' ? textContent(node) : (node.children?.map(words).join('') ?? ''));
  const consume = (element) => /^(p|si)$/.test(element.localName) && texts.push(words(element)) > 0;
  parseXml(partOf(bytes, name), name, { consume });
  return texts;
}

export const run = (text, properties = '') =>
  `<w:r>${properties && `<w:rPr>${properties}</w:rPr>`}<w:t xml:space="preserve">${escapeXmlText(text)}</w:t></w:r>`;

/** Each item is XML, or text for a plain run. */
export const paragraph = (...items) =>
  `<w:p>${items.map((item) => (item[0] === '<' ? item : run(item))).join('')}</w:p>`;

/** A part of a Word document, such as `wordPart('footer', 'ftr', paragraph('Page'))`. */
export const wordPart = (role, root, xml) => ({
  name: `word/${role}.xml`,
  role,
  type: `wordprocessingml.${role}`,
  owner: 'word/document.xml',
  content: `<w:${root} ${NAMESPACES}>${xml}</w:${root}>`,
});

/** A Word document. Each block is XML, or the text of a plain paragraph. */
export function docx(blocks, parts = []) {
  const body = blocks.map((block) => (block[0] === '<' ? block : paragraph(block))).join('');
  const content = `<w:document ${NAMESPACES}><w:body>${body}</w:body></w:document>`;
  return pack([
    { name: 'word/document.xml', role: 'officeDocument', type: 'wordprocessingml.document.main', content },
    ...parts,
  ]);
}

/** A shape of a slide. `text` is the XML of paragraphs, or plain text. `box` is `[x, y, width, height]` in points. */
export function shape(text, { box = [40, 40, 600, 100], placeholder = '', body = '<a:bodyPr/>', styles = '' } = {}) {
  const [x, y, width, height] = (box ?? []).map((points) => points * 12_700);
  const frame = box
    ? `<a:xfrm><a:off x="${x}" y="${y}"/><a:ext cx="${width}" cy="${height}"/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom>`
    : '';
  const paragraphs =
    text[0] === '<' ? text : `<a:p><a:r><a:rPr lang="en-US"/><a:t>${escapeXmlText(text)}</a:t></a:r></a:p>`;
  return `<p:sp><p:nvSpPr><p:cNvPr id="2" name="Shape"/><p:cNvSpPr${placeholder ? '' : ' txBox="1"'}/><p:nvPr>${placeholder}</p:nvPr></p:nvSpPr><p:spPr>${frame}</p:spPr><p:txBody>${body}<a:lstStyle>${styles}</a:lstStyle>${paragraphs}</p:txBody></p:sp>`;
}

export const shapeTree = (shapes) =>
  `<p:cSld><p:spTree><p:nvGrpSpPr><p:cNvPr id="1" name=""/><p:cNvGrpSpPr/><p:nvPr/></p:nvGrpSpPr><p:grpSpPr/>${shapes}</p:spTree></p:cSld>`;

/** A presentation. Each slide is the XML of its shapes, or the text of one box. */
export function pptx(slides, { layout = '', master = '', parts = [] } = {}) {
  const main = 'ppt/presentation.xml';
  const masterName = 'ppt/slideMasters/slideMaster1.xml';
  const names = slides.map((_, index) => `ppt/slides/slide${index + 1}.xml`);
  const slideIds = slides.map((_, index) => `<p:sldId id="${256 + index}" r:id="slide${index + 1}"/>`).join('');
  const part = (name, role, owner, root, xml, type = role) => {
    return {
      name,
      role,
      owner,
      type: `presentationml.${type}`,
      content: `<p:${root} ${NAMESPACES}>${xml}</p:${root}>`,
    };
  };
  const presentation = `<p:sldMasterIdLst><p:sldMasterId id="2147483648" r:id="slideMaster1"/></p:sldMasterIdLst><p:sldIdLst>${slideIds}</p:sldIdLst><p:sldSz cx="9144000" cy="6858000"/><p:notesSz cx="6858000" cy="9144000"/>`;
  const layoutIds = '<p:sldLayoutIdLst><p:sldLayoutId id="2147483649" r:id="slideLayout1"/></p:sldLayoutIdLst>';
  const layoutName = 'ppt/slideLayouts/slideLayout1.xml';
  return pack([
    part(main, 'officeDocument', '', 'presentation', presentation, 'presentation.main'),
    part(masterName, 'slideMaster', [main, layoutName], 'sldMaster', shapeTree(master) + layoutIds),
    part(layoutName, 'slideLayout', [masterName, ...names], 'sldLayout', shapeTree(layout)),
    ...slides.map((slide, index) =>
      part(names[index], 'slide', main, 'sld', shapeTree(slide[0] === '<' ? slide : shape(slide))),
    ),
    ...parts,
  ]);
}

/** A part of a workbook, whose root element is the first of `xml`. */
export const sheetPart = (name, role, owner, xml, type = role) => ({
  name: `xl/${name}.xml`,
  role,
  owner: owner && `xl/${owner}.xml`,
  type: `spreadsheetml.${type}`,
  content: xml.replace(/^<\w+/, `$& ${SHEET_NAMESPACES}`),
});

/**
 * A workbook of `{ sheetName: rows }`, up to 26 columns wide. A cell is text, a number, `'=FORMULA'`,
 * null, `{ rich }` with the XML of a shared string, or `{ type, xml }` with that of the cell.
 * `after` is XML to follow the first sheet's cells, and `workbook` XML to follow the list of sheets.
 */
export function xlsx(sheets, { after = '', workbook = '', parts = [] } = {}) {
  const strings = new Map();
  const cellXml = (cell, at) => {
    if (cell === null || cell === undefined) return '';
    if (typeof cell === 'number') return `<c r="${at}"><v>${cell}</v></c>`;
    if (cell.xml) return `<c r="${at}"${cell.type ? ` t="${cell.type}"` : ''}>${cell.xml}</c>`;
    if (cell[0] === '=') return `<c r="${at}"><f>${escapeXmlText(cell.slice(1))}</f></c>`;
    const item = `<si>${cell.rich ?? `<t xml:space="preserve">${escapeXmlText(cell)}</t>`}</si>`;
    if (!strings.has(item)) strings.set(item, strings.size);
    return `<c r="${at}" t="s"><v>${strings.get(item)}</v></c>`;
  };
  const rowXml = (cells, index) =>
    `<row r="${index + 1}">${cells.map((cell, column) => cellXml(cell, String.fromCharCode(65 + column) + (index + 1))).join('')}</row>`;
  const worksheets = Object.values(sheets).map((rows, index) => {
    const xml = `<worksheet><sheetData>${rows.map(rowXml).join('')}</sheetData>${index ? '' : after}</worksheet>`;
    return sheetPart(`worksheets/sheet${index + 1}`, 'worksheet', 'workbook', xml);
  });
  const tabs = Object.keys(sheets).map(
    (name, index) => `<sheet name="${escapeXmlAttribute(name)}" sheetId="${index + 1}" r:id="sheet${index + 1}"/>`,
  );
  const main = `<workbook><sheets>${tabs.join('')}</sheets>${workbook}</workbook>`;
  return pack([
    sheetPart('workbook', 'officeDocument', '', main, 'sheet.main'),
    ...worksheets,
    sheetPart('sharedStrings', 'sharedStrings', 'workbook', `<sst>${[...strings.keys()].join('')}</sst>`),
    ...parts,
  ]);
}

const fieldMark = (type) => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;
export const FIELD_END = fieldMark('end');
export const TAB = '<w:r><w:tab/></w:r>';

/** A field up to its result. Its instruction may come in several runs. */
export const fieldStart = (...instruction) =>
  fieldMark('begin') +
  instruction.map((text) => `<w:r><w:instrText xml:space="preserve">${text}</w:instrText></w:r>`).join('') +
  fieldMark('separate');

export const field = (instruction, result) => fieldStart(instruction) + run(result) + FIELD_END;

export const bookmark = (id, name, xml = '') =>
  `<w:bookmarkStart w:id="${id}" w:name="${name}"/>${xml}<w:bookmarkEnd w:id="${id}"/>`;

/** A floating text box, with the copy that Word keeps for older readers. */
export function textBox(text, description = '') {
  const content = `<w:txbxContent>${paragraph(text)}</w:txbxContent>`;
  const box = `<wps:wsp><wps:cNvSpPr txBox="1"/><wps:spPr><a:prstGeom prst="rect"/></wps:spPr><wps:txbx>${content}</wps:txbx><wps:bodyPr/></wps:wsp>`;
  const graphic = `<a:graphic><a:graphicData uri="http://schemas.microsoft.com/office/word/2010/wordprocessingShape">${box}</a:graphicData></a:graphic>`;
  const anchor = `<wp:anchor><wp:extent cx="2000000" cy="600000"/><wp:wrapNone/><wp:docPr id="1" name="Box" descr="${description}"/>${graphic}</wp:anchor>`;
  const older = `<w:pict><v:shape style="position:absolute"><v:textbox>${content}</v:textbox></v:shape></w:pict>`;
  return `<w:r><mc:AlternateContent><mc:Choice Requires="wps"><w:drawing>${anchor}</w:drawing></mc:Choice><mc:Fallback>${older}</mc:Fallback></mc:AlternateContent></w:r>`;
}

/** A chart part with a title, one series and one category. */
export function chartPart(
  name,
  owner,
  { title = 'Fares', series = 'Adults', category = 'Summer', sheet = 'Data' } = {},
) {
  const cached = (cell, text) =>
    `<c:strRef><c:f>${sheet}!${cell}</c:f><c:strCache><c:pt idx="0"><c:v>${text}</c:v></c:pt></c:strCache></c:strRef>`;
  const values =
    '<c:val><c:numLit><c:formatCode>General</c:formatCode><c:pt idx="0"><c:v>1E3</c:v></c:pt></c:numLit></c:val>';
  const heading = `<c:title><c:tx><c:rich><a:bodyPr/><a:p><a:r><a:t>${title}</a:t></a:r></a:p></c:rich></c:tx></c:title>`;
  const plot = `<c:plotArea><c:barChart><c:ser><c:tx>${cached('$B$1', series)}</c:tx><c:cat>${cached('$A$2', category)}</c:cat>${values}</c:ser></c:barChart></c:plotArea>`;
  return {
    name,
    owner,
    role: 'chart',
    content: `<c:chartSpace ${NAMESPACES}><c:chart>${heading}${plot}</c:chart></c:chartSpace>`,
  };
}

/** A table on the first sheet. */
export function tablePart(name, ref, columns) {
  const list = columns
    .map((column, at) => `<tableColumn id="${at + 1}" name="${escapeXmlAttribute(column)}"/>`)
    .join('');
  const xml = `<table id="1" name="${name}" displayName="${name}" ref="${ref}"><tableColumns count="${columns.length}">${list}</tableColumns></table>`;
  return sheetPart('tables/table1', 'table', 'worksheets/sheet1', xml);
}

/** The same file with each part's XML changed, and packed anew. */
export function withParts(bytes, change) {
  const parts = Object.entries(unzipSync(bytes)).map(([name, content]) => {
    const changed = change(strFromU8(content), name);
    return [name, typeof changed === 'string' ? strToU8(changed) : changed];
  });
  return Buffer.from(zipSync(Object.fromEntries(parts)));
}
