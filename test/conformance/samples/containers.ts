import { strFromU8, unzipSync } from 'fflate';
import { epub, idml, notebook, odf, ods, range, slide, zip } from '../../support/packages.ts';
import { markdownStructure, shapeOf } from '../structures.ts';
import { xmlStructure } from './xml.ts';

const STRUCTURES = { md: markdownStructure, json: (text) => shapeOf(JSON.parse(text)) };

function structure(bytes) {
  return Object.entries(unzipSync(bytes)).map(([name, part]) => {
    const text = strFromU8(part);
    if (/\.(?:xml|xhtml|opf|ncx)$/.test(name)) return [name, xmlStructure(text, /^s$/)];
    return [name, STRUCTURES[name.split('.').at(-1)]?.(text) ?? text];
  });
}

export const CONTAINER_SAMPLES = [
  {
    name: 'letter.odt',
    data: odf(
      'text',
      '<text:h>Dear passenger,</text:h><text:p>The ferry is <text:span text:style-name="Bold">late</text:span> today.</text:p>',
      { header: 'Harbour office' },
    ),
    structure,
  },
  {
    name: 'fares.ods',
    data: ods([
      ['Day ticket', 4.5],
      ['Two of them', ['[.B1]*2', 9]],
    ]),
    structure,
  },
  { name: 'talk.odp', data: odf('presentation', slide('Opening', 'Welcome aboard')), structure },
  { name: 'plan.odg', data: odf('drawing', slide('Deck', 'Upper deck')), structure },
  {
    name: 'flyer.idml',
    data: idml(range('The ferry is '), range('late', 'FontStyle="Bold"'), range(' today.')),
    structure,
  },
  {
    name: 'tales.epub',
    data: epub('<h1>The crossing</h1><p>It was <em>rough</em>, said <code>log.txt</code>.</p>'),
    structure,
  },
  {
    name: 'site.zip',
    data: zip({ 'docs/index.md': '# Welcome\n', 'en.json': '{"hi": "Hello"}', 'run.sh': 'echo Hello' }),
    structure,
    settings: { options: { headingAnchors: 'none' } },
  },
  {
    name: 'tides.ipynb',
    data: notebook(
      ['markdown', ['# Tides\n', '\n', 'The **highest** water.']],
      ['code', ['print("Tides")']],
      ['markdown', 'One string.'],
    ),
    structure: (text) =>
      JSON.parse(text).cells.map(({ source, ...cell }) => [
        cell,
        cell.cell_type === 'markdown' ? markdownStructure([source].flat().join('')) : source,
      ]),
  },
];
