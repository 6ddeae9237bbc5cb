import nunjucks from 'nunjucks';
import { describe, expect, it } from 'vitest';
import { eachText, roundTrip } from '../../../test/support/formats.ts';
import { answer, show } from '../../../test/support/segments.ts';
import { htmlFormat } from './html.ts';

const upper = eachText((text) => text.toUpperCase());
const sent = async (html) => (await roundTrip(htmlFormat, html)).segments.map(show);
const written = async (html, translate = upper, settings = {}) =>
  (await roundTrip(htmlFormat, html, translate, settings)).text;

describe('what HTML sends', () => {
  it.each([
    ['<p>Buy <b>two</b>\n   tickets<br>now</p>', ['Buy <1>two</1> tickets|now']],
    ['<ul><li>One<li>Two</ul><td>Three</td>', ['One', 'Two', 'Three']],
    ['Run <code>go <b>on</b></code> first<!-- why --> now', ['Run {1} first[2] now']],
    ['Fish &amp; chips&nbsp;&copy2020 &bogus; &#x41;', ['Fish & chips\u00a0©2020 &bogus; A']],
    ['<b>Bad <i>nesting</b> here</i> too', ['Bad', 'nesting', 'here', 'too']],
    ['<nav><a href=a>Home</a> | <a href=b>About us</a></nav>', ['Home', 'About us']],
    ['<title>A <b> title</title><style>p{}</style><script>"<p>no"</script><pre>no</pre>', ['A <b> title']],
    ['<p translate=no>no<p>Yes <i class="a notranslate">no</i>', ['Yes {1}']],
    ['<div translate="NO" title="no">no <span translate="yes">Yes</span> no</div>', ['Yes']],
    ['We say <i lang="fr">bon voyage</i> and <i lang="en-GB">bye</i>', ['We say {1} and <2>bye</2>']],
    ['<svg><title>Map</title><path d="M0"/><style>a{}</style><text>North</text></svg>', ['Map', 'North']],
    ['<i class="material-icons">home</i> Start', ['{1} Start']],
    ['<input placeholder="Name" value="no"><input type=submit value=Go aria-label="Send">', ['Name', 'Go', 'Send']],
    ['<meta name=description content="Ferries"><meta name=viewport content="width">', ['Ferries']],
    ['<textarea placeholder="Say">no</textarea>', ['Say']],
    ['Hi {{ a < b | f: "x" }}{% if n > 1 %}Many<?php echo "<b>" ?>{% endif %}', ['Hi {1}', 'Many{1}']],
    ['<a {% if a > b %}class="on"{% endif %} title="{{ t "x" }} now">Go</a>', ['{1} now', 'Go']],
    ['Cut short <a href="never', ['Cut short']],
  ])('%s', async (html, segments) => {
    expect(await sent(html)).toEqual(segments);
  });

  it('names a segment by its line and attribute', async () => {
    const { segments } = await roundTrip(htmlFormat, '\n<p>One\r\n<img alt="Two">');
    expect(segments.map(({ id }) => id)).toEqual(['line 2', 'line 3, alt']);
  });

  it('warns of a page that forbids translation', async () => {
    const { warnings } = await roundTrip(htmlFormat, '<html translate="no"><p>Hello');
    expect(warnings).toEqual([expect.stringContaining('<html> is marked')]);
  });

  it('refuses a file past its size', async () => {
    await expect(sent(' '.repeat(21 * 2 ** 20))).rejects.toThrow('the limit for its format is 20 MB');
  });

  it('refuses endless nesting by its line', async () => {
    await expect(sent(`\n${'<div>'.repeat(50_000)}`)).rejects.toThrow(/input:2:\d+: .* deeper than 1000/);
  });
});

describe('what HTML writes', () => {
  it('changes only words', async () => {
    const html = '<P CLASS=x>it&rsquo;s r&d > all,\r\n\t  <B>said</B>  he&nbsp;so</P>';
    expect(await written(html)).toBe('<P CLASS=x>IT&rsquo;S R&D > ALL,\r\n\t  <B>SAID</B>  HE&nbsp;SO</P>');
  });

  it('keeps the line ends beside tags', async () => {
    const html = 'Read all of\n  <a>\n    this\n  </a>\n  now';
    expect(await written(html, answer('Lee <1> todo este texto </1> ya'))).toBe(
      'Lee\n  <a>\n    todo este texto\n  </a>\n  ya',
    );
  });

  it('moves a tag with its translated attributes', async () => {
    const translate = (content) => (content.length > 1 ? answer('{2} y <1>dos</1>')(content) : ['a "b"']);
    expect(await written(`<a title='t'>two</a> and <img alt=box>`, translate)).toBe(
      `<img alt="a &quot;b&quot;"> y <a title='a "b"'>dos</a>`,
    );
  });

  it('translates an attribute in a sentence that failed', async () => {
    const translate = (content) => (content.length > 1 ? undefined : upper(content));
    expect(await written('See <img alt="box">', translate)).toBe('See <img alt="BOX">');
  });

  it('keeps an answer as text', async () => {
    expect(await written('a < b & c', () => ['<script>&lt; {{x}} < &'])).toBe('&lt;script&gt;&amp;lt; &#123;{x}} < &');
  });

  it.each([
    ['<html><head></head>', 'ar', '<html lang="ar" dir="rtl"><head><meta charset="utf-8"></head>'],
    ['<html lang=he dir=rtl><meta charset=UTF-8>', 'es', '<html lang=es dir=ltr><meta charset=UTF-8>'],
    ['<html lang=""><meta charset="latin1">', 'es', '<html lang="es"><meta charset="utf-8">'],
    ['<div lang="en" dir="ltr"><p dir="ltr">', 'he', '<div lang="he" dir="rtl"><p dir="ltr">'],
    ['<meta property="og:locale" content="en_US">', 'de', '<meta property="og:locale" content="de_DE">'],
    ['<?xml version="1.0" encoding="latin1"?>', 'de', '<?xml version="1.0" encoding="utf-8"?>'],
    ['<p>1</p>', 'ar', '<p>1</p>'],
  ])('declares the language of %s', async (html, target, expected) => {
    expect(await written(html, upper, { target })).toBe(expected);
  });

  it('reads the declared code page, and declares UTF-8', async () => {
    const page = (charset, text) => `<meta http-equiv="Content-Type" content="text/html; charset=${charset}">${text}`;
    expect(await written(Buffer.from(page('windows-1251', '\xe4\xe0'), 'latin1'))).toBe(page('utf-8', 'ДА'));
  });
});

