import type { Format } from '../format.ts';
import { openPackage, wrongKind } from '../kit/zip/package.ts';
import { Catalogue } from '../office/catalogue.ts';
import { PartEditor } from '../office/part-editor.ts';
import type { Pass } from '../office/pass.ts';
import { StoryEditor } from './story.ts';

const KIND = 'an InDesign package (IDML)';
const DESIGN_MAP = 'designmap.xml';

/** InDesign's interchange format. All its text is in stories, which the design map lists. */
export const idmlFormat: Format = {
  async *read(input, context) {
    const { archive, bytes } = await openPackage(input, KIND);
    if (!archive.find(DESIGN_MAP)) throw wrongKind(input.name, KIND, `it has no ${DESIGN_MAP}`);
    const edit = (part: string): PartEditor => new PartEditor(archive.xmlText(part), part, archive.placeOf(part));
    const stories = new Set<string>();
    edit(DESIGN_MAP).walk({ Story: ({ attributes: { src } }) => src && stories.add(src) });

    function* revise(pass: Pass): Generator<PartEditor> {
      for (const part of stories) {
        const editor = edit(part);
        // The story is the root's child, and the root has the same local name.
        editor.walk({ Story: (story) => story.parent && new StoryEditor(editor, pass).translate(story) });
        yield editor;
      }
    }
    const catalogue = new Catalogue();
    await archive.revise(revise(catalogue.collecting(context)));
    yield* catalogue.documents(undefined, async (pass) => (await archive.revise(revise(pass))) ?? bytes);
  },
};
