import type { OfficePackage } from '../package/package.ts';
import type { Pass } from '../pass.ts';
import { truncate } from '../text/truncate.ts';
import type { Sheet } from './cells.ts';
import { fold } from './formulas/book.ts';
import type { Demands } from './formulas/demands.ts';
import { sheetNameOf } from './formulas/syntax.ts';

const MAX_LENGTH = 31;

/** References that are left as they are: from form controls, from shapes that show a cell, and from pivot charts. */
export function fixedReferences(file: OfficePackage): string[] {
  const references = file.withRole('vmlDrawing', 'drawing', 'chart').flatMap(
    (part) =>
      Buffer.from(file.bytes(part))
        .toString()
        .match(/(?:\btextlink="|:Fmla\w+>|pivotSource><[\w:]+>)[^<"]+/g) ?? [],
  );
  return references.map((reference) => reference.replaceAll('&amp;', '&'));
}

/** The new names of a workbook's sheets, within Excel's rules for them. */
export class SheetNames {
  readonly #renamed = new Map<string, string>();

  constructor(sheets: readonly Sheet[], { addresses, spelled }: Demands, pass: Pass) {
    const taken = new Set(['history', ...sheets.map(({ name }) => fold(name))]);
    const spelledOut = fold([...addresses, ...spelled.keys()].join('\n'));
    for (const { name } of sheets) {
      const isAddressed =
        spelled.has(fold(name)) || [`${name}!`, `${name}'!`].some((address) => spelledOut.includes(fold(address)));
      if (isAddressed && pass.isReading)
        pass.warn('This sheet keeps its name, which a formula, a control or a pivot chart spells out.', name, {
          code: 'left-untranslated',
        });
      const translation = isAddressed ? name : pass.text(name, name);
      if (fold(translation) === fold(name)) continue;
      const allowed = translation.replace(/[[\]:*?/\\\s]+/g, ' ');
      const numbered = (suffix: string): string =>
        truncate(allowed, MAX_LENGTH - suffix.length).replace(/^[' ]+|[' ]+$/g, '') + suffix;
      let unique = numbered('');
      for (let number = 2; !unique || taken.has(fold(unique)); number++) unique = numbered(` ${number}`);
      taken.add(fold(unique));
      this.#renamed.set(fold(name), unique);
    }
  }

  get changed(): boolean {
    return this.#renamed.size > 0;
  }

  of(name: string): string {
    return this.#renamed.get(fold(name)) ?? name;
  }

  /** For a sheet, or a span of sheets, as a reference writes it. */
  inReference(written: string): string {
    const name = sheetNameOf(written);
    const renamed = name
      .split(':')
      .map((one) => this.of(one))
      .join(':');
    return renamed === name ? written : `'${renamed.replaceAll("'", "''")}'`;
  }
}
