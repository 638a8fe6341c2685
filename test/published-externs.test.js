import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { runCompiler } from '../dist/closure/compiler.js';
import { build, externs } from '../dist/index.js';
import { PLATFORM_FILE, platformExterns } from '../scripts/platform-externs.mjs';
import { makeFolder, tsconfig } from './support/folder.js';
import { compile, surprises } from './support/with-externs.js';

describe('the externs of a package', () => {
  const entries = ['src/index.ts', 'src/format.ts', 'src/prefs.ts'];
  const cwd = makeFolder({
    'package.json': { name: 'tally-kit', type: 'module' },
    'tsconfig.json': tsconfig({ module: 'nodenext' }),
    'src/core.ts': `
      export class Tally { private total = 0; bump(): number { return ++this.total; } }
      export class Unlisted { private mark = 0; read() { return this.mark; } }`,
    'src/index.ts': `
      import { Unlisted } from './core.js';
      export { Tally } from './core.js';
      export const open = () => new Unlisted();
      export class Options { depth = 1; }`,
    'src/format.ts': `
      export const space = (inner: Tally | Unlisted | Options | Other | string | null) => !inner;
      export const pad = <T>(inner: Tally | Unlisted | Options | Other | string | null | T[]) => !inner;
      import { Options as Other } from './index.js';
      import type { Tally, Unlisted } from './core.js';
      export class Options { width = 2; }
      export const format = (tally: Tally, unlisted: Unlisted, other?: Other): string => \`\${tally.bump() + unlisted.read()}\`;
      export const options = () => new Options();
      export const other = () => new Other();`,
    'src/prefs.ts': `
      declare const process: { exitCode?: number };
      const units = { pointUnit: 'pt' };
      export function label(json: string): string {
        const { savedPoints, unit } = JSON.parse(json) as { savedPoints: number; unit: 'point' };
        return savedPoints + units[\`\${unit}Unit\`] + process.exitCode;
      }`,
    'app.js': `import { label } from './dist/prefs.js'; console.log(label(globalThis['input'] || '{"savedPoints":12,"unit":"point"}'));`,
  });
  const published = (name) => fs.readFileSync(path.join(cwd, `dist/${name}.externs.js`), 'utf8');
  before(() => build({ cwd, entries, level: 'simple' }));

  it('agree on their types across entries, and each loads alone', async () => {
    const together = `
      tallyKit.format(new tallyKit.Tally(), tallyKit.open(), new tallyKit.Options());
      tallyKit.format(tallyKit.open(), tallyKit.open()); // wrong
      tallyKit.format(new tallyKit.Tally(), tallyKit.open(), tallyKit.options()); // wrong
      tallyKit.label(1); // wrong`;
    const alone = `
      alert(new tallyKit.Options().width + tallyKit.other().depth);
      /** @type {!tallyKit.Options} */ const options = tallyKit.other(); // wrong
      tallyKit.pad(tallyKit.other()), tallyKit.pad([1]), tallyKit.pad(null);
      tallyKit.pad(1); // wrong
      tallyKit.label('{}'); // wrong`;
    const cases = [
      [['index', 'format', 'prefs'].map(published), together],
      [[(await externs({ cwd, input: entries })).text], together],
      [[published('format')], alone],
    ];
    for (const [texts, script] of cases) {
      expect(surprises(script, (await compile(texts, script, ['--checks_only'])).warnings)).to.eql([]);
    }
  });

  it('write a long type once', () => expect(published('format').split('!tallyKit.Tally|')).to.have.length(2));

  it('are enough for a consumer who compiles the built library', async () => {
    const files = ['--externs=dist/prefs.externs.js', '--js=dist/prefs.js', '--js=app.js'];
    const { stdout, stderr } = await runCompiler(['-O', 'ADVANCED', ...files], cwd);
    expect(stderr).to.equal('');
    expect(execFileSync(process.execPath, ['-e', stdout], { encoding: 'utf8' })).to.equal('12ptundefined\n');
    expect((await externs({ cwd, input: 'src/prefs.ts' })).text)
      .to.contain('.savedPoints;')
      .and.to.contain('.pointUnit;');
  });
});

describe('the platform externs', () => {
  const text = fs.readFileSync(PLATFORM_FILE, 'utf8');

  it('are what the script writes for the installed TypeScript and Closure', () => {
    expect(text === platformExterns(), 'run npm run platform-externs').to.equal(true);
  });

  it('keep and type what Closure does not know', async () => {
    const script = `
      alert(Temporal.Now.instant().epochMilliseconds + new URLPattern('/a').hasRegExpGroups);
      alert(new Intl.DurationFormat('en', {hoursDisplay: 'always'}).resolvedOptions());
      alert(Temporal.Now.instant().epochDecades); // wrong`;
    const { code, warnings } = await compile([text], script);
    expect(surprises(script, warnings)).to.eql([]);
    for (const name of ['epochMilliseconds', 'hasRegExpGroups', 'hoursDisplay']) expect(code).to.contain(name);
  });
});
