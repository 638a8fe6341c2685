import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { externs } from '../dist/commands/externs.js';
import { failureOf, makeFolder, tsconfig, writeFiles } from './support/folder.js';
import { compile, surprises } from './support/with-externs.js';

const ROOT = path.join(import.meta.dirname, '..');
const FIXTURES = path.join(ROOT, 'test/fixtures/externs');
const read = (name) => fs.readFileSync(path.join(FIXTURES, name), 'utf8');
const textOf = async (input, options) => (await externs({ cwd: FIXTURES, input, ...options })).text;

describe('externs', () => {
  describe('types', () => {
    let texts;
    before(async () => (texts = [await textOf('shop/index.d.ts'), await textOf('widgets.d.ts')]));

    it('draw a warning for each misuse, and none for correct use or for two packages together', async () => {
      const script = read('consumer.js');
      const { warnings } = await compile(texts, script, ['--checks_only']);
      expect(surprises(script, warnings)).to.eql([]);
    });

    it('keep @deprecated, with its words as plain text', () => {
      expect(texts[0]).to.match(/@deprecated Use format\. Not .* not mail@example\.org either\.\n[^/]*\/\nshop\.show /);
    });

    it('grow with the declaration, however it recurs or doubles', async () => {
      const kinds = [...'ABCDEFGHIJKL'];
      const cwd = makeFolder({
        'a.d.ts': `
          ${kinds.map((kind) => `export class ${kind}<X, Y> { x${kind}: X; y: Y }`).join('\n')}
          export type Tree = ${kinds.map((kind) => `${kind}<string | Tree, '${kind}' | Tree>`).join('|')};
          export type Step = ${kinds.map((kind) => `['${kind}', number | Step, ...('${kind}' | Step)[]]`).join('|')};
          export type List<T> = [T, List<T>, List<T[]>];
          type Twice<T> = A<T, T>;
          export function walk(tree: string | Tree, step: Step | null, list: List<1>): ${'Twice<'.repeat(20)}1${'>'.repeat(20)};`,
      });
      const text = await textOf('a.d.ts', { cwd });
      expect(text.length).to.be.below(20_000);
      const { warnings } = await compile([text], `a.walk(new a.L(), ['A', 1], []);\na.walk(1, null, []);`, [
        '--checks_only',
      ]);
      expect(warnings.map(({ source, line }) => `${source}:${line}`)).to.eql(['script.js:2']);
    });

    it('of computed records are written once, optional members stay so, and a default export is the global', async () => {
      const members = (prefix, type) => Array.from({ length: 40 }, (_, at) => `${prefix}${at}?: ${type};`).join(' ');
      const tags = Array.from(
        { length: 50 },
        (_, at) => `tag${at}: Omit<Attributes<${at}>, 'id' | 'role' | 'size${at % 40}'> & { role?: ${at} };`,
      );
      const cwd = makeFolder({
        'ui.d.ts': `
          interface Events<T> { ${members('on', '(target: T) => void')} }
          export interface Attributes<T> extends Events<T> { id: string; role?: string; ${members('size', 'number')} }
          export interface Tags { ${tags.join(' ')} }
          export function make(tag: Tags['tag7'], more?: { agent?: any; extra?: unknown; must: 1 }): Tags['tag8'];
          export class Press { key: string; ${members('axis', 'number')} }
          export function press(event: Omit<Press, 'key'>, sizes: { [K in keyof Attributes<1>]: string }): void;
          declare const ui: { (url: string): number; get(url: string): string; make: 1 };
          export default ui;`,
        'widget.d.ts': 'export default class Widget { constructor(size: number); static count: number; show(): void }',
      });
      const texts = [await textOf('ui.d.ts', { cwd }), await textOf('widget.d.ts', { cwd })];
      expect(texts[0].match(/\.size12;/g)).to.have.length(2);
      const script = `
        ui.make({size1: 1, role: 7, on3() {}}, {must: 1}).size2?.toFixed();
        ui.make({size1: 'big'}); // wrong
        ui.make({role: 'link'}); // wrong
        ui.make({}, {agent: 1}); // wrong
        ui.make({}).size99; // wrong
        ui.press({axis1: 1}, {id: 'a', size1: 'big'});
        ui.press({axis1: 'up'}, {id: 'a'}); // wrong
        ui.press(new ui.Press(), {id: 'a', size1: 1}); // wrong
        ui('/a').toFixed(ui.get('/b').length + ui.default.get('/c').length);
        ui.get(1); // wrong
        new widget(widget.count).show();
        new widget.default(1).show();
        new widget('big'); // wrong`;
      const { warnings } = await compile(texts, script, ['--checks_only', '--jscomp_off=uselessCode']);
      expect(surprises(script, warnings)).to.eql([]);
    });

    it('count each ?, and tell those that stand for any', async () => {
      const cwd = makeFolder({ 'a.d.ts': 'export function f<T>(a: any, b: string, c: T): T[keyof T];' });
      expect(await externs({ cwd, input: 'a.d.ts' })).to.include({ names: 1, types: 4, unknown: 2, fromAny: 1 });
    });
  });

  describe('names', () => {
    it('stay whatever type holds them, even one that expands for ever, and private ones go', async () => {
      const names = [...new Set(read('names.d.ts').match(/\b(kept|free)[A-ZÉ]\w+/g)), 'keptRemapped'];
      const probe = `window['probe'] = {${names.map((name) => `${name}: '${name}'`).join()}};`;
      const { code, warnings } = await compile([await textOf('names.d.ts')], probe);
      const window = {};
      new Function('window', code)(window);
      expect(warnings).to.eql([]);
      expect(names.filter((name) => name in window.probe)).to.eql(names.filter((name) => name.startsWith('kept')));
    });

    it('of real packages load together, and the suppression hides only overrides that Closure dislikes', async () => {
      const texts = [await textOf('node', { cwd: ROOT }), await textOf('@types/yargs', { cwd: ROOT })];
      const exposed = [...texts, await textOf('shop/index.d.ts')].map((text) => text.replace('{checkTypes,', '{'));
      const script = `node.fs.readFileSync(process.argv[2], {flag: 'r'}); process.chdir(1);`;
      const { warnings } = await compile(exposed, script, ['--checks_only']);
      const isOverride = ({ key, description }) =>
        /HIDDEN_.*MISMATCH|INCOMPATIBLE_EXTENDED/.test(key) || description.startsWith('assignment to property');
      const others = warnings.filter((warning) => !isOverride(warning));
      expect(others.map(({ source, description }) => `${source} ${description.split('\n')[0]}`)).to.eql([
        'script.js actual parameter 1 of NodeJS.Process.prototype.chdir does not match formal parameter',
      ]);
    });
  });

  describe('input', () => {
    const declaring = (name) => `export declare function ${name}(): void;`;
    const cwd = makeFolder({
      'node_modules/by-exports/package.json': {
        name: 'by-exports',
        exports: { '.': { types: './main.d.mts' }, './sub': { require: { types: './sub.d.cts' } } },
      },
      'node_modules/by-exports/main.d.mts': declaring('main'),
      'node_modules/by-exports/sub.d.cts': 'declare class Sub { size: number }\nexport = Sub;',
      'node_modules/by-types/package.json': { name: 'by-types', types: 'lib/t.d.ts' },
      'node_modules/by-types/lib/t.d.ts': `import { Gone } from 'gone';\nexport const typed: Gone;`,
      'node_modules/@types/acme__kit/package.json': { name: '@types/acme__kit' },
      'node_modules/@types/acme__kit/index.d.ts': `declare module '@acme/kit' { export const scoped: 1 }`,
      'node_modules/@acme/view/package.json': { name: '@acme/view' },
      'node_modules/@acme/view/index.d.ts': declaring('draw'),
      'node_modules/parts/package.json': {
        name: 'parts',
        exports: {
          './wheel': { types: './wheel.d.ts' },
          './gears/*': { types: './lib/*.d.ts' },
          './axle': { types: './axle/index.d.ts' },
          './style.css': './a.css',
        },
      },
      'node_modules/parts/axle/package.json': { name: 'parts/axle' },
      'node_modules/parts/axle/index.d.ts': declaring('grease'),
      'node_modules/parts/wheel.d.ts': 'export class Wheel { spin(): void }',
      'node_modules/parts/lib/cog.d.ts': `import { Wheel } from '../wheel';\nexport function turn(wheel: Wheel): void;`,
      'node_modules/untyped/index.js': '',
      'broken.d.ts': 'export interface A {\n  a: ;\n}',
      'lost.d.ts': `export * from './nowhere';`,
      'empty.d.ts': '',
      'wide.d.ts': Buffer.from(`\ufeff${declaring('größe')}\r\n`, 'utf16le'),
    });

    for (const [input, expected, options] of [
      ['by-exports', 'byExports.main = function'],
      ['by-exports/sub', 'a.b.prototype.size;', { globalName: 'a.b' }],
      ['@acme/kit', 'kit.scoped;'],
      ['wide.d.ts', 'wide.größe = function'],
      ['parts', '@param {!parts.Wheel} wheel'],
      ['parts', 'parts.grease = function'],
      [['by-exports', 'by-exports/sub'], 'function byExports$sub() {}'],
      [['parts/gears/cog', '@acme/view'], 'view.draw = function'],
      [['parts/gears/cog', '@acme/view'], 'all.draw = function', { globalName: 'all' }],
    ]) {
      it(`reads ${input}`, async () => expect(await textOf(input, { cwd, ...options })).to.contain(expected));
    }

    it('warns of a global name that has lost its scope or its package, unless it was asked for', async () => {
      const codes = async (options) =>
        (await externs({ cwd, input: '@acme/view', ...options })).warnings.map(({ code }) => code);
      expect([await codes(), await codes({ globalName: 'view' })]).to.eql([['guessed-global-name'], []]);
      expect([await codes({ input: 'parts/axle' }), await codes({ input: 'parts/wheel' })]).to.eql([
        ['guessed-global-name'],
        [],
      ]);
    });

    it('warns of an import that has no types', async () => {
      const { text, warnings } = await externs({ cwd, input: 'by-types' });
      expect(text).to.contain('byTypes.typed;');
      expect(warnings.map(({ code, span }) => [code, span.line])).to.eql([['untyped-import', 1]]);
    });

    for (const [options, code, line] of [
      [{ input: 'absent' }, 'missing-package'],
      [{ input: [] }, 'bad-option'],
      [{ input: ['parts', 'index.ts'] }, 'bad-option'],
      [{ input: 'absent.d.ts' }, 'missing-file'],
      [{ input: 'untyped' }, 'no-types'],
      [{ input: 'broken.d.ts' }, 'syntax-error', 2],
      [{ input: 'lost.d.ts' }, 'unresolved-import', 1],
      [{ input: 'empty.d.ts' }, 'empty-entry'],
      [{ input: 'wide.d.ts', outFile: 'wide.d.ts' }, 'overwrites-input'],
      [{ input: 'wide.d.ts', check: true }, 'bad-option'],
      [{ input: 'wide.d.ts', globalName: 'a b' }, 'bad-option'],
    ]) {
      it(`refuses ${JSON.stringify(options)}`, async () => {
        const failure = await failureOf(() => externs({ cwd, ...options }));
        expect([failure.code, failure.span?.line]).to.eql([code, line]);
      });
    }
  });

  describe('of an entry', () => {
    const files = {
      'package.json': { name: 'my-lib' },
      'tsconfig.json': tsconfig({ stripInternal: true }),
      'public.d.ts': 'export function onlyThis(): void;',
      'index.ts': `
        export class Clock {
          private ticks = 0;
          /** @internal */ wind() {}
          read() { return { hours: this.ticks }; }
        }
        /** @internal */ export const debug = 1;`,
    };

    it('show inferred types, and nothing private or stripped', async () => {
      const text = await textOf('index.ts', { cwd: makeFolder(files) });
      expect(text).to.contain('/** @return {{hours: number}} */\nmyLib.Clock.prototype.read');
      expect(text).not.to.match(/ticks|wind|debug/);
    });

    it('follow a hand-written surface', async () => {
      const text = await textOf('index.ts', { cwd: makeFolder(files), types: 'public.d.ts' });
      expect(text).to.contain('myLib.onlyThis').and.not.to.contain('Clock');
    });

    it('are the same from any folder, and --check tells when they are out of date', async () => {
      const cwd = makeFolder(files, 'a b');
      writeFiles(cwd, { 'e.js': await textOf('index.ts', { cwd: makeFolder(files) }) });
      const args = [path.join(ROOT, 'dist/bin/closurize.js'), 'externs', 'index.ts', '--out-file', 'e.js', '--check'];
      const fresh = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
      expect([fresh.status, fresh.stdout]).to.eql([0, '']);
      expect(fresh.stderr).to.contain('myLib: 3 names, 2 types, 0 of them ?');

      writeFiles(cwd, { 'index.ts': 'export const other = 1;' });
      const stale = await failureOf(() => externs({ cwd, input: 'index.ts', outFile: 'e.js', check: true }));
      expect(stale).to.include({ code: 'stale-externs', exitCode: 1 });
      expect(fs.readFileSync(path.join(cwd, 'e.js'), 'utf8')).to.contain('Clock');
    });
  });
});
