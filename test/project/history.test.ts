// Plays random histories of a project, in which people and Wordferry take turns.
import { cpSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { folder } from '../support/command.ts';
import { shout } from '../support/fake-provider.ts';
import { configFor, projectWith } from '../support/project.ts';

const disk = vi.hoisted(() => ({ onStep() {} }));
vi.mock('../../src/files/file-output.ts', async (original) => {
  const module = await original<typeof import('../../src/files/file-output.ts')>();
  const fileOutput = (path) => {
    const output = module.fileOutput(path);
    const commit = async () => {
      disk.onStep();
      await output.commit();
      disk.onStep();
    };
    return { ...output, commit };
  };
  const writeWhole = (path, content) => {
    disk.onStep();
    return module.writeWhole(path, content);
  };
  return { ...module, fileOutput, writeWhole };
});

const WORDS = ['harbour', 'ferry', 'ticket', 'island', 'morning', 'gate', 'bicycle', 'timetable', 'deck', 'captain'];
const sentence = (number) => `The ${[...String(number)].map((digit) => WORDS[digit]).join(' ')} is near.`;

const FILES = {
  'keys.json': {
    spell: (texts) => JSON.stringify(Object.fromEntries(texts.map(({ key, source }) => [key, source])), null, 2),
    translations: (file, texts) => [
      ...texts.map(({ key }) => JSON.parse(file)[key]),
      ...Object.keys(JSON.parse(file)).slice(texts.length),
    ],
  },
  'list.json': {
    spell: (texts) => JSON.stringify({ steps: texts.map(({ source }) => source) }, null, 2),
    translations: (file) => JSON.parse(file).steps,
  },
  'page.md': {
    spell: (texts) => `${texts.map(({ source }) => source).join('\n\n')}\n`,
    translations: (file) => file.trim().split('\n\n'),
  },
};

class History {
  constructor(name) {
    this.kind = FILES[name];
    this.paths = [name];
    this.count = 0;
    this.texts = Array.from({ length: 6 }, () => this.newText());
    /** All that people ever wrote for a source. The translation memory may bring one back after a revert. */
    this.everWritten = new Map();
    this.project = projectWith({ 'wordferry.yaml': configFor('en', '{lang}/{path}') });
    this.isChanged = this.isRenamed = false;
    this.save();
  }

  newText() {
    return { key: `key${++this.count}`, source: sentence(this.count) };
  }

  save() {
    this.project.write(`en/${this.paths[0]}`, this.kind.spell(this.texts));
  }

  changeSource(change) {
    // A file that is renamed and rewritten at once is a new file. Its old translation is then named, and stays.
    if (this.isRenamed) return;
    change(this.texts);
    this.isChanged = true;
    this.save();
  }

  renameFile() {
    if (this.isChanged || this.isRenamed) return;
    this.project.remove(`en/${this.paths[0]}`);
    this.paths.unshift(`new-${this.paths[0]}`);
    this.isRenamed = true;
    this.save();
  }

  /** A person corrects a text that the output has a translation of. */
  correct(text) {
    const path = this.paths.map((name) => `de/${name}`).find(this.project.has);
    const old = text.human ?? shout(text.source, 'de');
    if (!path || !this.project.read(path).includes(old)) return;
    text.human = `Von Hand ${sentence(++this.count)}`;
    this.everWritten.set(text.source, [...(this.everWritten.get(text.source) ?? []), text.human]);
    this.project.edit(path, old, text.human);
  }

  /** Syncs, and puts the folder back to how it was just before the output, just after it, or just before the lock file. */
  async crash(step) {
    const [{ root }, snapshot] = [this.project, folder()];
    let isTaken = false;
    disk.onStep = () => {
      if (step-- !== 0) return;
      cpSync(root, snapshot, { recursive: true, filter: (path) => !/\.state|\.tmp$/.test(path) });
      isTaken = true;
    };
    await this.project.sync();
    disk.onStep = () => {};
    if (!isTaken) return;
    for (const name of readdirSync(root)) if (name !== '.state') rmSync(join(root, name), { recursive: true });
    cpSync(snapshot, root, { recursive: true });
    for (const name of readdirSync(root))
      renameSync(join(root, name), join(root, name.replace(`-${process.pid}-`, '-99999999-')));
  }

  async syncAndVerify() {
    expect((await this.project.sync()).failures).toEqual([]);
    this.isChanged = this.isRenamed = false;
    const found = this.kind.translations(this.project.read(`de/${this.paths[0]}`), this.texts);
    const expected = this.texts.map(({ source, human }, at) => {
      return human ?? (this.everWritten.get(source)?.includes(found[at]) ? found[at] : shout(source, 'de'));
    });
    expect(found).toEqual(expected);
    expect((await this.project.check()).ok).toBe(true);
  }
}

const STEPS = {
  edit: (history, at) =>
    history.changeSource((texts) =>
      texts.splice(at, 1, { ...history.newText(), key: texts[at].key, earlier: texts[at].source }),
    ),
  revert: (history, at) =>
    history.changeSource(
      (texts) => texts[at].earlier && texts.splice(at, 1, { key: texts[at].key, source: texts[at].earlier }),
    ),
  add: (history, at) => history.changeSource((texts) => texts.splice(at, 0, history.newText())),
  remove: (history, at) => history.changeSource((texts) => texts.length > 2 && texts.splice(at, 1)),
  move: (history, at) => history.changeSource((texts) => texts.unshift(...texts.splice(at, 1))),
  renameKey: (history, at) => history.changeSource((texts) => Object.assign(texts[at], { key: history.newText().key })),
  renameFile: (history) => history.renameFile(),
  correct: (history, at) => history.correct(history.texts[at]),
  loseStore: (history) => history.project.loseStore(),
  crash: (history, at) => history.crash(at % 2 === 0 ? 0 : 2),
  // In that instant only the output's bytes show that it was written, so nobody edits it before the next sync.
  crashAtOnce: (history) => history.crash(1).then(() => history.syncAndVerify()),
  sync: (history) => history.syncAndVerify(),
};

test.each(Object.keys(FILES))(
  'no translation that a person made of an unchanged source is ever lost from %s',
  async (name) => {
    const step = fc.tuple(fc.constantFrom(...Object.keys(STEPS), 'correct', 'correct', 'crash'), fc.nat(11));
    const property = fc.asyncProperty(fc.array(step, { minLength: 4, maxLength: 16, size: 'max' }), async (steps) => {
      const history = new History(name);
      await history.syncAndVerify();
      for (const [action, at] of steps) await STEPS[action](history, at % history.texts.length);
      await history.syncAndVerify();
    });
    await fc.assert(property, { seed: 18, numRuns: 30, endOnFailure: true });
  },
  600_000,
);
