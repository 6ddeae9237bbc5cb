// Copies the one WebAssembly build of ONNX Runtime that Wordferry uses. Its package holds four, and takes 145 MB.
import { copyFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'rolldown';

const PACKAGE = 'node_modules/onnxruntime-web/dist';
const FOLDER = 'dist/providers/local/network/wasm';

await build({
  input: { ort: resolve(PACKAGE, 'ort.node.min.mjs') },
  platform: 'node',
  output: { dir: FOLDER, entryFileNames: '[name].mjs', format: 'esm' },
});
for (const file of ['ort-wasm-simd-threaded.mjs', 'ort-wasm-simd-threaded.wasm']) {
  copyFileSync(join(PACKAGE, file), join(FOLDER, file));
}
writeFileSync(
  join(FOLDER, 'NOTICE.txt'),
  `ONNX Runtime. Copyright (c) Microsoft Corporation, under the MIT licence.
Its licence, and those of the software that it includes:
https://github.com/microsoft/onnxruntime/blob/main/LICENSE
https://github.com/microsoft/onnxruntime/blob/main/ThirdPartyNotices.txt
`,
);
