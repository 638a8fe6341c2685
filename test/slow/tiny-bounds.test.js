// With tiny bounds the analysis by value widens at once. That may keep more names, but must never change behaviour.
import path from 'node:path';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { analysed, beforeAndAfter, PROGRAMS } from '../support/by-value.js';
import { makeFolder } from '../support/folder.js';
import { HAZARDS } from '../support/hazards.js';
import { librariesOf, samplePrograms } from '../support/programs/generate.js';

const MAIN = `import use from './use.mjs';
  import * as library from './index.ts';
  Promise.resolve(library).then(() => use(library)).then((result) => console.dir(result, { depth: null }), () => console.log('threw'));`;

/** A library and its consumer as one program, and the packages that stay imports. */
function closed(files) {
  const placed = (kind) =>
    Object.fromEntries(
      Object.entries(files).flatMap(([name, text]) =>
        name.startsWith(kind) ? [[name.replace(kind, 'node_modules/'), text]] : [],
      ),
    );
  const folder = makeFolder({
    'use.mjs': 'export default (library) => library.run();',
    ...files,
    ...placed('bundled/'),
    'tsconfig.json': `{ "compilerOptions": ${files['options.json'] ?? '{}'} }`,
    'main.ts': MAIN,
  });
  const imported = placed('packages/');
  const { outputFiles } = buildSync({
    ...{ bundle: true, write: false, format: 'esm', platform: 'node', target: 'es2022', logLevel: 'silent' },
    entryPoints: [path.join(folder, 'main.ts')],
    external: Object.keys(imported).map((name) => name.split('/')[1]),
  });
  return [outputFiles[0].text, imported];
}

const GROUPS = {
  'the programs of the analysis': () => Object.entries(PROGRAMS).map(([name, code]) => [name, code]),
  // esbuild cannot bundle the sloppy-mode packages that some have.
  hazards: () =>
    HAZARDS.filter(({ files }) => !Object.keys(files).some((name) => name.startsWith('bundled/'))).map(
      ({ name, files }) => [name, ...closed(files)],
    ),
  'random programs': () =>
    Object.entries(librariesOf(samplePrograms(2, 100, ['typescript', 'esm', 'minified']))).map(([name, files]) => [
      name,
      ...closed(files),
    ]),
};

describe('with tiny bounds', () => {
  afterEach(() => delete process.env.CLOSURIZE_TINY_BOUNDS);

  for (const [title, programsOf] of Object.entries(GROUPS)) {
    it(`${title} behave the same, and lose most of the names that they lose otherwise`, async () => {
      const programs = programsOf();
      const usual = programs.flatMap(([, code]) => [...new Set(analysed(code).renamed)]).length;
      process.env.CLOSURIZE_TINY_BOUNDS = '1';
      let tiny = 0;
      for (const [name, code, files] of programs) {
        const { before, after, renamed } = await beforeAndAfter(code, files);
        expect(after, name).to.equal(before);
        tiny += new Set(renamed).size;
      }
      expect(tiny, 'names renamed').to.be.within(usual / 2, usual - 1);
    });
  }
});
