// Distils Google's published protos (88 MB with their neighbours) into the one descriptor that the server loads.
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import protobuf from 'protobufjs';

const require = createRequire(import.meta.url);
const folder = dirname(require.resolve('google-proto-files/package.json'));

const root = new protobuf.Root();
root.resolvePath = (_importer, path) => join(folder, path);
root.loadSync([
  'google/cloud/translate/v3/translation_service.proto',
  'google/cloud/translate/v3beta1/translation_service.proto',
  'google/cloud/location/locations.proto',
  'google/rpc/error_details.proto',
]);

// The one addition to Google's messages. Its number lies far beyond theirs.
for (const version of ['v3', 'v3beta1']) {
  for (const message of ['TranslateDocumentRequest', 'BatchTranslateDocumentRequest']) {
    const field = new protobuf.MapField('formatOptions', 10_000, 'string', 'string');
    root.lookupType(`google.cloud.translation.${version}.${message}`).add(field);
  }
}

mkdirSync('dist/server/google', { recursive: true });
writeFileSync('dist/server/google/protos.json', JSON.stringify(root.toJSON()));
