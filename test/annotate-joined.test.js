// `annotate` beside code that it did not write: JavaScript for Closure, plain JavaScript, packages and globals.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { annotate } from '../dist/commands/annotate.js';
import { compileAnnotated, stockCompiler } from './support/annotated.js';
import { makeFolder, tsconfig, writeFiles } from './support/folder.js';

const project = (files, compilerOptions) =>
  makeFolder({
    'package.json': { name: 'joined', type: 'module' },
    'tsconfig.json': tsconfig({ module: 'preserve', ...compilerOptions }),
    'src/log.d.ts': 'declare const console: { log(...values: unknown[]): void };',
    ...files,
  });
const run = (cwd, code) =>
  execFileSync(process.execPath, ['--input-type=module', '-e', code], { cwd, encoding: 'utf8' });
const outputIn = (cwd) => fs.readFileSync(path.join(cwd, 'out.js'), 'utf8');

describe('annotate, beside other code', () => {
  it('compiles a Closure code base together with the TypeScript that it is moving to', async () => {
    const cwd = project({
      'src/index.ts': `
        import money from 'goog:shop.money';
        import { format } from 'chart-kit';
        import { totalOf } from './legacy.js';
        import { describe } from './plain.js';
        import { Basket } from './basket.js';
        const basket = new Basket();
        console.log(format(money.round(totalOf(basket))), describe({ plainName: 'tea' }));`,
      'src/basket.ts': 'export class Basket { private prices = [1.25, 2.5]; listPrices() { return this.prices; } }',
      'src/legacy.d.ts': `import type { Basket } from './basket.js'; export function totalOf(basket: Basket): number;`,
      'src/legacy.js': `import { Basket } from './basket.js';
        class Adder { constructor() { /** @type {number} */ this.sumHidden = 0; } }
        /** @param {!Basket} basket
         * @return {number} */
        export function totalOf(basket) {
          const adder = new Adder();
          for (const price of basket.listPrices()) adder.sumHidden += price;
          return basket instanceof Basket ? adder.sumHidden : 0;
        }`,
      'src/plain.d.ts': 'export function describe(item: { plainName: string }): string;',
      'src/plain.js': `export const describe = (item) => item['plainName'] + JSON.stringify({ ownKey: 'abc'.slice(0, undefined) });`,
      'src/outside.d.ts': `
        declare module 'goog:shop.money' { const money: { round(value: number): number }; export default money; }
        declare module 'chart-kit' { export function format(value: number): string; }`,
      'money.js': `goog.module('shop.money');
        /** @param {number} value
         * @return {number} */
        exports.round = (value) => Math.round(value);`,
    });
    const options = { cwd, globals: { 'chart-kit': 'Page.charts' }, closureFlags: ['--js=money.js'] };
    expect(await compileAnnotated(options)).to.include({ format: 'iife' });
    const page = 'globalThis.Page = { charts: { format: (value) => `$${value}` } };';
    expect(run(cwd, `${page} await import('./out.js');`)).to.equal('$4 tea{"ownKey":"abc"}\n');
    expect(outputIn(cwd).match(/\w+Hidden/g)).to.equal(null);
  });

  it('takes every form of module, and types them for a JavaScript caller', async () => {
    const cwd = project({
      'src/index.ts': `
        import scale = require('./scale.js');
        import './first.js';
        import './second.js';
        export * from './middle.js';
        export * from './leaf.js';
        export const goog = scale(2);
        export const later = async () => (await import('./loud.js')).volume;
        export class Meter { private level = 1; read() { return { level: this.level++ }; } }`,
      'src/scale.ts': 'export = (value: number) => value * 10;',
      'src/first.ts': `const label = 'first'; console.log(label); export {};`,
      'src/second.ts': `const label = 'second'; console.log(label); export {};`,
      'src/loud.ts': `console.log('loud'); export const volume = 11;`,
      'src/middle.ts': `export * from './leaf.js';`,
      'src/leaf.ts': `
        export const enum Socket { Large = 27 }
        export namespace Lamp { export class Bulb { constructor(public watts: number) {} } }
        export class Store { read(): string { return 'disk'; } }
        export class FakeStore implements Store { read(): string { return 'fake'; } }
        export const load = (store: Store): string => store.read();
        /** @ngInject */
        export function Controller($timeout: unknown) { return $timeout; }`,
      'right.js': `import { FakeStore, Lamp, load, Socket } from './out/index.js';
        /** @type {!Lamp.Bulb} */ const bulb = new Lamp.Bulb(Socket.Large);
        console.log(bulb.watts, load(new FakeStore()));`,
    });
    await compileAnnotated({ cwd, format: 'esm' }, '--js=right.js', '--angular_pass');
    const consumer = `const lib = await import('./out.js'), meter = new lib.Meter();
      console.log(lib.goog, meter.read().level, 'level' in meter, lib.Controller.$inject.join());
      console.log(await lib.later());`;
    expect(run(cwd, consumer)).to.equal('first\nsecond\n27 fake\n20 1 false $timeout\nloud\n11\n');

    writeFiles(cwd, { 'wrong.js': `import { Lamp } from './out/index.js'; console.log(new Lamp.Bulb('nine'));` });
    expect((await stockCompiler(cwd, '--checks_only', '--js=wrong.js')).stderr).to.contain('JSC_TYPE_MISMATCH');
  });

  it('warns where one ES module would load a package before the module that sets it up', async () => {
    const cwd = project({
      'src/index.ts': `import './setup.js';\nimport 'tracer';`,
      'src/setup.ts': '(globalThis as any).TRACED = true; export {};',
    });
    const warningsFor = async (format) =>
      (await annotate({ cwd, outDir: 'out', format, external: ['tracer'], check: false })).warnings;
    expect((await warningsFor('esm')).map(({ code, span }) => [code, span.line])).to.eql([['import-order', 2]]);
    expect(await warningsFor('cjs')).to.eql([]);
  });
});
