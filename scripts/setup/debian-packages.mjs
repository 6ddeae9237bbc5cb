/** What the tests drive for real. */
export const TEST_PACKAGES = [
  'apertium',
  'apertium-eng-spa',
  'chromium',
  'epubcheck',
  'fonts-noto-core',
  'gettext',
  'libreoffice-calc',
  'libreoffice-impress',
  'libreoffice-writer',
  'openssl',
  'poppler-utils',
  'postgresql',
  'python3-nbformat',
  'python3-swift',
];
