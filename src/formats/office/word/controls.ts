import { childElements, textContent, type XmlElement } from '../../kit/xml.ts';
import { attribute, child } from '../markup.ts';
import type { Handlers, PartEditor } from '../part-editor.ts';

/** What a content control asks of a translation. */
export interface Control {
  /** It shows a date, a tick or a citation, which Word writes itself. */
  readonly isComputed: boolean;
  /** Its text repeats a choice from its list, its placeholder or a stored value. */
  readonly isCopy: boolean;
  /** The name of the element that stores its value. */
  readonly binding: string | undefined;
}

export function controlOf(properties: XmlElement | undefined): Control {
  const has = (...names: string[]): boolean => names.some((name) => child(properties, name));
  const path = attribute(child(properties, 'dataBinding'), 'xpath');
  return {
    isComputed: has('date', 'checkbox', 'citation') && !has('showingPlcHdr'),
    isCopy: has('dropDownList', 'comboBox', 'showingPlcHdr', 'dataBinding'),
    // A list stores the value of its choice, which is not translated.
    binding: has('dropDownList', 'comboBox') ? undefined : /([\w.-]+)(?:\[\d+\])?$/.exec(path ?? '')?.[1],
  };
}

/**
 * Word fills a bound control from its stored value whenever it opens the file, which would undo the translation.
 * So the translations are noted here, and then stored too.
 */
export class Bindings {
  readonly #byName = new Map<string, Map<string, string>>();

  get isEmpty(): boolean {
    return this.#byName.size === 0;
  }

  note(name: string, source: string, translation: string): void {
    this.#byName.set(name, (this.#byName.get(name) ?? new Map()).set(source, translation));
  }

  handlers(editor: PartEditor): Handlers {
    const handlers = [...this.#byName].map(([name, translations]) => {
      const store = (element: XmlElement): void => {
        if (childElements(element).length > 0) return;
        const translate = (text: string): string => translations.get(text) ?? text;
        const whole = translations.get(textContent(element));
        editor.changeText(element, (text) => whole ?? text.replace(/[^\r\n]+/g, translate));
      };
      return [name, store];
    });
    return Object.fromEntries(handlers);
  }
}
