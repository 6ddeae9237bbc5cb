import { describe, expect, it } from 'vitest';
import { segmentsIn } from '../support/pdf/inspect.ts';
import { PROSE, pdf, report, resources, stream, table, text, wrap } from '../support/pdf/make.ts';

const LINES = wrap(PROSE, 46);

describe('the segments of a PDF', () => {
  it('are its headings, paragraphs, items and cells, in reading order', async () => {
    const second = PROSE.replace('harbour', 'railway');
    expect(await segmentsIn(pdf(report(PROSE, second)))).toEqual([
      ...['Winter timetable', PROSE, second],
      ...['Tickets are sold on board, for cash or by card, until the last crossing of the day.', 'Dogs travel free.'],
      ...['Route name', 'Crossings', 'Remark', 'North harbour', 'Runs all year', 'South island', 'Summer only'],
    ]);
  });

  it('do not depend on the order in which the lines were drawn', async () => {
    const shuffled = LINES.map((line, at) => text(72, 100 + 12 * at, line)).reverse();
    expect(await segmentsIn(pdf(shuffled.join('')))).toEqual([PROSE]);
  });

  it('follow a paragraph into the next column and the next page', async () => {
    const first = text(72, 700, LINES.slice(0, 2)) + text(320, 700, LINES.slice(2, 4));
    const second = text(72, 40, 'Timetable', { size: 8 }) + text(72, 100, LINES.slice(4));
    expect(await segmentsIn(pdf([first, second]))).toEqual([PROSE, 'Timetable']);
  });

  it('lose the hyphens that only broke a word', async () => {
    const lines = [
      'A sea-going boat keeps to the same time-',
      'table in every season, and so does a sea-',
      'going ship of the kind that is very well-',
      'known here.',
    ];
    expect(await segmentsIn(pdf(text(72, 100, lines)))).toEqual([
      'A sea-going boat keeps to the same timetable in every season, and so does a sea-going ship of the kind that is very well-known here.',
    ]);
  });

  it('keep a justified line whole, however wide its spaces', async () => {
    const stretched =
      text(72, 100, LINES[0]) + text(72, 112, 'for the winter and then', { before: '24 Tw' }) + text(72, 124, LINES[2]);
    expect(await segmentsIn(pdf(stretched))).toEqual([`${LINES[0]} for the winter and then ${LINES[2]}`]);
  });

  it('are the cells of a table without rules', async () => {
    const rows = [
      ['Port', 'Fare', 'Open'],
      ['old town quay', '4.20', 'yes'],
      ['east pier', '3.10', 'no'],
    ];
    const page = table(72, 100, [90, 50, 50], rows, { ruled: false, height: 12 });
    expect(await segmentsIn(pdf(page))).toEqual(['Port', 'Fare', 'Open', 'old town quay', 'yes', 'east pier', 'no']);
  });

  const LABELS = [
    'Total amount of all the fares that passengers paid on board or at the quay during the Summer',
    'Number of the children, dogs and bicycles that travelled free of charge over the whole Season',
    'Name of the harbour where the journey began, as it is printed on the back of your own Ticket',
  ];
  const y = (row) => 792 - 100 - 13 * row;
  it.each([
    ['a number', (row) => text(520, 100 + 13 * row, `${row + 1}.50`)],
    ['a box to tick', (row) => `60 ${y(row) - 1} 8 8 re S `],
    ['a box to fill', (row) => `510 ${y(row) - 2} 60 11 re S `],
    ['a rule to write on', (row) => `505 ${y(row) - 1} m 570 ${y(row) - 1} l S `],
  ])("keep a form's labels apart, where each has %s", async (_, place) => {
    const labels = text(72, 100, LABELS, { leading: 13 });
    expect(await segmentsIn(pdf(labels + [0, 1, 2].map(place).join('')))).toEqual(LABELS);
  });

  it("keep a form's labels apart, where each has its value on its line", async () => {
    const lines = [
      'Name of the ship and its owner: Star of the sea',
      'Harbour of departure: Port Ellen',
      'Cargo: Wool',
    ];
    expect(await segmentsIn(pdf(text(72, 100, lines)))).toEqual(lines);
  });

  it("keep a form's short labels apart, whatever they end in", async () => {
    const labels = ['Total monthly pay', 'Federal tax', 'Net pay'];
    const boxes = labels.map((_, row) => `200 ${y(row) - 2} 60 11 re S `).join('');
    expect(await segmentsIn(pdf(text(72, 100, labels, { leading: 13 }) + boxes))).toEqual(labels);
  });

  it('keep prose whole beside a table', async () => {
    const rows = LINES.map((_, at) => [String(at), String(2 * at)]);
    expect(await segmentsIn(pdf(text(72, 100, LINES) + table(400, 91, [50, 50], rows, { height: 12 })))).toEqual([
      PROSE,
    ]);
  });

  it('keep the lines of an address apart', async () => {
    const address = ['Northern Ferry Company Limited', '12 Quay Street', 'Port Ellen'];
    expect(await segmentsIn(pdf(text(72, 100, address)))).toEqual(address);
  });

  it('hold styles as spans, and formulas and footnote marks as codes', async () => {
    const line =
      '/F 10 Tf (The ) Tj /B 10 Tf (largest) Tj /F 10 Tf ( angle is ) Tj /S 10 Tf (a + b) Tj /F 10 Tf ( here) Tj /F 6 Tf 4 Ts (3) Tj';
    const formula = text(200, 200, 'a + b = p', { font: 'S' });
    const listing = text(72, 300, ['total = fare(adult);', 'print(total);'], { font: 'C' });
    expect(await segmentsIn(pdf(`BT 72 700 Td ${line} 0 Ts ET ${formula}${listing}`))).toEqual([
      'The <largest> angle is § here§',
    ]);
  });

  it.each([
    ['a turned page', { content: text(72, 100, LINES), entries: '/Rotate 90' }],
    ['slanted text', `0.866 0.5 -0.5 0.866 400 -200 cm ${text(72, 100, LINES)}`],
    ['text that is printed twice for weight', text(72, 100, LINES) + text(72.3, 100, LINES)],
    ['a font that the file lacks', text(72, 100, LINES, { font: 'Lost' })],
    ['spaced-out text', text(72, 100, LINES, { before: '2.5 Tc' })],
    [
      'a drop capital',
      text(72, 112, 'T', { size: 28 }) + text(91, 100, [LINES[0].slice(1), LINES[1]]) + text(72, 124, LINES.slice(2)),
    ],
    ['a page with an inline image', `q BI /W 4 /H 1 /BPC 8 /CS /G ID ( EI\nEI Q ${text(72, 100, LINES)}`],
    [
      'a page in hexadecimal',
      { content: Buffer.from(text(72, 100, LINES)).toString('hex'), filter: '/Filter /ASCIIHexDecode' },
    ],
  ])('come whole from %s', async (_, page) => {
    expect(await segmentsIn(pdf(page))).toEqual([PROSE]);
  });

  it('part two texts that are printed over each other', async () => {
    const page = text(72, 100, 'Departures today') + text(80, 100, 'Cancelled by storm');
    expect(await segmentsIn(pdf(page))).toEqual(['Departures today', 'Cancelled by storm']);
  });

  it('come from forms within forms, even one that draws itself', async () => {
    const form = (content) =>
      stream(content, `/Subtype /Form /BBox [0 0 612 792] ${resources('/XObject << /Inner 4 0 R >>')}`);
    const objects = [form('/Inner Do'), form(`${text(72, 100, 'Deep inside')} /Inner Do`)];
    expect(await segmentsIn(pdf({ content: '/Outer Do', more: '/XObject << /Outer 3 0 R >>' }, { objects }))).toEqual([
      'Deep inside',
    ]);
  });

  it('leave out text that is painted over, clipped away or on a layer that is off', async () => {
    const content = [
      text(72, 100, 'In plain sight'),
      `${text(72, 200, 'Redacted name')} 70 585 200 20 re f`,
      `q 0 0 10 10 re W n ${text(72, 300, 'Clipped away')} Q`,
      `/OC /Layer BDC ${text(72, 400, 'Switched off')} EMC`,
    ].join('\n');
    const settings = {
      objects: ['<< /Type /OCG /Name (Notes) >>'],
      catalog: '/OCProperties << /OCGs [3 0 R] /D << /OFF [3 0 R] >> >>',
    };
    expect(await segmentsIn(pdf({ content, more: '/Properties << /Layer 3 0 R >>' }, settings))).toEqual([
      'In plain sight',
    ]);
  });
});
