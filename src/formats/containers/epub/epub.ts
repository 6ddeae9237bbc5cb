import { posix } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import type { Format } from '../../format.ts';
import { htmlFormat } from '../../html/html.ts';
import { parseXml, type XmlElement } from '../../kit/xml.ts';
import { damaged } from '../../kit/zip/archive.ts';
import { openPackage, wrongKind, type ZipPackage } from '../../kit/zip/package.ts';
import { descendants } from '../../office/markup.ts';
import { svg } from '../../xml/vocabularies/svg.ts';
import { type ArchiveMember, archiveDocuments } from '../archive.ts';
import { chapterFormat, contentsFormat, packageFormat } from './parts.ts';

const KIND = 'an EPUB book';
const CONTAINER = 'META-INF/container.xml';
const PACKAGE_TYPE = 'application/oebps-package+xml';

/** EPUB 2 and 3. */
export const epubFormat: Format = {
  async *read(input, context) {
    const opened = await openPackage(input, KIND);
    const { archive } = opened;
    if (!archive.find(CONTAINER)) throw wrongKind(input.name, KIND, `it has no ${CONTAINER}`);
    const { bilingual = false } = context.options;
    const formats = new Map<string, Format>([
      ['application/xhtml+xml', chapterFormat(bilingual)],
      ['application/x-dtbncx+xml', contentsFormat(bilingual)],
      [PACKAGE_TYPE, packageFormat(bilingual)],
      ['text/html', htmlFormat],
      ['image/svg+xml', svg],
    ]);
    const members = [...partsOf(archive)].flatMap(([label, type]): ArchiveMember[] => {
      const format = formats.get(type);
      if (format && archive.find(label)) return [{ label, input: archive.input(label), format }];
      if (format) context.warn('the book lists this file, but does not hold it.', label, { code: 'damaged-file' });
      return [];
    });
    refuseEncrypted(archive, members);
    if (archive.find('META-INF/signatures.xml')) {
      context.warn('Its digital signature does not hold for the translation.', undefined, { code: 'protection-lost' });
    }
    yield* archiveDocuments(opened, members, context);
  },
};

/** The media type of each part: the chapters first, in reading order. */
function partsOf(archive: ZipPackage): Map<string, string> {
  const packages = elementsOf(archive, CONTAINER, 'rootfile')
    .filter(({ attributes }) => attributes['media-type'] === PACKAGE_TYPE)
    .map(({ attributes }) => resolve(archive, '', attributes['full-path']));
  if (packages.length === 0) throw damaged(archive.file, `${CONTAINER} names no package document`);
  return new Map(
    packages.flatMap((part): [string, string][] => {
      const spine = new Map(elementsOf(archive, part, 'itemref').map(({ attributes }, at) => [attributes.idref, at]));
      const rank = ({ attributes }: XmlElement): number => spine.get(attributes.id) ?? spine.size;
      const items = elementsOf(archive, part, 'item')
        .filter(({ attributes }) => !/^[a-z]+:/i.test(attributes.href ?? ''))
        .sort((a, b) => rank(a) - rank(b))
        .map(({ attributes }): [string, string] => [
          resolve(archive, part, attributes.href),
          attributes['media-type'] ?? '',
        ]);
      return [...items, [part, PACKAGE_TYPE]];
    }),
  );
}

function resolve(archive: ZipPackage, from: string, href = ''): string {
  const path = posix.join(posix.dirname(from), href);
  return archive.find(path)?.name ?? path;
}

function elementsOf(archive: ZipPackage, part: string, localName: string): XmlElement[] {
  const text = archive.xmlText(part);
  const entities = Object.fromEntries(Array.from(text.matchAll(/&(?!amp;)(\w+);/g), ([whole, name]) => [name, whole]));
  return descendants(parseXml(text, archive.placeOf(part), { entities }), localName);
}

/** The same list names obfuscated fonts, which are copied and do no harm. */
function refuseEncrypted(archive: ZipPackage, members: readonly ArchiveMember[]): void {
  const list = 'META-INF/encryption.xml';
  const references = archive.find(list) ? elementsOf(archive, list, 'CipherReference') : [];
  const encrypted = new Set(references.map(({ attributes }) => resolve(archive, '', attributes.URI)));
  if (!members.some(({ label }) => encrypted.has(label))) return;
  const reason = 'its chapters are encrypted (DRM). Ask its publisher for a copy without that protection.';
  throw new InputError({ file: archive.file }, reason, { code: 'encrypted-file' });
}
