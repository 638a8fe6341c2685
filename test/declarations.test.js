import path from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import { emitDeclarations } from '../dist/output/declarations.js';
import { linkTo, load, makeFolder, tsconfig, writeFiles } from './support/folder.js';

const MANIFEST = { name: 'lib', type: 'module', exports: { import: './dist/index.js', require: './dist/index.cjs' } };
const EXACT = 'type Exact<A, B> = 0 extends 1 & A ? false : [A, B] extends [B, A] ? true : false;';

function declare(files, options, formats = ['esm']) {
  const project = load(makeFolder({ 'package.json': MANIFEST, ...files }), { ...options, format: formats });
  const nameOf = (file) => path.relative(project.options.outDir, file).replaceAll(path.sep, '/');
  return Object.fromEntries(emitDeclarations(project).files.map((file) => [nameOf(file.path), file.text]));
}

/** The errors of a consumer who has only the declarations, and checks those too. */
function consumerErrors(declarations, files, module = 'node16') {
  const folder = makeFolder({ ...files, 'node_modules/lib/package.json': MANIFEST, 'exact.d.ts': EXACT });
  writeFiles(path.join(folder, 'node_modules/lib/dist'), declarations);
  const { options } = ts.convertCompilerOptionsFromJson({ module, strict: true, lib: ['es5'], types: [] }, folder);
  const roots = [...Object.keys(files).filter((name) => !name.includes('/')), 'exact.d.ts'];
  const program = ts.createProgram(
    roots.map((name) => path.join(folder, name)),
    { ...options, skipDefaultLibCheck: true },
  );
  return ts
    .getPreEmitDiagnostics(program)
    .map(({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`);
}

describe('declarations', () => {
  const DEPENDENCY = {
    'node_modules/dep/package.json': { types: 'index.d.ts' },
    'node_modules/dep/index.d.ts': 'export interface Dep { dep: 1 }',
  };
  const HOST_TYPES = {
    'node_modules/@types/host/package.json': { types: 'index.d.ts' },
    'node_modules/@types/host/index.d.ts': 'interface HostThing { host: 1 }',
  };
  let declarations;
  before(() => {
    const files = {
      'package.json': { ...MANIFEST, dependencies: { dep: '1' } },
      'tsconfig.json': tsconfig(
        { paths: { '@/*': ['./src/*'] }, stripInternal: true, removeComments: true },
        { include: ['src'] },
      ),
      ...DEPENDENCY,
      ...HOST_TYPES,
      'node_modules/packed/index.d.ts': 'declare class Packed { packed: 1 }\nexport = Packed;',
      'node_modules/sibling': linkTo('packages/sibling'),
      'packages/sibling/package.json': { main: 'dist/index.js' },
      'packages/sibling/src/index.ts': 'export const sibling = () => ({ near: true });',
      'src/index.ts': `#!/usr/bin/env node
        import './style.css';
        import Packed from 'packed';
        import type { Dep } from 'dep';
        import { makeBox } from '@/shapes';
        import { unseen } from './unseen.js';
        export { Box } from './shapes/box.ts';
        export { default as data } from './data.json' with { type: 'json' };
        export * from './typed.js';
        export * from './untyped.js';
        export * from 'sibling';
        export const inferred = makeBox();
        export const count: number = unseen;
        export declare const others: [Dep, Packed, Ambient, HostThing];
        /** @internal */ export const hidden = 1;
        export default 'text' as string;`,
      'src/style.css': '',
      'src/shapes/index.ts': `import { Box } from './box'; export const makeBox = () => new Box();`,
      'src/shapes/box.ts': `import type { count } from '..'; /** Documented. */ export class Box { private secret = 1; size!: typeof count; }`,
      'src/unseen.ts': 'export const unseen = 1;',
      'src/data.json': { list: [1], 'odd key': 'x' },
      'src/typed.js': 'export const typed = 1;',
      'src/typed.d.ts': `export declare const typed: import('@/shapes/box').Box;`,
      'src/untyped.js': 'export const untyped = [1];',
      'src/ambient.d.ts': 'interface Ambient { ambient: 1 }',
      'src/unused.d.ts': 'declare const UNUSED: 1;',
    };
    declarations = declare(files, {}, ['esm', 'cjs', 'iife']);
  });

  const uses = `const checks: true[] = [
    true as Exact<typeof lib.inferred, lib.Box>,
    true as Exact<typeof lib.typed, lib.Box>,
    true as Exact<lib.Box['size'], number>,
    true as Exact<typeof lib.data, { list: number[]; 'odd key': string }>,
    true as Exact<typeof lib.untyped, number[]>,
    true as Exact<ReturnType<typeof lib.sibling>, { near: boolean }>,
    true as Exact<typeof lib.others, [{ dep: 1 }, { packed: 1 }, { ambient: 1 }, { host: 1 }]>,
    true as Exact<typeof lib.default, string>,
    true as Exact<Extract<keyof typeof lib, 'hidden'>, never>,
  ];`;
  const consumers = {
    ...DEPENDENCY,
    ...HOST_TYPES,
    'esm.mts': `import * as lib from 'lib'; ${uses}`,
    'cjs.cts': `import lib = require('lib'); ${uses}`,
  };

  it('type-check in ES module and CommonJS consumers', () => {
    expect(consumerErrors(declarations, consumers)).to.eql([]);
  });

  it('type-check under a bundler, and in a script that uses the global', () => {
    const script = `/// <reference path="node_modules/lib/dist/index.iife.d.ts" />\n${uses}`;
    expect(consumerErrors(declarations, { ...consumers, 'script.ts': script }, 'preserve')).to.eql([]);
  });

  it('hold only what the entry reaches, with its documentation', () => {
    expect(Object.keys(declarations).join()).not.to.match(/unseen|unused|shapes\/index/);
    expect(declarations['_types/shapes/box.d.ts']).to.include('Documented.');
    expect(declarations['index.d.ts']).not.to.match(/#!|style\.css/);
  });

  it('are those of --types where it is given', () => {
    const files = {
      'tsconfig.json': tsconfig(),
      'src/index.ts': 'export const size = 1, secret = 2;',
      'types/api.d.ts': `/// <reference path="unit.d.ts" />\nexport * from './size';`,
      'types/size.d.ts': 'export declare const size: Unit;',
      'types/unit.d.ts': 'type Unit = 1 | 2;',
    };
    const consumer = `import * as lib from 'lib'; const check: Exact<typeof lib, { readonly size: 1 | 2 }> = true;`;
    expect(consumerErrors(declare(files, { types: 'types/api.d.ts' }), { 'use.mts': consumer })).to.eql([]);
  });

  it('are written despite type errors, and despite a type that cannot be named', () => {
    const files = {
      'tsconfig.json': tsconfig(),
      'src/index.ts': `export const wrong: string = 1; export const mixin = () => class { private hidden = 1; shown = 2 };`,
    };
    const consumer = `import { wrong, mixin } from 'lib'; const all: [string, number] = [wrong, new (mixin())().shown];`;
    expect(consumerErrors(declare(files, { check: false }), { 'use.mts': consumer })).to.eql([]);
  });

  it('give what `export =` assigns to require, and as the default export to import', () => {
    const files = { 'tsconfig.json': tsconfig(), 'src/index.ts': 'class Box { size = 1 }\nexport = Box;' };
    const use = 'const size: number = new Box().size;';
    const users = { 'esm.mts': `import Box from 'lib'; ${use}`, 'cjs.cts': `import Box = require('lib'); ${use}` };
    expect(consumerErrors(declare(files, {}, ['esm', 'cjs']), users)).to.eql([]);
  });

  it('describe the globals of a script and of the scripts that it needs', () => {
    const files = {
      'tsconfig.json': tsconfig(),
      'src/index.ts': 'namespace App { export const made = new Base(); }',
      'src/base.ts': 'namespace App { export class Base { size = 1 } }',
    };
    const consumer = `/// <reference path="node_modules/lib/dist/index.iife.d.ts" />\nconst size: number = App.made.size;`;
    expect(consumerErrors(declare(files, {}, ['iife']), { 'use.ts': consumer })).to.eql([]);
  });
});
