import { strFromU8, unzipSync } from 'fflate';
import { parseXml } from '../../../src/formats/kit/xml.ts';
import { docx, paragraph, pptx, run, wordPart, xlsx } from '../../support/office.ts';

const FRAME = /^(?:p|b|sp|row|c|f|si|sheet)$/;

/** Each part, which must be well-formed, with its paragraphs, bold runs, shapes, cells and formulas. */
function structure(bytes) {
  return Object.entries(unzipSync(bytes)).map(([name, part]) => {
    const found = [name];
    const consume = ({ localName }) => {
      if (FRAME.test(localName)) found.push(localName);
      return false;
    };
    parseXml(strFromU8(part), name, { consume });
    return found.join(' ');
  });
}

export const OFFICE_SAMPLES = [
  {
    name: 'letter.docx',
    data: docx(
      ['Dear passenger,', paragraph('The ferry is ', run('late', '<w:b/>'), ' today.')],
      [wordPart('footer', 'ftr', paragraph('Harbour office'))],
    ),
    structure,
  },
  { name: 'talk.pptx', data: pptx(['Welcome aboard', 'Safety first']), structure },
  {
    name: 'fares.xlsx',
    data: xlsx({
      Fares: [
        ['Day ticket', 4.5],
        ['Two of them', '=B1*2'],
      ],
    }),
    structure,
  },
];
