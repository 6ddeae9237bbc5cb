import { describe, expect, it } from 'vitest';
import { eachText } from '../../../../test/support/formats.ts';
import { chartPart, sheetPart, tablePart, textsOf, xlsx } from '../../../../test/support/office.ts';
import { answers, translateOffice } from '../../../../test/support/office-translation.ts';
import { parseXml, textContent } from '../../kit/xml.ts';

const SHEET = 'xl/worksheets/sheet1.xml';
const marked = eachText((text) => text.replace(/\p{L}+/gu, '$&ó'));

async function translate(sheets, extras = {}, translation = marked, settings = {}) {
  const result = await translateOffice(
    xlsx(Array.isArray(sheets) ? { Data: sheets } : sheets, extras),
    translation,
    settings,
  );
  const formulas = [];
  const consume = (element) => /^(f|formula1?)$/.test(element.localName) && formulas.push(textContent(element)) > 0;
  parseXml(result.part(SHEET), SHEET, { consume });
  return { ...result, formulas, strings: textsOf(result.bytes, 'xl/sharedStrings.xml') };
}

const list = (cell, source) =>
  `<dataValidation type="list" sqref="${cell}"><formula1>${source}</formula1></dataValidation>`;

describe('strings', () => {
  it('translates shared, inline and rich ones under the names of their cells, and leaves values', async () => {
    const rich =
      '<r><t>The </t></r><r><rPr><b/></rPr><t>red</t></r><r><t> boat</t></r><rPh sb="0" eb="1"><t>guide</t></rPh>';
    const rows = [
      ['Pier', 45_000, { rich }],
      [{ type: 'inlineStr', xml: '<is><t>Two_x000D_lines</t></is>' }, '=B1*2', 'Pier'],
    ];
    const byShown = { Pier: 'Muelle', 'The <1>red</1> boat': 'El barco <1>rojo</1>', 'Two\rlines': 'Dos\rlíneas' };
    const { segments, strings, part } = await translate(rows, {}, answers(byShown));
    expect(segments.map(({ id }) => id)).toEqual(['Data!A1', 'Data!A2', 'Data!C1']);
    expect(strings).toEqual(['Muelle', 'El barco rojo']);
    expect(part('xl/sharedStrings.xml')).toContain('<r><rPr><b/></rPr><t xml:space="preserve">rojo</t></r></si>');
    expect(part(SHEET)).toMatch(/<v>45000<.*>Dos_x000D_líneas<.*<f>B1\*2</);
  });

  it('translates headers, messages and comments, and moves a mention with its name', async () => {
    const after =
      '<dataValidation sqref="A1" promptTitle="One two three four five six ten"/><oddFooter>&amp;LR&amp;&amp;D&amp;RPage &amp;P</oddFooter>';
    const thread =
      '<threads><threadedComment ref="A1"><text>Ask @Crew now</text><mentions><mention startIndex="4" length="5"/></mentions></threadedComment></threads>';
    const parts = [
      sheetPart(
        'comments1',
        'comments',
        'worksheets/sheet1',
        '<comments><comment ref="A1"><text><t>Check</t></text></comment></comments>',
      ),
      sheetPart('threads1', 'threadedComment', 'worksheets/sheet1', thread),
    ];
    const { part } = await translate([['Pier']], { after, parts });
    expect(part(SHEET)).toContain(
      'promptTitle="Oneó twoó threeó fouró fiveó six"/><oddFooter>&amp;LRó&amp;&amp;Dó&amp;RPageó &amp;P<',
    );
    expect(part('xl/comments1.xml')).toContain('>Checkó<');
    expect(part('xl/threads1.xml')).toContain('Askó @Crew nowó</text><mentions><mention startIndex="5"');
  });

  it('turns a sheet for Hebrew', async () => {
    const { part } = await translate([['Pier']], {}, marked, { target: 'he' });
    expect(part(SHEET)).toContain('<sheetView rightToLeft="1" workbookViewId="0"/></sheetViews><sheetData>');
  });
});

