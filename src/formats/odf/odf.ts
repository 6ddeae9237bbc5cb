import { InputError } from '../../core/errors.ts';
import type { Format } from '../format.ts';
import { openPackage, wrongKind, type ZipPackage } from '../kit/zip/package.ts';
import { Catalogue } from '../office/catalogue.ts';
import { PartEditor } from '../office/part-editor.ts';
import type { Pass } from '../office/pass.ts';
import { languageHandlers } from './language.ts';
import { sheetHandlers } from './sheets/cells.ts';
import { surveySheets } from './sheets/survey.ts';
import { TextStyles } from './styles.ts';
import { textHandlers } from './text.ts';

const KIND = 'an OpenDocument file';
const MANIFEST = 'META-INF/manifest.xml';
/** Also in the folders of embedded charts and other objects. */
const TEXT_PART = /(?:^|\/)(?:content|styles)\.xml$/;

/** Texts, spreadsheets, presentations and drawings. The content decides which, so a wrong extension does no harm. */
export const openDocumentFormat: Format = {
  async *read(input, context) {
    const { archive, bytes } = await openPackage(input, KIND);
    checkPackage(archive);
    if (archive.find('META-INF/documentsignatures.xml')) {
      const message = 'Its digital signature does not hold for the translation. Sign the translation again.';
      context.warn(message, undefined, { code: 'protection-lost' });
    }
    const edit = (part: string): PartEditor => new PartEditor(archive.xmlText(part), part, archive.placeOf(part));
    const names = archive.entries.filter(({ name, size }) => size > 0 && TEXT_PART.test(name)).map(({ name }) => name);
    const parts = [...new Set(['content.xml', ...names])].map((part) => ({
      part,
      sheets: surveySheets(edit(part), context.warn),
    }));

    function* revise(pass: Pass): Generator<PartEditor> {
      for (const { part, sheets } of parts) {
        const editor = edit(part);
        const text = textHandlers(editor, pass, new TextStyles());
        editor.walk({
          ...text.handlers,
          ...(sheets && sheetHandlers(editor, pass, sheets, text)),
          ...languageHandlers(editor, pass),
        });
        yield editor;
      }
      if (!archive.find('meta.xml')?.size) return;
      const meta = edit('meta.xml');
      meta.walk({ language: (element) => meta.changeText(element, (tag) => pass.locale?.tag ?? tag) });
      yield meta;
    }
    const catalogue = new Catalogue();
    await archive.revise(revise(catalogue.collecting(context)));
    yield* catalogue.documents(pagesOf(archive), async (pass) => (await archive.revise(revise(pass))) ?? bytes);
  },
};

function checkPackage(archive: ZipPackage): void {
  const { file } = archive;
  if (archive.find(MANIFEST) && archive.xmlText(MANIFEST).includes('encryption-data')) {
    const reason = 'it is encrypted. Open it with its password, and save a copy without one.';
    throw new InputError({ file }, reason, { code: 'encrypted-file' });
  }
  if (!archive.find('content.xml')) throw wrongKind(file, KIND, 'it has no content.xml');
}

/** Its slides, or the pages or sheets that its editor last counted. */
function pagesOf(archive: ZipPackage): number | undefined {
  const meta = archive.find('meta.xml') ? archive.xmlText('meta.xml') : '';
  const counted = /:page-count="(\d+)"/.exec(meta) ?? /:table-count="(\d+)"/.exec(meta);
  return Number(counted?.[1] ?? archive.xmlText('content.xml').match(/<draw:page[\s>]/g)?.length) || undefined;
}
