import { SaxesParser } from 'saxes';

const WORDED = /^(?:alt|title|navtitle|xreflabel)$/;

/** Each element with its attributes, and the text of those that hold code. It throws unless the file is well-formed. */
export function xmlStructure(text, skipped = /^$/) {
  const found = [];
  const parser = new SaxesParser({ xmlns: true });
  parser.ENTITIES.product = '';
  let current = '';
  parser.on('opentag', ({ local, attributes }) => {
    current = local;
    const shown = Object.values(attributes).map(({ name, value }) => (WORDED.test(name) ? name : `${name}=${value}`));
    if (!skipped.test(local)) found.push([local, ...shown].join(' '));
  });
  parser.on('closetag', () => {
    current = '';
  });
  parser.on('text', (value) => /^(?:code\w*|command|programlisting|id|style)$/.test(current) && found.push(value));
  parser.write(text).close();
  return found;
}

export const XML_SAMPLES = [
  {
    name: 'Strings.resx',
    data: `<?xml version="1.0" encoding="utf-8"?>
<root>
  <resheader name="version"><value>2.0</value></resheader>
  <data name="Greeting" xml:space="preserve">
    <value>Welcome aboard, {0}!
Mind the gap.</value>
    <comment>Shown at the gate</comment>
  </data>
  <data name="Colour" type="System.Drawing.Color, System.Drawing"><value>Blue</value></data>
</root>
`,
    structure: xmlStructure,
  },
  {
    name: 'map.svg',
    data: `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 90 40">
  <title>Harbour map</title>
  <style>text { font: 6px serif }</style>
  <text x="2" y="10">The <tspan font-weight="bold">north</tspan> pier</text>
  <text><tspan x="2" y="20">Tickets</tspan><tspan x="2" y="30">Waiting room</tspan></text>
</svg>
`,
    structure: xmlStructure,
  },
  {
    name: 'boarding.dita',
    data: `<?xml version="1.0"?>
<!DOCTYPE task PUBLIC "-//OASIS//DTD DITA Task//EN" "task.dtd">
<task id="boarding" xml:lang="en">
  <title>Boarding &product;</title>
  <taskbody>
    <context>Run <codeph>ferry board</codeph> and press
      <uicontrol>Start</uicontrol>.<fn>Or wait.</fn> <image href="gate.png" alt='The "gate"'/></context>
  </taskbody>
</task>
`,
    structure: xmlStructure,
  },
  {
    name: 'manual.xml',
    data: `<chapter xmlns="http://docbook.org/ns/docbook" version="5.0" xreflabel="The manual">
  <title>Sailing</title>
  <para>Type <command>sail</command> to <emphasis>leave</emphasis>:
    <programlisting>sail --now</programlisting>
    Then wait &amp; see.</para>
</chapter>
`,
    structure: xmlStructure,
  },
  {
    name: 'feed.xml',
    data: `<feed>
  <item title="Morning news">
    <id>first item</id>
    <summary><![CDATA[The ferry is late.]]></summary>
    <body><![CDATA[<p>The ferry is <b>very</b> late.</p>]]></body>
  </item>
</feed>
`,
    structure: xmlStructure,
  },
];
