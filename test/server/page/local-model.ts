import { describe, test } from 'vitest';
import { visit } from '../../support/browser.ts';
import { folder } from '../../support/command.ts';
import { cipherModel, shifted } from '../../support/models/generate.ts';
import { startHub } from '../../support/models/hub.ts';
import { serve } from '../../support/server.ts';
import { addFiles, addLanguages, button, eventually, field, file, SLOW, shows } from './support.ts';

describe('The default provider', SLOW, () => {
  test("a model's download is announced, and shown while a text or a job waits for it", async () => {
    const model = (target) => cipherModel(folder(), (letter) => shifted(letter, 1), { languages: ['en', target] });
    let finishDownload;
    const hub = await startHub(
      { 'Helsinki-NLP/opus-mt-en-es': await model('es'), 'Helsinki-NLP/opus-mt-en-fr': await model('fr') },
      {
        sendWeights(response, bytes) {
          response.write(bytes.subarray(0, 100));
          finishDownload = () => response.end(bytes.subarray(100));
        },
      },
    );
    const server = await serve({ env: { HF_ENDPOINT: hub.url, HF_HUB_OFFLINE: '0', WORDFERRY_MODELS: folder() } });
    const page = await visit(server.url);
    async function translateInto(language, tag) {
      const earlier = hub.weightRequests.length;
      await addLanguages(page, language);
      await shows(page, new RegExp(`first downloads Helsinki-NLP/opus-mt-en-${tag}, about \\d+`));
      await button(page, 'Translate').click();
      await shows(page, new RegExp(`Downloading Helsinki-NLP/opus-mt-en-${tag}: \\d+ of \\d+ MB`));
      await eventually(() => hub.weightRequests.length).toBe(earlier + 1);
      finishDownload();
    }

    await field(page, 'Text to translate').fill('The boat leaves at noon.');
    await field(page, 'From').selectOption('en');
    await translateInto('Spanish', 'es');
    await shows(page, shifted('The boat leaves at noon.', 1));

    await button(page, 'Remove Spanish').click();
    await addFiles(page, [file('notice.txt', 'The boat is late.')]);
    await translateInto('French', 'fr');
    await shows(page, /^Done$/);
  });
});