describe('formulas', () => {
  it.each([
    ['IF(A1="Late","Pay ""now""","")', 'IF(A1="Lateó","Payó ""nowó""","")'],
    ['COUNTIF(A:A,"<>Late")+COUNTIF(A:A,">5")', 'COUNTIF(A:A,"<>Lateó")+COUNTIF(A:A,">5")'],
    ['SUMIFS(B:B,A:A,"*Late*")', 'SUMIFS(B:B,A:A,"*Lateó*")'],
    ['ISNUMBER(SEARCH("Late",A1))', 'ISNUMBER(SEARCH("Lateó",A1))'],
    ['VLOOKUP("Late",A1:B9,2,FALSE)', 'VLOOKUP("Lateó",A1:B9,2,FALSE)'],
    ['MATCH(A1,{"Late","Early"},0)', 'MATCH(A1,{"Lateó","Earlyó"},0)'],
    ['"Due "&TEXT(B1,"mmm d")&CELL("row")', '"Dueó "&TEXT(B1,"mmm d")&CELL("row")'],
    ['HYPERLINK("page.html","Open")', 'HYPERLINK("page.html","Openó")'],
    [
      'IF(LEN(TRIM(A1))=0,YEAR("1 May 2020"),VLOOKUP(B1,A1:B9,2))',
      'IF(LEN(TRIM(A1))=0,YEAR("1 May 2020"),VLOOKUP(B1,A1:B9,2))',
    ],
    ['COUNTIF(B:B,"TRUE")', 'COUNTIF(B:B,"TRUE")'],
  ])('writes %s in step with its cells', async (formula, expected) => {
    const { formulas, strings } = await translate([['Late', 1, `=${formula}`]]);
    expect([formulas, strings]).toEqual([[expected], ['Lateó']]);
  });

  it.each([
    [['=LEFT(A1,2)']],
    [['=INDIRECT(A1)']],
    [['=A1>"M"']],
    [['=VLOOKUP("Late",A1:B1,2)']],
    [['=COUNTIF(A1,"L?te")']],
    [['=A1&"r"="Later"']],
    [['=A1=[1]Other!A1']],
    [['=LEN(D1)', '=IF(TRUE,A1)']],
    [['=LEN(Status)']],
    [['=_xlfn.LET(_xlpm.x,A1,LEN(_xlpm.x))']],
  ])('keeps a text whose spelling %j needs, and says so', async (formulas) => {
    const workbook = '<definedNames><definedName name="Status">Data!$A$1</definedName></definedNames>';
    const result = await translate([['Late', 'Pier', ...formulas]], { workbook });
    expect(result.strings).toEqual(['Late', 'Pieró']);
    expect(result.formulas).toEqual(formulas.map((formula) => formula.slice(1)));
    expect(result.shown).not.toContain('Late');
    expect(result.warnings.join()).toMatch(/"Late".* not translated/);
  });

  it('follows a shared formula down its column', async () => {
    const shared = (xml) => ({ xml: `${xml}<v>4</v>` });
    const rows = [
      ['Late', shared('<f t="shared" ref="B1:B2" si="0">LEN(A1)</f>')],
      ['Soon', shared('<f t="shared" si="0"/>')],
      ['Pier'],
    ];
    expect((await translate(rows)).strings).toEqual(['Late', 'Soon', 'Pieró']);
  });

  it('keeps what equals a text that a formula makes', async () => {
    const month = { type: 'str', xml: '<f>TEXT(1,"mmm")</f><v>Jan</v>' };
    const { strings, part } = await translate([[month, 'Jan', 'Pier', '=MATCH(A1,B1:C1,0)']]);
    expect(strings).toEqual(['Jan', 'Pieró']);
    expect(part(SHEET)).toContain('<v>Jan</v>');
  });

  it('keeps equal texts equal and different ones different', async () => {
    const byShown = { Big: 'Grande', BIG: 'ENORME', Large: 'grande', Huge: 'Grande', One: '1' };
    const rows = [['Big', '=COUNTIF(A:A,A1)', 'Huge'], ['BIG'], ['Large'], ['One']];
    const { strings } = await translate(rows, {}, answers(byShown));
    expect(strings).toEqual(['Grande', 'Grande', 'Grande', 'grande (Large)', 'One']);
  });

  it('keeps the texts of a search that would find others', async () => {
    const byShown = { boat: 'barco', 'Red boat': 'Lancha roja', Pier: 'Muelle', Boarding: 'Embarco' };
    const rows = [['Red boat', '=COUNTIF(A:A,"*boat*")'], ['Pier'], ['Boarding']];
    const { strings, formulas, warnings } = await translate(rows, {}, answers(byShown));
    expect([strings, formulas]).toEqual([['Red boat', 'Muelle', 'Embarco'], ['COUNTIF(A:A,"*boat*")']]);
    expect(warnings).toEqual([expect.stringContaining('"boat", "Red boat" are not translated')]);
  });

  it('translates stored results, and has Excel work them out again', async () => {
    const cell = { type: 'str', xml: '<f>A1</f><v>Late</v>' };
    const { part } = await translate([['Late', cell]], { workbook: '<calcPr calcId="1"/>' });
    expect(part(SHEET)).toContain('<v>Lateó</v>');
    expect(part('xl/workbook.xml')).toContain('fullCalcOnLoad="1"');
  });

  it('leaves the stored piece of a text, and a name that no formula uses', async () => {
    const names = '<definedName name="Setting">"Fast"</definedName><definedName name="Label">"Fare"</definedName>';
    const rows = [['Late', { type: 'str', xml: '<f>LEFT(A1,2)</f><v>La</v>' }, '=Label']];
    expect((await translate(rows, { workbook: `<definedNames>${names}</definedNames>` })).shown).toEqual(['Fare']);
  });

  it('follows a chain of 20,000 cells, and refuses a formula that nests too deep', async () => {
    const chain = Array.from({ length: 20_000 }, (_, row) => [`=A${row + 2}`]);
    expect((await translate([['=LEN(A2)'], ...chain.slice(1), ['Late']])).strings).toEqual(['Late']);
    await expect(translate([[`=${'('.repeat(300)}`]])).rejects.toThrow('the formula of Data!A1 nests deeper than 256');
  });
});

