import { asciidoctor, docutils } from '../../support/consumers.ts';
import { htmlStructure } from '../structures.ts';

/** Ids that are made of words change, so a link within the page counts by whether it lands. */
function pageStructure(page) {
  const landed = page.replace(/href="#([^"]*)"/g, (_, id) => `href="#${page.includes(` id="${id}"`)}"`);
  return htmlStructure(landed.replace(/<span id="[^"]*"><\/span>| id="[^"]*"|<colgroup>.*?<\/colgroup>/gs, ''));
}

export const LIGHT_MARKUP_SAMPLES = [
  {
    name: 'guide.rst',
    data: `=====
Guide
=====

First steps
-----------

A paragraph with *stress*, \`\`code\`\`, \`a link <https://example.com/a>\`_
and \`another <https://example.com/b>\`_ that is wrapped [#note]_. See \`First steps\`_::

    literal block

- An item
- Another item

  1. Counted

A term
   Its definition.

:Field: Its value

.. note:: Be careful
   with this.

.. image:: map.png
   :alt: A map

.. [#note] A footnote.

| A verse
| Its end

+------+-------+
| Name | Kind  |
+======+=======+
| Both columns |
+------+-------+

====  ======
Name  Kind
====  ======
Boat  Ferry,
      large
====  ======

.. csv-table:: Prices
   :header: "Name", Price

   Ticket, "Two, or three"
`,
    structure: (text) => pageStructure(docutils(text)),
  },
  {
    name: 'guide.adoc',
    data: `= Guide
:site: https://example.com

== First steps

A paragraph with *stress*, \`code\`, {site}/a[a link^] and
https://example.com/b[another,role=big] that is wrapped.footnote:[A note] See <<First steps>> +
or <<_first_steps,the start>>.

.A listing
[source,js]
----
literal block
----

* An item
** [x] Another item

//

A term:: Its definition.

NOTE: Be careful

image::map.png[A map,200]

[cols="1,a,m"]
|===
|Name |Kind |Code

|The boat|* Ferry
|literal
|===
`,
    structure: (text) => pageStructure(asciidoctor(text)),
  },
  {
    name: 'film.ass',
    data: `[Script Info]
ScriptType: v4.00+

[Events]
Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text
Dialogue: 0,0:00:01.00,0:00:02.00,Default,,0,0,0,,{\\an8}Well, {\\i1}this{\\i0} is it.\\NGood.
Dialogue: 0,0:00:03.00,0:00:04.00,Default,,0,0,0,,{\\p1}m 0 0 l 9 9{\\p0}A sign
`,
    structure: (text) =>
      text.split('\n').map((line) => [line.split(',', 9), line.match(/\{[^}]*\}?|\\[Nnh]|m 0 0 l 9 9/g)]),
  },
];
