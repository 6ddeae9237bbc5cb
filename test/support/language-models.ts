// Real servers for language models, each with the same small model on one thread.
import { LLAMA_SERVER, MODEL, startOllama, startServer, weightsFile } from '../../scripts/setup/language-models.mjs';
import { signature } from '../../src/core/segment.ts';
import { createProvider } from '../../src/providers/registry.ts';

export { isInstalled } from '../../scripts/setup/language-models.mjs';

export const LLAMA_CONTEXT = 2048;
const KEY = 'llama-key-4b1d';

export const REAL_SERVERS = {
  async Ollama() {
    const { url, close } = await startOllama();
    return { name: 'ollama', settings: { model: MODEL }, env: { OLLAMA_HOST: url }, close };
  },
  async 'llama.cpp'() {
    const { url, close } = await startServer('/health', (host, port) => ({
      command: LLAMA_SERVER,
      args: `--host ${host} --port ${port} --api-key ${KEY} --ctx-size ${LLAMA_CONTEXT} --threads 1 --parallel 1 --chat-template chatml --model`
        .split(' ')
        .concat(weightsFile()),
    }));
    return {
      name: 'openai',
      settings: { model: MODEL },
      env: { OPENAI_BASE_URL: `${url}/v1`, OPENAI_API_KEY: KEY },
      close,
    };
  },
};

/** A real server's provider, and how many replies each text has been in, by its signature. */
export async function countingProvider({ name, settings, env }) {
  const provider = await createProvider(name, settings, env);
  const replies = new Map<string, number>();
  async function send(request, signal) {
    const reply = await provider.send(request, signal);
    for (const key of request.texts.map(({ content }) => signature(content)))
      replies.set(key, (replies.get(key) ?? 0) + 1);
    return reply;
  }
  return { provider: { ...provider, send }, replies };
}
