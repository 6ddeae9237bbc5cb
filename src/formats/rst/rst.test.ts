import { expect, it } from 'vitest';
import { docutils } from '../../../test/support/consumers.ts';
import { dictionary, localize } from '../../../test/support/locale.ts';

const into = async (data, answers) => (await localize('a.rst', data, { translate: dictionary(answers) })).text;

it('fits underlines, and keeps the links to a heading', async () => {
  const data = 'Boats\n=====\n\nSee Boats_ or `them <#boats>`__.\n\nCars\n====\n';
  const text = await into(data, {
    Boats: '船の一覧',
    Cars: 'Automobile',
    'See ¤Boats¤ or ¤them¤.': '¤1船¤2や¤3それ¤4を見る。',
  });
  expect(text).toBe(
    '.. _Boats:\n\n船の一覧\n========\n\n`船 <Boats_>`__\\ や\\ `それ <#boats>`__\\ を見る。\n\nAutomobile\n==========\n',
  );
  expect(docutils(text).match(/(?:href="#|id=")boats"/g)).toEqual(['id="boats"', 'href="#boats"', 'href="#boats"']);
});

it('widens the columns of both kinds of table, with spans and wide characters', async () => {
  const grid =
    '+-----+-----+\n| Cat | Dog |\n+=====+=====+\n| Cow | 123 |\n+-----+     |\n| Hen |     |\n+-----+-----+\n';
  const simple = '===  ===\nTwo pets\n--------\nCat  Dog\n===  ===\n';
  const text = await into(`${grid}\n${simple}`, {
    Cat: '猫ちゃん',
    Dog: 'Hündchen',
    'Two pets': 'Zwei kleine Haustiere hier',
  });
  expect(text).toContain('+----------+----------+\n| 猫ちゃん | Hündchen |\n+==========+==========+\n');
  expect(text).toContain('+----------+          |\n');
  const page = docutils(text);
  expect(page).toContain('<td rowspan="2">');
  expect(page).toContain('<td colspan="2"><p>Zwei kleine Haustiere hier</p>');
});

it('takes markup out of markup, since it cannot nest', async () => {
  const text = await into('Use *only* ``this`` now.\n', { 'Use ¤only¤ ¤ now.': 'Nimm ¤1nur ¤3 allein¤2 jetzt.' });
  expect(text).toBe('Nimm *nur* ``this`` *allein* jetzt.\n');
});

it('knows which parts of directives, roles and fields are prose', async () => {
  const data = `:orphan:

.. toctree::
   :caption: Contents

   Home page <index>
   usage

.. versionadded:: 1.2 The option.

.. py:function:: sail(to)
   :async:

   Sails :class:\`Boat <a.Boat>\` to :ref:\`the port <port>\` by |ship|.

   :param to: The place.
   :type to: str

.. code-block:: sh
   :caption: run.sh

   echo words

.. glossary::

   ferry
      A boat.

.. a comment
   goes on

-v, --verbose  Says more.

>>> print(words)
words

Quoted::

> literal words

.. mystery::

   Perhaps code.
`;
  const { sent, warnings } = await localize('a.rst', data);
  expect(sent).toEqual([
    'Contents',
    'Home page',
    'The option.',
    'Sails ¤ to ¤the port¤ by ¤.',
    'The place.',
    'A boat.',
    'Says more.',
    'Quoted',
  ]);
  expect(warnings).toEqual([expect.stringContaining('"mystery" directive is not translated')]);
});

it('leaves a table whose borders do not line up, and says so', async () => {
  const data = '+-----+\n| Too long |\n+-----+\n';
  expect(await localize('a.rst', data)).toMatchObject({
    text: data,
    warnings: [expect.stringContaining('do not line up')],
  });
});
