import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { proposeConfig } from '../../src/project/init/propose.ts';
import { folder } from '../support/command.ts';

const PAGES = '**/*.{md,mdx}';

it.each([
  [
    'vue-i18n',
    'src/locales/en.json src/locales/de.json tsconfig.json',
    'src/locales/en.json',
    'src/locales/{lang}.json',
    ['de'],
  ],
  [
    'i18next',
    'public/locales/en/a.json public/locales/en/b.json public/locales/pt-BR/a.json',
    'public/locales/en',
    'public/locales/{lang}/{path}',
    ['pt-BR'],
  ],
  [
    'Rails',
    'config/locales/devise.en.yml config/locales/devise.fr.yml config/database.yml',
    'config/locales/devise.en.yml',
    'config/locales/devise.{lang}.yml',
    ['fr'],
  ],
  [
    'Android',
    'app/res/values/strings.xml app/res/values/colors.xml app/res/values-iw/strings.xml app/res/values-night/strings.xml',
    'app/res/values/strings.xml',
    'app/res/values-{android}/strings.xml',
    ['he'],
  ],
  [
    'Flutter',
    'lib/l10n/app_en.arb lib/l10n/app_pt_BR.arb',
    'lib/l10n/app_en.arb',
    'lib/l10n/app_{lang_}.arb',
    ['pt-BR'],
  ],
  ['gettext', 'po/app.pot po/de.po po/zh_CN.po', 'po/app.pot', 'po/{lang_}.po', ['de', 'zh-CN']],
  [
    'Django',
    'locale/django.pot locale/de/LC_MESSAGES/django.po',
    'locale/django.pot',
    'locale/{lang_}/LC_MESSAGES/django.po',
    ['de'],
  ],
  [
    'Java',
    'res/messages.properties res/messages_de.properties res/application.properties',
    'res/messages.properties',
    'res/messages_{lang_}.properties',
    ['de'],
  ],
  [
    'Apple',
    'App/en.lproj/Localizable.strings App/ja.lproj/Localizable.strings',
    'App/en.lproj/Localizable.strings',
    'App/{lang}.lproj/Localizable.strings',
    ['ja'],
  ],
  ['a string catalogue', 'App/Localizable.xcstrings', 'App/Localizable.xcstrings', 'App/Localizable.xcstrings', []],
  [
    'Angular',
    'src/locale/messages.xlf src/locale/messages.fr.xlf',
    'src/locale/messages.xlf',
    'src/locale/messages.{lang}.xlf',
    ['fr'],
  ],
  [
    'VitePress',
    'docs/.vitepress/config.js docs/index.md docs/es/index.md README.md',
    `docs/${PAGES}`,
    'docs/{lang}/{path}',
    ['es'],
  ],
  ['MkDocs', 'mkdocs.yml docs/index.md docs/index.de.md', `docs/${PAGES}`, 'docs/{dir}/{name}.{lang}.{ext}', ['de']],
  ['Hugo', 'hugo.toml content/en/a.md content/fr/a.md', `content/en/${PAGES}`, 'content/{lang}/{path}', ['fr']],
  [
    'Docusaurus',
    'docusaurus.config.js docs/a.md i18n/fr/docusaurus-plugin-content-docs/current/a.md',
    `docs/${PAGES}`,
    'i18n/{lang}/docusaurus-plugin-content-docs/current/{path}',
    ['fr'],
  ],
])('finds the files and the languages of %s', async (_, paths, input, output, to) => {
  const files = Object.fromEntries([...paths.split(' '), 'node_modules/a/locales/en.json'].map((path) => [path, '']));
  expect(parse((await proposeConfig(folder(files))).text)).toMatchObject({
    from: 'en',
    to,
    files: [{ input, output }],
  });
});
