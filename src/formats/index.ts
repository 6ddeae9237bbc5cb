// The package's entry `wordferry/formats`: what a format is made with.
export { type CodedContent, ContentBuilder, render } from '../core/content-builder.ts';
export { InputError, placeAt } from '../core/errors.ts';
export { type Content, hasWords, plainText, type Segment } from '../core/segment.ts';
export { type ArchiveMember, archiveDocuments } from './containers/archive.ts';
export type * from './format.ts';
export { type FormatChoice, xmlRootOf } from './kit/choose.ts';
export { type DecodedText, decodeOptions, encodeText, readText, streamText } from './kit/decode.ts';
export { bytesInput, checkSize } from './kit/input.ts';
export { type Assembler, type ContainerMember, nestedDocuments } from './kit/nesting.ts';
export { KEYED_OPTIONS, TEXT_OPTIONS } from './kit/options.ts';
export { type Edit, splice } from './kit/splice.ts';
export {
  childElements,
  escapeXmlAttribute,
  escapeXmlText,
  parseXml,
  textContent,
  type XmlElement,
  type XmlNode,
} from './kit/xml.ts';
export { openPackage, type ZipPackage } from './kit/zip/package.ts';
export { type Field, type PluralField, type Resource, resourceFormat } from './locale/resource.ts';
export type { FormatOption, OptionSchema, OptionValues } from './option.ts';
export { BUILT_IN_FORMATS, chooseFormat, formatNamed } from './registry.ts';
export { itsFormat } from './xml/xml.ts';
