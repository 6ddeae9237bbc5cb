import { deflateSync } from 'node:zlib';

const FONTS = { F: 'Helvetica', B: 'Helvetica-Bold', T: 'Times-Roman', C: 'Courier' };
const FONT_RESOURCES = Object.entries(FONTS)
  .map(([key, name]) => `/${key} << /Type /Font /Subtype /Type1 /BaseFont /${name} /Encoding /WinAnsiEncoding >>`)
  .join(' ');

export const resources = (more = '') =>
  `/Resources << /Font << ${FONT_RESOURCES} /S << /Type /Font /Subtype /Type1 /BaseFont /Symbol >> >> ${more} >>`;

/** A stream object. Its data is packed, unless the entries name a filter. */
export function stream(data, entries = '') {
  const bytes = Buffer.from(data, 'latin1');
  const [packed, filter] = entries.includes('/Filter') ? [bytes, ''] : [deflateSync(bytes), '/Filter /FlateDecode'];
  return `<< ${entries} ${filter} /Length ${packed.length} >>\nstream\n${packed.toString('latin1')}\nendstream`;
}

/**
 * A PDF of letter-sized pages, each its content or `{ content, entries, more, filter }`. `more` adds resources.
 * `objects` are numbered from 3, and the pages follow them.
 */
export function pdf(pages, { objects = [], catalog = '', trailer = '' } = {}) {
  const all = [pages].flat().map((page) => (typeof page === 'string' ? { content: page } : page));
  const first = 3 + objects.length;
  const bodies = [
    `<< /Type /Catalog /Pages 2 0 R ${catalog} >>`,
    `<< /Type /Pages /MediaBox [0 0 612 792] /Count ${all.length} /Kids [${all.map((_, at) => `${first + 2 * at} 0 R`).join(' ')}] >>`,
    ...objects,
    ...all.flatMap(({ content, entries = '', more, filter }, at) => [
      `<< /Type /Page /Parent 2 0 R /Contents ${first + 2 * at + 1} 0 R ${resources(more)} ${entries} >>`,
      stream(content, filter),
    ]),
  ];
  const parts = ['%PDF-1.7\n', ...bodies.map((body, at) => `${at + 1} 0 obj\n${body}\nendobj\n`)];
  let offset = 0;
  const ends = parts.map((part) => {
    offset += part.length;
    return offset;
  });
  const table = ends.slice(0, -1).map((start) => `${String(start).padStart(10, '0')} 00000 n \n`);
  parts.push(`xref\n0 ${parts.length}\n0000000000 65535 f \n${table.join('')}`);
  parts.push(`trailer\n<< /Size ${bodies.length + 1} /Root 1 0 R ${trailer} >>\nstartxref\n${offset}\n%%EOF\n`);
  return Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));
}

/** Lines of text, whose first baseline is `y` below the top of the page. */
export function text(x, y, lines, { font = 'F', size = 10, leading = 1.2 * size, before = '' } = {}) {
  const shown = [lines].flat().map((line) => `(${line.replace(/[()]/g, '\\$&')}) Tj T*`);
  return `q BT ${before} /${font} ${size} Tf ${leading} TL ${x} ${792 - y} Td ${shown.join(' ')} ET Q\n`;
}

/** Breaks prose into lines of at most `length` characters. */
export const wrap = (prose, length) => prose.match(new RegExp(`\\S.{0,${length - 1}}(?= |$)`, 'g'));

export function table(x, y, widths, rows, { ruled = true, height = 18 } = {}) {
  const cell = (content, row, column) => {
    const left = x + widths.slice(0, column).reduce((total, width) => total + width, 0);
    const border = ruled ? `${left} ${792 - y - (row + 1) * height} ${widths[column]} ${height} re S\n` : '';
    return border + text(left + 3, y + row * height + 12, content, { font: row === 0 ? 'B' : 'F' });
  };
  return rows.flatMap((cells, row) => cells.map((content, column) => cell(content, row, column))).join('');
}

export function image({ width, height, pixels }) {
  return stream(pixels, `/Subtype /Image /Width ${width} /Height ${height} /ColorSpace /DeviceRGB /BitsPerComponent 8`);
}

export const PROSE =
  'The harbour office has changed its opening hours for the winter, and the evening ferry now leaves from the ' +
  'eastern pier. Passengers who travel with a bicycle should book a place on the day before, because the smaller ' +
  'vessel has room for only a few of them.';

/** A page with a heading, two columns, a list and a table. */
export function report(left = PROSE, right = PROSE) {
  const rows = [
    ['Route name', 'Crossings', 'Remark'],
    ['North harbour', '12', 'Runs all year'],
    ['South island', '7.50', 'Summer only'],
  ];
  return [
    text(72, 80, 'Winter timetable', { font: 'B', size: 20 }),
    text(72, 110, wrap(left, 46)),
    text(320, 110, wrap(right, 46)),
    text(72, 230, [
      '\x95 Tickets are sold on board, for cash or by card, until the last crossing of the day.',
      '\x95 Dogs travel free.',
    ]),
    table(72, 280, [110, 70, 90], rows),
  ].join('');
}

/** A page whose only text lies in the innermost of `depth` forms. */
export function nestedForms(depth) {
  const form = (_, at) =>
    stream(
      at === depth - 1 ? text(72, 100, 'Hello there') : '/Inner Do',
      `/Subtype /Form /BBox [0 0 612 792] ${resources(`/XObject << /Inner ${4 + at} 0 R >>`)}`,
    );
  const objects = Array.from({ length: depth }, form);
  return pdf({ content: '/Inner Do', more: '/XObject << /Inner 3 0 R >>' }, { objects });
}

/** One page, under `depth` levels of the tree of pages. */
export function nestedPages(depth) {
  const level = (_, at) => `<< /Type /Pages /MediaBox [0 0 612 792] /Count 1 /Kids [${4 + at} 0 R] >>`;
  const file = pdf(text(72, 100, 'Hello there'), { objects: Array.from({ length: depth }, level) });
  return Buffer.from(file.toString('latin1').replace('/Pages 2 0 R', '/Pages 3 0 R'), 'latin1');
}
