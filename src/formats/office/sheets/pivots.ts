import type { XmlElement } from '../../kit/xml.ts';
import { ancestor } from '../markup.ts';
import type { OfficePackage } from '../package/package.ts';
import type { Handlers } from '../part-editor.ts';
import { decodeEscapes } from './cells.ts';
import { filterValues } from './filters.ts';
import type { Demands } from './formulas/demands.ts';

/** By element: the attributes whose text is also shown in a cell, or must match another's. */
const TEXTS: Readonly<Record<string, readonly string[]>> = {
  cacheField: ['name', 'caption'],
  s: ['v'],
  pivotField: ['name', 'subtotalCaption'],
  item: ['n'],
  dataField: ['name'],
  slicerCacheDefinition: ['sourceName'],
  timelineCacheDefinition: ['sourceName'],
  slicer: ['caption'],
  timeline: ['caption'],
};
const CAPTIONS = [
  'dataCaption',
  'rowHeaderCaption',
  'colHeaderCaption',
  'grandTotalCaption',
  'errorCaption',
  'missingCaption',
];

/** Finds the attributes that hold a pivot table's texts. */
export function pivotTexts(handle: (element: XmlElement, attribute: string) => void): Handlers {
  const each = (element: XmlElement | undefined, names: readonly string[]): void => {
    for (const name of names) if (element?.attributes[name]) handle(element, name);
  };
  return {
    ...Object.fromEntries(
      Object.entries(TEXTS).map(([name, names]) => [name, (element: XmlElement) => each(element, names)]),
    ),
    // Handling the root itself would hold the whole part in memory.
    location: (element) => each(element.parent, CAPTIONS),
    ...filterValues(handle),
  };
}

/** The parts of the pivot tables that draw on this workbook's own cells, and of the slicers. */
export function pivotParts(file: OfficePackage): string[] {
  const caches = new Set(file.withRole('pivotCacheDefinition').filter((part) => isLocal(file, part)));
  const drawsOnOne = (part: string): boolean =>
    file.related(part, 'pivotCacheDefinition').some((cache) => caches.has(cache));
  return [
    ...[...caches].flatMap((cache) => [cache, ...file.related(cache, 'pivotCacheRecords')]),
    ...file.withRole('pivotTable').filter(drawsOnOne),
    ...file.withRole('slicerCache', 'timelineCache', 'slicer', 'timeline'),
  ];
}

function isLocal(file: OfficePackage, cache: string): boolean {
  return /<(\w+:)?cacheSource\s[^>]*\btype=["'](worksheet|consolidation)/.test(file.edit(cache).source);
}

export function surveyPivots(file: OfficePackage, demands: Demands): void {
  const translated = new Set(pivotParts(file));
  const formulas: string[] = [];
  const fields: string[] = [];
  for (const part of new Set([...translated, ...file.withRole('pivotCacheDefinition')])) {
    file.read(part, {
      ...pivotTexts((element, name) => {
        const text = decodeEscapes(element.attributes[name] ?? '');
        const isField = element.localName === 'cacheField';
        // A refresh would bring back the names of a database's fields, and Excel's own names for months.
        if (translated.has(part) ? isInRangeGroup(element) : isField) demands.keep(text, 'a pivot table');
        if (!translated.has(part)) return;
        demands.name(text);
        if (isField || element.localName === 's') fields.push(text);
        if (element.attributes.formula) formulas.push(element.attributes.formula.toLowerCase());
      }),
      calculatedItem: ({ attributes }) => formulas.push(attributes.formula?.toLowerCase() ?? ''),
    });
  }
  const written = formulas.join('\n').replaceAll("''", "'");
  for (const field of written ? fields : []) {
    if (written.includes(field.toLowerCase())) demands.keep(field, "a pivot table's calculated field");
  }
}

function isInRangeGroup(item: XmlElement): boolean {
  const group = ancestor(item, 'fieldGroup');
  return group?.children.some((node) => node.kind === 'element' && node.localName === 'rangePr') ?? false;
}
