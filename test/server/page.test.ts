// The web page in real Chromium. Its views' tests run as one file, so that they share a browser and their servers.
import './page/glossaries.ts';
import './page/translate.ts';
import './page/jobs.ts';
import './page/local-model.ts';
import './page/usage.ts';
import './page/keys.ts';
