import type { XmlElement } from '../../kit/xml.ts';
import type { Handlers } from '../part-editor.ts';

/** Finds the attributes that hold the texts by which a sheet, a table or a pivot table is filtered. */
export function filterValues(handle: (element: XmlElement, attribute: string) => void): Handlers {
  const each = (element: XmlElement): void => {
    for (const name of ['val', 'stringValue1', 'stringValue2']) if (element.attributes[name]) handle(element, name);
  };
  return { filter: each, customFilter: each };
}