describe('what must match the cells', () => {
  it('renames the columns of a table, and the references to them', async () => {
    const rows = [
      ['Fare', 'Price', '=SUM(Trips[Fare],Trips[[#This Row],[Fare]:[Price]])'],
      [1, 2],
    ];
    const parts = [tablePart('Trips', 'A1:B2', ['Fare', 'Price'])];
    const { strings, formulas, part } = await translate(rows, { parts }, () => ["L'prix [#]"]);
    expect(strings).toEqual(["L'prix [#]", "L'prix [#] (Price)"]);
    expect(part('xl/tables/table1.xml')).toMatch(/name="L&apos;prix \[#\]".*name="L&apos;prix \[#\] \(Price\)"/);
    const escaped = "L''prix '['#']";
    expect(formulas).toEqual([`SUM(Trips[${escaped}],Trips[[#This Row],[${escaped}]:[${escaped} (Price)]])`]);
  });

  it('translates a list, a rule and a filter, except a choice that would gain a comma', async () => {
    const rule =
      '<conditionalFormatting sqref="A1"><cfRule type="cellIs" operator="equal"><formula>"Yes"</formula></cfRule></conditionalFormatting>';
    const after = `<autoFilter><filter val="Yes"/></autoFilter>${rule}${list('A1', '"Yes, Maybe"')}`;
    const { strings, formulas, part } = await translate(
      [['Yes', 'Maybe']],
      { after },
      answers({ Yes: 'Sí', Maybe: 'Sí, quizá' }),
    );
    expect([strings, formulas]).toEqual([
      ['Sí', 'Maybe'],
      ['"Sí"', '"Sí,Maybe"'],
    ]);
    expect(part(SHEET)).toContain('<filter val="Sí"/>');
  });

  it('keeps every choice of a list that names a range', async () => {
    const after = list('A1', '"North,South"') + list('B1', 'INDIRECT(A1)');
    expect((await translate([[null, null, 'South', 'Pier']], { after })).strings).toEqual(['South', 'Pieró']);
  });

  it('translates pivot fields and items, but not a field that a calculation names', async () => {
    const fields =
      '<cacheField name="Route"><sharedItems><s v="North"/></sharedItems></cacheField><cacheField name="Fare"/><cacheField name="Tax" formula="Fare*0.2"/>';
    const parts = [
      sheetPart(
        'cache',
        'pivotCacheDefinition',
        'pivot',
        `<definition><cacheSource type="worksheet"/>${fields}</definition>`,
      ),
      sheetPart(
        'pivot',
        'pivotTable',
        'worksheets/sheet1',
        '<pivot dataCaption="Values"><location/><dataField name="Sum"/></pivot>',
      ),
    ];
    const { strings, part, formulas } = await translate(
      [['Route', 'Fare', 'North', '=GETPIVOTDATA("Sum",A9,"Route","North")']],
      { parts },
    );
    expect([strings, formulas]).toEqual([['Routeó', 'Fare', 'Northó'], ['GETPIVOTDATA("Sumó",A9,"Routeó","Northó")']]);
    expect(part('xl/cache.xml')).toMatch(/"Routeó".*"Northó".*"Fare".*"Taxó" formula="Fare\*0.2"/);
    expect(part('xl/pivot.xml')).toMatch(/"Valuesó".*"Sumó"/);
  });
});

