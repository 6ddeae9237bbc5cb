import { closeSync, openSync, writeFileSync } from 'node:fs';
import { Zip, ZipDeflate, ZipPassThrough } from 'fflate';
import { escapeXmlAttribute } from '../../kit/xml.ts';

const SCHEMAS = 'http://schemas.openxmlformats.org';
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const WORD_TYPE = 'application/vnd.openxmlformats-officedocument.wordprocessingml';
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const NAMESPACES = Object.entries({
  w: `${SCHEMAS}/wordprocessingml/2006/main`,
  r: RELATIONS,
  wp: `${SCHEMAS}/drawingml/2006/wordprocessingDrawing`,
  a: `${SCHEMAS}/drawingml/2006/main`,
  pic: `${SCHEMAS}/drawingml/2006/picture`,
})
  .map(([prefix, uri]) => `xmlns:${prefix}="${uri}"`)
  .join(' ');

/** The parts beside the main one, each with its root element. */
const ROOTS = { styles: 'styles', numbering: 'numbering', footer: 'ftr' } as const;

/** A Word file that is written to disk part by part. */
export class DocxPackage {
  readonly #descriptor: number;
  readonly #zip: Zip;
  readonly #relationships: string[] = [];
  readonly #types: string[] = [];

  constructor(path: string) {
    this.#descriptor = openSync(path, 'w');
    this.#zip = new Zip((error, chunk) => {
      if (error) throw error;
      writeFileSync(this.#descriptor, chunk);
    });
  }

  /** Each of these gives the id by which the main part refers to what was added. */
  addImage(png: Uint8Array): string {
    const name = `media/image${this.#relationships.length + 1}.png`;
    this.#store(new ZipPassThrough(`word/${name}`), png);
    return this.#relate('image', name);
  }

  addLink(uri: string): string {
    return this.#relate(
      'hyperlink',
      uri.replace(/[^!-~]/g, (byte) => `%${byte.charCodeAt(0).toString(16).padStart(2, '0')}`),
      ' TargetMode="External"',
    );
  }

  addPart(name: keyof typeof ROOTS, content: string): string {
    this.#addXml(`word/${name}.xml`, `<w:${ROOTS[name]} ${NAMESPACES}>${content}</w:${ROOTS[name]}>`);
    this.#types.push(`<Override PartName="/word/${name}.xml" ContentType="${WORD_TYPE}.${name}+xml"/>`);
    return this.#relate(name, `${name}.xml`);
  }

  finish(body: string): void {
    const relationships = (items: string): string =>
      `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${items}</Relationships>`;
    const types = [
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
      '<Default Extension="xml" ContentType="application/xml"/>',
      '<Default Extension="png" ContentType="image/png"/>',
      `<Override PartName="/word/document.xml" ContentType="${WORD_TYPE}.document.main+xml"/>`,
      ...this.#types,
    ];
    this.#addXml('word/document.xml', `<w:document ${NAMESPACES}><w:body>${body}</w:body></w:document>`);
    this.#addXml('word/_rels/document.xml.rels', relationships(this.#relationships.join('')));
    this.#addXml(
      '_rels/.rels',
      relationships(`<Relationship Id="rId1" Type="${RELATIONS}/officeDocument" Target="word/document.xml"/>`),
    );
    this.#addXml(
      '[Content_Types].xml',
      `<Types xmlns="${SCHEMAS}/package/2006/content-types">${types.join('')}</Types>`,
    );
    this.#zip.end();
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #relate(type: string, target: string, mode = ''): string {
    const id = `rId${this.#relationships.length + 1}`;
    this.#relationships.push(
      `<Relationship Id="${id}" Type="${RELATIONS}/${type}" Target="${escapeXmlAttribute(target)}"${mode}/>`,
    );
    return id;
  }

  #addXml(name: string, xml: string): void {
    this.#store(new ZipDeflate(name), Buffer.from(DECLARATION + xml));
  }

  #store(entry: ZipDeflate | ZipPassThrough, data: Uint8Array): void {
    this.#zip.add(entry);
    entry.push(data, true);
  }
}
