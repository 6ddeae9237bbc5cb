import { expect, onTestFinished, test } from 'vitest';
import { folder } from '../support/command.ts';
import { BatchDesk } from '../support/doubles/models/batch-desk.ts';
import { startOpenai } from '../support/doubles/models/openai.ts';
import { batch, PARENT, serve } from '../support/server.ts';

test("a server's batch uses the provider's batch API, and a request that a client waits for does not", async () => {
  const batches = new BatchDesk();
  const model = await startOpenai({ batches });
  onTestFinished(model.close);
  const server = await serve({
    cwd: folder({ 'buckets/in/a.txt': 'Open the door.\n' }),
    env: model.env,
    args: ['--batch'],
  });

  const pair = { sourceLanguageCode: 'en', targetLanguageCode: 'ru' };
  await server.client('rest').translateText({ parent: PARENT, contents: ['Good morning'], ...pair });
  expect([batches.submissions.length, model.bill.requests]).toEqual([0, 1]);

  const { response } = await server.finished(await server.submit(batch('gs://in/a.txt', 'gs://in/out/')));
  expect([Number(response.translatedCharacters), batches.submissions.length, model.bill.requests]).toEqual([15, 1, 2]);
});
