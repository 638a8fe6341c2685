import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { expect } from 'chai';
import ts from 'typescript';
import { annotate } from '../dist/annotate.js';
import { stockCompiler } from './support/annotated.js';
import { failureOf, makeFolder, readFiles, tsconfig, writeFiles } from './support/folder.js';

const FIXTURES = path.join(import.meta.dirname, 'fixtures/annotate');
const PROGRAM = readFiles(path.join(FIXTURES, 'program'));

const node = (cwd, ...args) => execFileSync(process.execPath, args, { cwd, encoding: 'utf8' });
const evaluate = (cwd, code) => node(cwd, '--no-warnings', '--input-type=module', '-e', code);

/** What plain tsc makes of a project, in its `plain` folder. */
function emitPlain(cwd) {
  const { config } = ts.readConfigFile(path.join(cwd, 'tsconfig.json'), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent({ ...config, include: ['src'] }, ts.sys, cwd);
  const placed = { ...options, rootDir: path.join(cwd, 'src'), outDir: path.join(cwd, 'plain'), noCheck: true };
  ts.createProgram(fileNames, placed).emit();
}

describe('annotate', () => {
  describe('a program', () => {
    const CONSUMER = `
      class Square extends shapes.Shaped { measure() { return 9; } }
      const circle = new shapes.Circle(1);
      for (const letter of 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ') circle[letter] = 'mine';
      console.log(await shapes.default(), shapes.calls, shapes.total([new Square(), circle]), shapes.units.toMm(1, 'in'));
      console.log(circle.paint({ width: 2 }, shapes.Finish.Gloss), circle.diameter, shapes.Circle.made);
      console.log(Object.keys(shapes).filter((name) => shapes[name] !== undefined).sort());`;
    const cwd = makeFolder(PROGRAM, 'a é$%');
    const caller = fs.readFileSync(path.join(FIXTURES, 'caller.js'), 'utf8');
    let written, compiled, expected;

    before(async () => {
      await annotate({ cwd, outDir: 'out' });
      written = readFiles(path.join(cwd, 'out'));
      writeFiles(cwd, { 'caller.js': caller });
      const flags = ['--js=caller.js', '--define=VERBOSE=true', '--error_format=JSON', '--js_output_file=out.js'];
      const running = stockCompiler(cwd, ...flags);
      emitPlain(cwd);
      expected = evaluate(cwd, `import * as shapes from './plain/index.js'; ${CONSUMER}`);
      compiled = await running;
    });

    it('behaves as plain tsc output does, with its internals renamed', () => {
      expect(expected).to.contain('log runs first').and.to.contain('disposed');
      expect(evaluate(cwd, `import './out.js'; ${CONSUMER}`)).to.equal(expected);
      expect(fs.readFileSync(path.join(cwd, 'out.js'), 'utf8').match(/\w+Hidden/g)).to.equal(null);
    });

    it('runs as it is, without the compiler', () => {
      const consumer = CONSUMER.replace(/console\.log\(Object.keys.*/, '');
      const printed = evaluate(cwd, `import * as shapes from './out/index.js'; ${consumer}`);
      expect(printed).to.equal(expected.slice(0, expected.lastIndexOf('[')));
    });

    it("draws no warning itself, and one for each of a JavaScript caller's mistakes", () => {
      const lines = caller.split('\n');
      const found = JSON.parse(compiled.stderr)
        .filter(({ level }) => level !== 'info')
        .map(({ source, line, description }) =>
          source === 'caller.js' ? lines[line - 1] : `${source}:${line} ${description}`,
        );
      expect([...new Set(found)]).to.have.members(lines.filter((line) => line.endsWith('// wrong')));
    });

    it('obeys the tags that were meant for Closure', () => {
      expect(evaluate(cwd, `import './out.js'; console.log(shapes.isVerbose(), greet('b'));`)).to.equal(
        'true %output% "b" é\n',
      );
      expect(fs.readFileSync(path.join(cwd, 'out.js'), 'utf8')).to.contain('MIT, (c) the shapes fixture');
      expect(written['index.js']).to.match(/@noinline\n \*\/\nfunction greet/);
    });

    it("keeps the user's comments, and joins them with the types", () => {
      expect(written['index.js']).to.contain('Adds up areas.').and.to.contain('@return {number} the sum');
      expect(written['index.js']).to.match(/@param \{!ReadonlyArray<!\w+\$\.Shape>\} shapes what to measure/);
      expect(written['index.js']).to.contain('/** @type {!shapeKinds$.Circle} */ (shape)');
      const module = written['shapes/shape.kinds.js'];
      const tags = 'private protected const export template extends implements abstract override enum record typedef';
      for (const tag of [...tags.split(' '), 'nocollapse']) expect(module).to.contain(`@${tag}`);
      for (const words of ['Anything with an area', 'In square millimetres', 'The default']) {
        expect(module).to.contain(words);
      }
    });

    it('maps back to the source', () => {
      const positionOf = (text, code) => {
        const before = text.slice(0, text.indexOf(code)).split('\n');
        return { line: before.length, column: before.at(-1).length };
      };
      const map = new TraceMap(written['shapes/shape.kinds.js.map']);
      expect(originalPositionFor(map, positionOf(written['shapes/shape.kinds.js'], 'Math.round'))).to.include({
        source: '../../src/shapes/shape.kinds.ts',
        ...positionOf(PROGRAM['src/shapes/shape.kinds.ts'], 'Math.round'),
      });
    });

    it('gives the same bytes from another folder', async () => {
      const other = makeFolder(PROGRAM);
      await annotate({ cwd: other, outDir: 'out' });
      expect(readFiles(path.join(other, 'out'))).to.eql(written);
    });
  });

  describe('the outside world', () => {
    const files = (type, extra) => ({
      'package.json': { name: 'tool', type, dependencies: { dep: '1' } },
      'tsconfig.json': tsconfig({ target: 'es2017', module: 'esnext' }),
      'node_modules/dep/package.json': { name: 'dep' },
      'node_modules/dep/index.js': 'exports.Base = class { hello() { return "hello"; } }; exports.version = 3;',
      'node_modules/dep/index.d.ts': 'export class Base { hello(): string }\nexport const version: number;',
      'src/my file.ts': `#!/usr/bin/env node
        import dep, { Base } from 'dep';
        import * as whole from 'dep';
        export { version } from 'dep';
        declare const MODE: string;
        class Child extends Base {}
        class Mode { wordHidden = MODE; }
        export let runs = 0;
        export async function run() {
          [runs] = [runs++ + 1];
          const { Base: Later } = await import('dep');
          const { word, ...rest } = { word: new Mode().wordHidden, size: whole.version };
          return [new Child().hello(), word, rest?.size, dep.version, Later === Base, ${extra}].join();
        }`,
    });

    it('is reached through imports, or through require', async () => {
      const cases = [
        ['module', `import.meta.url.endsWith('/out.js')`, 'esm'],
        ['commonjs', 'true', 'cjs'],
      ];
      const check = async ([type, extra, format]) => {
        const cwd = makeFolder({ ...files(type, extra), 'src/meta.d.ts': 'interface ImportMeta { url: string }' });
        const options = { cwd, entries: ['src/my file.ts'], outDir: 'out', define: { MODE: '"fast"' } };
        expect(await annotate(options)).to.include({ format });
        expect((await stockCompiler(cwd, '--js_output_file=out.js')).stderr).to.equal('');
        const load = format === 'esm' ? 'import * as tool' : 'import tool';
        const printed = evaluate(
          cwd,
          `${load} from './out.js'; console.log(await tool.run(), tool.version, tool.runs);`,
        );
        expect(printed).to.equal('hello,fast,3,3,true,true 3 1\n');
        expect(fs.readFileSync(path.join(cwd, 'out.js'), 'utf8'))
          .to.match(/^#!/)
          .and.not.to.match(/Hidden|\?\.\w/);
      };
      await Promise.all(cases.map(check));
    });
  });

  describe('refuses, with the position,', () => {
    const base = {
      'tsconfig.json': tsconfig({ module: 'preserve' }),
      'common.js': 'module.exports = 1;',
      'legacy.js': `goog.module('legacy');`,
    };
    const annotating = (code, options) =>
      annotate({
        cwd: makeFolder({ ...base, 'index.ts': `export const a = 1;\n${code}` }),
        entries: ['index.ts'],
        check: false,
        ...options,
      });

    for (const [code, column, options] of [
      ['await a;', 1],
      ['for await (const b of [a]) {}', 1],
      [`export { a as 'b c' };`, 15],
      [`export * from 'node:fs';`, 1],
      [`import './common.js';`, 8],
      [`import './legacy.js';`, 8],
      ['void import.meta;', 6, { format: 'cjs' }],
    ]) {
      it(code, async () => {
        const { code: found, span } = await failureOf(() => annotating(code, options));
        expect([found, span.line, span.column]).to.eql(['unsupported-syntax', 2, column]);
      });
    }
  });
});
