import { InputError } from '../../core/errors.ts';
import { textContent } from '../kit/xml.ts';
import { embed } from '../locale/messages/embedded.ts';
import { type Field, resourceFormat } from '../locale/resource.ts';
import { xmlOutline } from '../locale/revise/outline.ts';
import { declareUtf8, xmlContent } from '../locale/xml-edits.ts';
import { readAnnotated } from './annotated-file.ts';
import { builtInRules } from './vocabulary.ts';

/** Properties of controls that are stored as text, and that a program reads. */
const SETTINGS =
  'FlowDirection|FontFamily|FontStyle|FontWeight|ImageKey|Mask|NavigateUri|TextWrapping|Visibility|[A-Za-z]*Alignment';

// Data with a type is an object, ">>" marks the form designer's bookkeeping, and "{Locked}" a text that must stay.
const rules = builtInRules(`
  <translateRule translate="no" selector="/*"/>
  <translateRule translate="yes" selector="/*/data[not(@mimetype or starts-with(@name, '>>'))
    and (not(@type) or matches(@type, '^System[.]String(,|$)'))
    and not(matches(@name, '[.](${SETTINGS})$'))
    and not(comment[contains(., '{Locked}')])]/value"/>
  <idValueRule idValue="../@name" selector="/*/data/value"/>
  <locNoteRule locNoteType="description" locNotePointer="../comment" selector="/*/data/value"/>`);

/** The resources of .NET and Windows applications. They are keyed, so a project updates them message by message. */
export const resx = resourceFormat(async (input, context) => {
  const file = await readAnnotated(input, context, { rules }, (reference) => embed('word', reference));
  const { document, annotations, text } = file;
  if (document.root.nodeName !== 'root') {
    const reason = `its root is <${document.root.nodeName}>, so it holds no .NET resources. Check that it is the right file.`;
    throw new InputError({ file: input.name }, reason, { code: 'wrong-format' });
  }
  const fields = document.elementsNamed('value').flatMap((value): Field[] => {
    const { id: key, note } = annotations.own(value);
    const { xml } = value;
    if (!key || !annotations.translates(value) || xml.innerStart === xml.end) return [];
    const lineEnd = text.slice(xml.innerStart, xml.innerEnd).includes('\r\n') ? '\r\n' : '\n';
    const replace: Field['replace'] = (message) => {
      return { start: xml.innerStart, end: xml.innerEnd, text: xmlContent(message, xml).replaceAll('\n', lineEnd) };
    };
    return [{ key, text: textContent(xml), note: note?.trim() || undefined, replace }];
  });
  return {
    decoded: file,
    fields,
    dialect: { braces: true },
    declare: () => declareUtf8(text),
    outline: () => xmlOutline(document.root.xml),
  };
});