describe('the names of sheets', () => {
  const sheets = { Data: [["='Old fares'!A1+Data:Tides!B2", '=INDIRECT("Tides!A1")']], 'Old fares': [], Tides: [] };
  const extras = {
    workbook: '<definedNames><definedName name="All">Data!$A:$A</definedName></definedNames>',
    after: '<hyperlink ref="A1" location="Data!A9"/>',
    parts: [chartPart('xl/charts/chart1.xml', 'xl/worksheets/sheet1.xml')],
  };

  it('stay unless asked for', async () => {
    expect((await translate(sheets, extras)).part('xl/workbook.xml')).toMatch(/"Data".*"Old fares".*"Tides"/);
  });

  it('stay where a form control refers to them', async () => {
    const control = {
      name: 'xl/drawings/controls.vml',
      role: 'vmlDrawing',
      owner: SHEET,
      content: '<x:FmlaLink>Data!$A$1</x:FmlaLink>',
    };
    const { part } = await translate({ Data: [], Tides: [] }, { parts: [control] }, marked, {
      options: { sheetNames: true },
    });
    expect(part('xl/workbook.xml')).toMatch(/"Data".*"Tidesó"/);
  });

  it("are translated within Excel's rules, with every reference to them", async () => {
    const long = () => ["L'une/l'autre des longues feuilles"];
    const { part, formulas, warnings } = await translate(sheets, extras, long, { options: { sheetNames: true } });
    const [first, second] = ["L''une l''autre des longues feuil", "L''une l''autre des longues feu 2"];
    expect(formulas).toEqual([`'${second}'!A1+'${first}:Tides'!B2`, 'INDIRECT("Tides!A1")']);
    expect(part('xl/workbook.xml')).toMatch(/longues feuil".*longues feu 2".*"Tides".*feuil'!\$A:\$A/);
    expect(part(SHEET)).toContain('feuil&apos;!A9"');
    expect(part('xl/charts/chart1.xml')).toContain(`'${first}'!$B$1`);
    expect(warnings).toEqual([expect.stringContaining('keeps its name')]);
  });
});