describe('templates', () => {
  it.each([
    ['Jinja', '<p>«Hi»</p>{#old banner#}{# a <b>b</b> #}{% comment %}no{% endcomment %}'],
    ['Handlebars', '{{!-- the <b>old</b> {{x}} footer --}}<p>«Hi» {{! no <i>}} «there»</p>'],
    ['Go', '{{/* a <b>note</b> */}}«Hi» {{ printf "<b>%s</b>" .Name }} {{ a<b }}'],
    [
      'Blade',
      "@extends('a.b')\n@if ($a->b(1) > 2)\n«Hi» {!! $x !!}\n@else\n«Ask» @lang('a.b') @endif {{-- <b>no</b> --}}",
    ],
    ['Blade', '@php $a = "<p>no"; @endphp @foreach($all as $one)<a @class([\'x\' => 1])>«Go»</a>@endforeach @csrf'],
    [
      'Razor',
      '@model Shop.Cart\n@{ var a = new { b = "<p>no" }; }\n@* no *@<p title="«For» @item.Name">«Hi» @name, @(a + b)</p>',
    ],
    ['Razor', '@if (Model.Any()) {\n  var n = 1;\n  <p>«Hi» @Html.Link("Home", new { a })</p>\n} else {\n  «None»\n}'],
    ['Angular', '@if (a > b; as c) { «More» } @else if (b) { «Less» } @else { «Same» } @let n = a.b;'],
    [
      'Angular',
      '@for (a of all; track a.id) { «Item» {{ a }} } @empty { «None» } <style>@media (a) { p { b: c } }</style>',
    ],
    ['Smarty', '{* no *}{if $a gt 1}«Hi» {$user->name|escape:"html"}{else}«Bye»{/if}{include file="a.tpl"}'],
    ['Svelte', '{#if user.known}«Hi» {user.name.trim()}{:else}«Bye»{/if}'],
    ['FreeMarker', '<#-- no --><#if (a > 1)>«Hi»<#else>«Bye»</#if>'],
    ['Velocity', '#if ($a)«Hi» $user.getName()#else «Bye» #end'],
    ['Mailchimp', '*|IF:CITY|*«Hi»*|ELSE:|*«Bye»*|END:IF|*'],
    ['WordPress', '[note color="red"]<p>«Hi»</p>[/note]'],
    [
      'Outlook',
      '<!--[if mso]><v:rect><center>«Go»</center></v:rect><xml><w:View>Normal</w:View></xml><![endif]--><!-- no -->',
    ],
    ['no language', '<p>«Ask @ann or @else (if you like), ann@if.example, {two words} and [sic]»</p>'],
  ])('%s: %s', async (_, page) => {
    const wanted = page.replace(/«(.*?)»/g, (_, words) => words.toUpperCase());
    expect(await written(page.replace(/[«»]/g, ''))).toBe(wanted);
  });

  it('writes the start of a template as the source has it, and brings in none', async () => {
    expect(await written('a {#b and {{c')).toBe('A {#B AND {{C');
    expect(await written('a', () => ['{{b}} {#c#}'])).toBe('&#123;{b}} &#123;#c#}');
  });
});

it('turns the direction of the elements whose words are translated', async () => {
  const page = (dir) =>
    `<div dir="${dir}"><p>A <i dir="ltr">+1 555</i><code dir="ltr">b</code><b dir=ltr>{c}</b></p></div><p dir="rtl">D</p>`;
  expect(await written(page('ltr'), (content) => content, { target: 'ar' })).toBe(page('rtl'));
  expect(await written(page('ltr'), (content) => content, { target: 'de' })).toBe(page('ltr'));
  expect(await written('<p dir=rtl>A</p>', upper, { source: 'he', target: 'en' })).toBe('<p dir=ltr>A</p>');
});

it('leaves a template that Nunjucks compiles and renders', async () => {
  const page =
    '{#old <b>banner</b>#}<p title="for {{name}}">{% if n > 1 %}hi {{ "<i>" | safe }}{{name}}{% endif %}</p>';
  expect(nunjucks.renderString(await written(page), { n: 2, name: 'ann' })).toBe('<p title="FOR ann">HI <i>ann</p>');
});
