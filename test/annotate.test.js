import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { parse } from 'acorn';
import { expect } from 'chai';
import ts from 'typescript';
import { annotate, finish } from '../dist/index.js';
import { compileAnnotated, stockCompiler } from './support/annotated.js';
import { failureOf, makeFolder, readFiles, tsconfig, writeFiles } from './support/folder.js';

const FIXTURES = path.join(import.meta.dirname, 'fixtures/annotate');
const PROGRAM = readFiles(path.join(FIXTURES, 'program'));

const node = (cwd, ...args) => execFileSync(process.execPath, args, { cwd, encoding: 'utf8' });
const evaluate = (cwd, code) => node(cwd, '--no-warnings', '--input-type=module', '-e', code);

function positionOf(text, code) {
  const before = text.slice(0, text.indexOf(code)).split('\n');
  return { line: before.length, column: before.at(-1).length };
}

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
      const running = stockCompiler(cwd, ...flags, '--create_source_map=out.js.map');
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

    it('is smaller once it is finished, with its behaviour, its licence and its source map', async () => {
      const { text: after } = await finish({ cwd, input: 'out.js', outFile: 'min.js' });
      const before = fs.readFileSync(path.join(cwd, 'out.js'), 'utf8');
      expect(after).to.match(/\n\/\/# sourceMappingURL=min\.js\.map\n$/);
      expect(evaluate(cwd, `import './min.js'; ${CONSUMER}`)).to.equal(expected);
      expect(after.length).to.be.below(before.length);
      expect(before).to.contain('closurize$use');
      expect(after).to.contain('MIT, (c) the shapes fixture').and.not.to.contain('closurize$use');
      const map = new TraceMap(fs.readFileSync(path.join(cwd, 'min.js.map'), 'utf8'));
      const { source, line } = originalPositionFor(map, positionOf(after, 'Math.round'));
      expect(source).to.match(/src\/shapes\/shape\.kinds\.ts$/);
      expect(line).to.equal(positionOf(PROGRAM['src/shapes/shape.kinds.ts'], 'Math.round').line);
    });

    it('maps back to the source', () => {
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
        const expectWorking = () => {
          const runs = format === 'esm' ? 'tool.runs' : 'tool.default.runs';
          const consumer = `import * as tool from './out.js'; console.log(await tool.run(), tool.version, ${runs});`;
          expect(evaluate(cwd, consumer)).to.equal('hello,fast,3,3,true,true 3 1\n');
          expect(fs.readFileSync(path.join(cwd, 'out.js'), 'utf8'))
            .to.match(/^#!/)
            .and.not.to.match(/Hidden|\?\.\w/);
        };
        expectWorking();
        await finish({ cwd, input: 'out.js', outFile: 'out.js' });
        expectWorking();
      };
      await Promise.all(cases.map(check));
    });
  });

  it('compiles import() beside async code that the target lacks, and says what that costs', async () => {
    const cwd = makeFolder({
      'package.json': { type: 'module' },
      'tsconfig.json': tsconfig({
        target: 'es2015',
        lib: ['es2015', 'dom'],
        module: 'preserve',
        moduleResolution: 'bundler',
      }),
      'src/index.ts': `(async () => console.log((await import('./word.js')).word))();`,
      'src/word.ts': `export const word = 'late';`,
    });
    const { warnings } = await compileAnnotated({ cwd });
    expect(warnings.map(({ code, remedy }) => [code, remedy.split(' ').at(-1)])).to.eql([['type-check-off', 'ES2017']]);
    expect(node(cwd, 'out.js')).to.equal('late\n');
  });

  it('finishes only JavaScript, and leaves any other file as it was', async () => {
    const files = { 'notes.js': 'not a script', 'out.js': 'f();', 'out.js.map': '{' };
    const cwd = makeFolder(files);
    const codeFor = async (input) => (await failureOf(() => finish({ cwd, input, outFile: 'out.js' }))).code;
    expect(await Promise.all([undefined, 'none.js', 'notes.js', 'out.js'].map(codeFor))).to.eql([
      'bad-option',
      'missing-file',
      'syntax-error',
      'syntax-error',
    ]);
    expect(readFiles(cwd)).to.eql(files);
  });

  it("finishes a script without taking its globals, or its target's syntax", async () => {
    const files = {
      'new.js': 'var shown = (a) => (a == null ? 1 : a);',
      'old.js': 'var shown = function (a) { return a == null ? 1 : a; };',
    };
    const cwd = makeFolder(files);
    for (const [input, ecmaVersion] of [
      ['new.js', 2015],
      ['old.js', 5],
    ]) {
      const { text } = await finish({ cwd, input });
      parse(text, { ecmaVersion });
      expect(vm.runInNewContext(`${text};shown(null) + shown(2)`)).to.equal(3);
    }
    expect(readFiles(cwd)).to.eql(files);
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
