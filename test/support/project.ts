import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { openProject } from '../../src/project/project.ts';
import { folder } from './command.ts';
import { fakeProvider } from './fake-provider.ts';

export const configFor = (input, output, more = '', to = 'de') =>
  `from: en\nto: [${to}]\nfiles:\n  - input: "${input}"\n    output: "${output}"\n${more}`;

/** A project in a new folder, driven through the library on a provider in this process. */
export function projectWith(files, providerOptions = {}, options = {}) {
  const root = folder(files);
  const at = (name) => join(root, name);
  const provider = fakeProvider(providerOptions);
  async function use(work, more = {}) {
    const project = await openProject(at('wordferry.yaml'), {
      provider,
      home: at('.state'),
      env: { HOME: root },
      retryDelayMs: 1,
      ...options,
      ...more,
    });
    return work(project).finally(() => project.close());
  }
  const read = (name) => readFileSync(at(name), 'utf8');
  function write(name, content) {
    mkdirSync(dirname(at(name)), { recursive: true });
    writeFileSync(at(name), content.constructor === Object ? JSON.stringify(content, null, 2) : content);
  }
  return {
    root,
    at,
    use,
    read,
    write,
    provider,
    has: (name) => existsSync(at(name)),
    json: (name) => JSON.parse(read(name)),
    remove: (name) => rmSync(at(name), { recursive: true, force: true }),
    /** From here on it is a teammate's checkout. */
    loseStore: () => rmSync(at('.state'), { recursive: true, force: true }),
    edit(name, before, after) {
      if (!read(name).includes(before)) throw new Error(`${name} lacks "${before}": ${read(name)}`);
      write(
        name,
        read(name).replace(before, () => after),
      );
    },
    /** The report, with the texts that this sync bought. */
    async sync(syncOptions = {}, more = {}) {
      const before = provider.bought().length;
      const report = await use((project) => project.sync(syncOptions), more);
      return {
        ...report,
        bought: provider
          .bought()
          .slice(before)
          .map((text) => text.slice(4))
          .sort(),
      };
    },
    check: (more = {}) => use((project) => project.check(), more),
  };
}
