import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import { linkTo, writeFiles } from './support/folder.js';
import { buildPackage, dependency } from './support/package.js';

const compilerOptions = {
  types: ['node'],
  typeRoots: [fileURLToPath(new URL('../node_modules/@types', import.meta.url))],
};

const FOR_MODULES = [
  'process.argv[1] === fileURLToPath(import.meta.url)',
  'script && import.meta.url === pathToFileURL(script).href',
  'import.meta.url === `file://${process.argv[1]}`',
  '!(ownFile !== process.argv[1])',
  'script && realpathSync(script) === realpathSync(ownFile)',
  "import.meta.url.endsWith(process.argv[1] ?? '?')",
  'process.argv[1] === import.meta.filename',
];
const PRELUDE = `import { realpathSync } from 'node:fs';
  import { fileURLToPath, pathToFileURL } from 'node:url';
  const [, script] = process.argv, ownFile = fileURLToPath(import.meta.url);`;
const FOR_COMMONJS = [
  'require.main === module',
  '!(module !== require.main)',
  "typeof require !== 'undefined' && require.main === module",
  '!module.parent',
  'require.main?.filename === __filename',
  'process.argv[1] === __filename',
];

/** Each module prints its name once for each test that holds. */
function sources(tests, prelude = '') {
  const asking = (name) => `${prelude}\n${tests.map((test) => `if (${test}) console.log('${name}');`).join('\n')}`;
  return {
    compilerOptions,
    'src/cli.ts': `import { step } from './step.js'; export const run = () => step(); ${asking('cli')}`,
    'src/alone.ts': `import { own } from './own.js'; own(); ${asking('alone')}`,
    'src/own.ts': `export const own = () => process.cwd(); ${asking('own')}`,
    'src/step.ts': `export const step = () => process.pid; ${asking('step')}`,
    'src/index.ts': "export { run } from './cli.js'; export { step } from './step.js';",
  };
}

describe('"am I the main module?"', () => {
  async function expectAnswers(built, tests, extension) {
    expect(built.warnings).to.eql([]);
    const times = (name) => tests.map(() => name).join('\n');
    expect(await built.node(`dist/bin/cli${extension}`)).to.equal(times('cli'));
    expect(await built.node(`dist/alone${extension}`)).to.equal(times('alone'));
    expect(await built.node(`dist/index${extension}`)).to.equal('');
    expect(
      await built.esm(`await import('./dist/bin/cli${extension}'); await import('./dist/alone${extension}')`),
    ).to.equal('');
  }
  const manifest = (extension) => ({
    exports: `./dist/index${extension}`,
    bin: { cli: `./dist/bin/cli${extension}`, alone: `./dist/alone${extension}` },
  });

  for (const extension of ['.mjs', '.cjs']) {
    it(`keeps its answers in ES modules built to ${extension}`, async () => {
      const built = await buildPackage({ type: 'module', ...manifest(extension) }, sources(FOR_MODULES, PRELUDE));
      await expectAnswers(built, FOR_MODULES, extension);
    });

    it(`keeps its answers in CommonJS built to ${extension}`, async () => {
      const built = await buildPackage(manifest(extension), sources(FOR_COMMONJS));
      await expectAnswers(built, FOR_COMMONJS, extension);
      writeFiles(built.folder, { linked: linkTo('dist') });
      expect(await built.node(`linked/bin/cli${extension}`)).to.equal('cli\ncli\ncli\ncli\ncli');
    });
  }

  it('keeps the answer of import.meta.main', async () => {
    const tests = ['(import.meta as { main?: boolean }).main'];
    await expectAnswers(
      await buildPackage({ type: 'module', ...manifest('.cjs') }, sources(tests), { level: 'simple' }),
      tests,
      '.cjs',
    );
  });

  it('is no in a bundled package, and warns where it cannot be told', async () => {
    const built = await buildPackage(
      { type: 'module', bin: './dist/cli.js' },
      {
        compilerOptions,
        ...dependency(
          'tool',
          'exports.one = 1; if (!module.parent || require.main === module) console.log("tool");',
          'export const one: 1;',
        ),
        'src/cli.ts': "import { one } from 'tool'; import './task.js'; console.log(one);",
        'src/is-main.ts': 'export const isMain = (url: string) => url.endsWith(process.argv[1]!);',
        'src/task.ts': "import { isMain } from './is-main.js';\nif (isMain(import.meta.url)) process.title = 'task';",
      },
      { level: 'simple' },
    );
    expect(await built.node('dist/cli.js')).to.equal('1');
    expect(built.warnings.map(({ code, span }) => [code, span.file.slice(-7), span.line])).to.eql([
      ['main-module-test', 'task.ts', 2],
    ]);
  });
});
