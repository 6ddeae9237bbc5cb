import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test } from 'vitest';
import { folder, wordferry } from './support/command.ts';
import { pseudoTranslate, startAzure } from './support/doubles/azure.ts';
import { KEY } from './support/doubles/double.ts';

const doubles = [];
afterEach(() => Promise.all(doubles.splice(0).map((double) => double.close())));

async function project(files = {}, options = {}) {
  const azure = await startAzure(options);
  doubles.push(azure);
  const cwd = folder(files);
  const run = (line, extra = {}) => wordferry(line.split(' ').filter(Boolean), { cwd, env: azure.env, ...extra });
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  const list = (name) =>
    readdirSync(join(cwd, name), { recursive: true })
      .filter((path) => path.includes('.'))
      .sort();
  return { cwd, run, read, list, bill: azure.bill, env: azure.env };
}

const es = (text) => pseudoTranslate(text, 'es');
const catalogue = (count) =>
  JSON.stringify(Object.fromEntries(Array.from({ length: count }, (_, at) => [`k${at}`, `Text ${at}`])));

describe('input and output', () => {
  test('text and standard input go to standard output, and nothing else does', async () => {
    const { run } = await project();
    expect(await run('--to es Good morning')).toMatchObject({ code: 0, stdout: `${es('Good morning')}\n` });
    const input = '\ufeffOne\r\n\r\nTwo';
    expect(await run('translate --to es', { input })).toMatchObject({
      code: 0,
      stdout: es(input),
      stderr: expect.stringContaining('2 segments'),
    });
  });

  test('a folder keeps its shape, and files of unknown formats are named and left', async () => {
    const { run, read, list } = await project({
      'in/a.txt': 'One',
      'in/sub/B.JSON': '{"k":"Two"}',
      'in/logo.png': '\0',
      'in/.hidden.txt': 'No',
    });
    const { code, stderr } = await run('--from en --to es,PT_br -f in -o out/{lang}/{path}');
    expect([code, list('out')]).toEqual([0, ['es/a.txt', 'es/sub/B.JSON', 'pt-BR/a.txt', 'pt-BR/sub/B.JSON']]);
    expect(read('out/es/sub/B.JSON')).toBe(`{"k":"${es('Two')}"}`);
    expect(stderr).toContain('.png');
  });

  test('a glob, the other variables, and a folder as the output', async () => {
    const { run, list } = await project({ 'in/a.txt': 'One', 'in/sub/b.txt': 'Two', 'in/c.json': '{}' });
    await run('--from en --to pt-BR -f in/**/*.txt -o x/{dir}/{name}.{lang_}.{android}.{ext}');
    expect(list('x')).toEqual(['a.pt_BR.pt-rBR.txt', 'sub/b.pt_BR.pt-rBR.txt']);
    await run('--from en --to es,fr -f in/a.txt -o y/');
    expect(list('y')).toEqual(['es/a.txt', 'fr/a.txt']);
  });

  test('translations inside the input folder are not translated again', async () => {
    const { run, list } = await project({ 'docs/a.txt': 'One', 'docs/it/b.txt': 'Two' });
    for (const to of ['es', 'fr', 'es'])
      expect((await run(`--from en --to ${to} -f docs -o docs/{lang}/{path}`)).code).toBe(0);
    expect(list('docs')).toEqual(['a.txt', 'es/a.txt', 'es/it/b.txt', 'fr/a.txt', 'fr/it/b.txt', 'it/b.txt']);
  });

  test.each([
    ['--to es,fr -f a.txt -o out.txt', 'would both be written'],
    ['--to es -f a.txt -o ./a.txt', 'is an input'],
    ['--to es -f a.txt -o link.txt', 'is an input'],
    ['--to es -f a.txt --report a.txt', 'is an input'],
    ['--to es,fr -f a.txt', 'Standard output takes one'],
    ['--to es -f a.txt -o {language}.txt', 'Use one of: {lang}'],
    ['--to es -f a.txt b.txt', 'stands beside -f'],
    ['--to es -f missing.txt', 'missing.txt: there is no such file'],
    ['--to es -f *.md', 'no file of a known format'],
    ['--to es', 'nothing to translate'],
    ['-f a.txt', 'No target language'],
    ['--to Klingon Hi', 'not a language tag'],
    ['--to qq Hi', 'no translation into "qq"'],
    ['--to es --format quill Hi', 'no format "quill"'],
    ['--to es --provider babel Hi', 'no provider "babel"'],
    ['--to es --quota lots Hi', 'not a quota'],
    ['--to es --concurrency 0 Hi', 'whole number'],
    ['--to es --on-failure shrug Hi', 'not a failure mode'],
    ['--to es --max-cost 0 Hi', 'would cost'],
    ['--to es --colour Hi', "unknown option '--colour'"],
  ])('"%s" is refused before anything is sent', async (line, message) => {
    const { cwd, run, read, bill } = await project({ 'a.txt': 'One' });
    symlinkSync('a.txt', join(cwd, 'link.txt'));
    expect(await run(line)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
    expect([bill.received, read('a.txt')]).toEqual([0, 'One']);
  });
});

describe('the end of a run', () => {
  test('one bad file makes it partial, and the report names it', async () => {
    const { run, read, list } = await project({ 'in/a.txt': 'One', 'in/b.json': '{\n\n,' });
    const { code, stderr } = await run('--from en --to es -f in -o out/{path} --report report.json');
    expect([code, list('out')]).toEqual([3, ['a.txt']]);
    expect(stderr).toMatch(/in\/b\.json: line 3/);
    expect(JSON.parse(read('report.json'))).toMatchObject({
      status: 'partial',
      totals: { translated: 1 },
      failures: [{ file: 'in/b.json' }],
    });
  });

  test.each([
    ['en.json', catalogue(30_000)],
    ['en.html', '<p>Text</p>'.repeat(30_000)],
  ])('%s in more languages than the heap holds is refused, and the other files go on', async (name, text) => {
    const { run, list, env, bill } = await project({ [`in/${name}`]: text, 'in/a.txt': 'One' });
    const { code, stderr } = await run('--from en --to es,fr,de,it,pt,nl,sv,da,fi,pl -f in -o out/{lang}/{path}', {
      env: { ...env, NODE_OPTIONS: '--max-old-space-size=200 --max-semi-space-size=8' },
    });
    expect([code, list('out/es')]).toEqual([3, ['a.txt']]);
    expect(stderr).toMatch(/en\.\w+: its 30,000 texts in 10 languages would not fit .* into 5 at a time/);
    expect(bill.orders.flatMap(({ texts }) => texts)).toEqual(['One']);
  });

  test('a wrong key fails it, and is shown nowhere', async () => {
    const { run, read, env } = await project();
    const { code, stderr } = await run('--to es --report report.json Hello', {
      env: { ...env, AZURE_TRANSLATOR_KEY: 'wrong-secret' },
    });
    expect([code, JSON.parse(read('report.json')).status]).toEqual([1, 'failed']);
    expect(stderr).toContain('AZURE_TRANSLATOR_KEY');
    expect(stderr + read('report.json')).not.toMatch(/wrong-secret|\n\s+at /);
  });

  test('a driver that does not load is not blamed on the store', async () => {
    const { run, env } = await project();
    const { code, stderr } = await run('--from en --to es Hello', { env: { ...env, NODE_OPTIONS: '--no-addons' } });
    expect(code).toBe(2);
    expect(stderr).toMatch(/SQLite's driver does not load .* Install Wordferry again/);
  });

  test('a run that cannot start writes its report too', async () => {
    const { run, read } = await project();
    await run('--to qq --report report.json Hello');
    expect(JSON.parse(read('report.json'))).toMatchObject({
      status: 'failed',
      error: expect.stringContaining('qq'),
      failures: [],
    });
  });

  test.each([
    ['SIGINT', 130, 0],
    ['SIGKILL', null, 2],
  ])('after %s the next run buys only what is missing', async (signal, status, mostBoughtAgain) => {
    let running;
    const fault = ({ number }) => void (number === 4 && running.child.kill(signal));
    const { cwd, run, read, bill } = await project({ 'en.json': catalogue(8000) }, { fault, latencyMs: 50 });
    const line = '--from en --to es -f en.json -o es.json --concurrency 2';
    running = run(line);
    expect((await running).code).toBe(status);
    expect(existsSync(join(cwd, 'es.json'))).toBe(false);
    expect((await run(line)).code).toBe(0);
    expect(JSON.parse(read('es.json')).k7999).toBe(es('Text 7999'));
    expect(bill.orders.flatMap(({ texts }) => texts).length - 8000).toBeLessThanOrEqual(mostBoughtAgain * 1000);
    expect(readFileSync(join(cwd, '.state/wordferry.db')).includes(KEY)).toBe(false);
  });
});

describe('settings', () => {
  const files = {
    'wordferry.yaml':
      "from: en\nTo: [es, fr]\nprovider: pseudo\nmax-cost: 5\nfiles:\n  - input: a.txt\n    output: '{lang}.txt'\n",
    'a.txt': 'One',
  };

  test('a bare command translates the project, and flags win over the environment, and that over the file', async () => {
    const { run, read } = await project(files);
    await run('', { env: {} });
    expect(read('fr.txt')).toMatch(/^\[Öñé/);
    await run('--force');
    expect(read('es.txt')).toBe(es('One'));
    await run('--provider pseudo --to es --force');
    expect([read('es.txt').slice(0, 4), read('fr.txt')]).toEqual(['[Öñé', pseudoTranslate('One', 'fr')]);
  });

  test("the user's config is the last resort", async () => {
    const { run } = await project({
      '.config/wordferry/config.yaml': 'provider: pseudo\rto: de\r',
      'wordferry.yaml': 'to: ar',
    });
    expect((await run('One', { env: {} })).stdout).toContain('\u202eOne');
  });

  test.each([
    ['to: es\nlocales: [fr]', 'wordferry.yaml:2: there is no setting "locales"'],
    ['to: es\n\non-failure: shrug', 'wordferry.yaml:3: onFailure'],
    ['files:\n  - input: a\n    output: {lang}.json', 'needs quotes'],
    ['onFailure: keep\non-failure: drop', 'wordferry.yaml:2:1: "on-failure" is set twice'],
    ['- es', 'wordferry.yaml:1'],
  ])('a mistake in the file is named with its line', async (yaml, message) => {
    const { run } = await project({ 'wordferry.yaml': yaml });
    expect(await run('--to es One')).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });

  test('a key that merely lies in the environment sends nothing', async () => {
    const { run, bill, env } = await project();
    const { stdout } = await run('--from en --to es The house', { env: { ...env, WORDFERRY_PROVIDER: '' } });
    expect([stdout, bill.received]).toEqual(['La casa\n', 0]);
  });
});

describe('other commands', () => {
  test('plan tells the bill with no key, and the run then matches it', async () => {
    const { run, bill } = await project({ 'en.json': catalogue(3000) });
    const job = '--from en --to es,fr,de -f en.json --provider azure';
    const plan = JSON.parse((await run(`plan ${job} --json --quota 30000/min`, { env: {} })).stdout);
    expect((await run(`plan ${job}`)).stdout).toMatch(/Requests +3 \(no plan has fewer than 3\)/);
    await run(`${job} -o {lang}.json`);
    expect(plan).toMatchObject({ characters: bill.characters, seconds: 120, cost: bill.characters / 1e5 });
    expect(bill.requests).toBe(3);
  });

  test('memory counts, searches, exports, imports and clears', async () => {
    const { cwd, run, bill } = await project({ 'a.txt': 'Hello {name}, see <b>this</b> & that' });
    const translation = (await run('--from en --to es -f a.txt')).stdout;
    expect((await run('memory')).stdout).toMatch(/en +es +azure +1/);
    expect((await run('memory search HELLO')).stdout).toContain('Hello {1}, see <2>this</2>');
    await run('memory export all.tmx');
    expect((await run('memory clear')).stdout).toContain('Removed 1 translation');
    expect((await run('memory import all.tmx')).stdout).toContain('Imported 1 translation');
    expect([(await run('--from en --to es -f a.txt')).stdout, bill.requests]).toEqual([translation, 1]);
    expect((await run('memory clear --text nothing')).stdout).toContain('Removed 0');
    expect((await run('memory clear --before 2h')).stdout).toContain('Removed 0');
    expect((await run('memory clear --text SEE --since 2020-01-31')).stdout).toContain('Removed 1');

    const unit = (en, es) =>
      `<tu><tuv xml:lang="EN-US"><seg>${en}</seg></tuv><tuv lang="es_ES"><seg>${es}</seg></tuv></tu>`;
    const tmx = `\ufeff<tmx><header srclang="en-US"/><body>${unit('Good day', 'Buen día')}${unit('Hi {a}', 'Hola')}</body></tmx>`;
    writeFileSync(join(cwd, 'theirs.tmx'), Buffer.from(tmx, 'utf16le'));
    expect(await run('memory import theirs.tmx')).toMatchObject({ code: 0, stderr: expect.stringContaining('unit 2') });
    expect((await run('memory clear')).stdout).toContain('Kept 1');
    expect((await run('--from en --to es --force Good day')).stdout).toBe('Buen día\n');
  });

  test('languages and doctor need no network', async () => {
    const { run, bill } = await project();
    expect((await run('languages')).stdout).toMatch(/^pt-PT +European Portuguese +azure$/m);
    expect((await run('doctor')).code).toBe(0);
    expect(await run('doctor --provider deepl')).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/FAIL +deepl.*DEEPL/),
    });
    expect(bill.received).toBe(0);
  });
});

test('the examples are translated offline', async () => {
  const cwd = folder();
  const examples = join(import.meta.dirname, '../examples');
  const { code, stderr } = await wordferry(['--to', 'es', '-f', examples, '-o', 'out/{lang}/{path}'], { cwd });
  expect(code, stderr).toBe(0);
  expect(readdirSync(join(cwd, 'out/es'), { recursive: true }).sort()).toEqual(
    readdirSync(examples, { recursive: true }).sort(),
  );
  expect(readFileSync(join(cwd, 'out/es/welcome.txt'), 'utf8')).toMatch(/La biblioteca abre.*desk@example\.com/s);
});
