import path from 'node:path';
import { expect } from 'chai';
import { renderDiagnostic } from '../dist/diagnostics/render.js';
import { checkProject } from '../dist/project/typescript/check.js';
import { resolveOptions } from '../dist/project/options/options.js';
import { MAX_NESTING } from '../dist/project/typescript/parse.js';
import { MAX_FILE_BYTES, readText } from '../dist/project/read-text.js';
import { failureOf, load, makeFolder, tsconfig } from './support/folder.js';

const BASE = { 'tsconfig.json': tsconfig(), 'src/index.ts': 'export const one = 1;' };
const entry = (text) => ({ 'src/index.ts': text });
const nested = (open, close, depth) => entry(`export const deep = ${open.repeat(depth)}1${close.repeat(depth)};`);
const failure = (files, options) => failureOf(() => checkProject(load(makeFolder({ ...BASE, ...files }), options)));

describe('bad input', () => {
  it('is shown with its position and a remedy', async () => {
    const folder = makeFolder({
      ...BASE,
      ...entry('\n\nimport { Box } from "./shape.js";'),
      'src/shapes.ts': 'export {};',
    });
    expect(renderDiagnostic(await failureOf(() => checkProject(load(folder))), folder).split('\n')).to.eql([
      'error[unresolved-import]: cannot find "./shape.js"',
      '  src/index.ts:3:21',
      '  3 | import { Box } from "./shape.js";',
      '    |                     ^^^^^^^^^^^^',
      '  did you mean "./shapes.js"?',
    ]);
  });

  const unchecked = { check: false };
  const cases = [
    ['a type error', entry('export const one: string = 1;'), {}, 'type-error', /index\.ts:1:14[^]*--no-check/],
    ['a syntax error', entry('export const = ;'), unchecked, 'syntax-error', /index\.ts:1:14/],
    ['a broken declaration file', { 'src/a.d.ts': 'declare const' + ' (' }, unchecked, 'syntax-error', /a\.d\.ts:1/],
    ['a missing package', entry('import "left-out";'), unchecked, 'unresolved-import', /--external left-out/],
    ['a missing dynamic import', entry('export default import("./x");'), unchecked, 'unresolved-import', /1:23/],
    ['an empty entry', entry('// nothing\n'), {}, 'empty-entry', /index\.ts/],
    ['a missing entry', {}, { entries: ['src/indx.ts'] }, 'missing-file', /did you mean "src\/index.ts"/],
    ['a JavaScript entry', { 'a.js': '1' }, { entries: ['a.js'] }, 'bad-entry', /a\.js/],
    ['a missing tsconfig', {}, { tsconfig: 'other.json' }, 'missing-file', /other\.json/],
    ['missing types', {}, { types: 'api.d.ts' }, 'missing-file', /api\.d\.ts/],
    ['a folder for externs', {}, { externs: ['src'] }, 'unreadable-file', /src is not a file/],
    ['a glob with no match', {}, { templates: ['*.html'] }, 'missing-file', /\*\.html/],
    ['a broken package.json', { 'package.json': '{ "name": ' }, {}, 'bad-package-json', /package\.json:1/],
    ['a broken tsconfig', { 'tsconfig.json': '{ "files": [ }' }, {}, 'bad-tsconfig', /tsconfig\.json:1/],
    ['a missing base tsconfig', { 'tsconfig.json': { extends: './gone.json' } }, {}, 'bad-tsconfig', /gone\.json/],
    ['a misspelt tsconfig option', { 'tsconfig.json': tsconfig({ stirct: true }) }, {}, 'bad-tsconfig', /'strict'/],
    ['a wrong target', { 'tsconfig.json': tsconfig({ target: 'es7.5' }) }, {}, 'bad-tsconfig', /target.*es2022/],
    ['a code page', entry(Buffer.from('\nexport const s = "café";', 'latin1')), {}, 'bad-encoding', /index\.ts:2:22/],
    ['half of a UTF-16 unit', entry(Buffer.from([0xff, 0xfe, 0x31, 0, 0x31])), {}, 'bad-encoding', /index\.ts/],
    ['a huge file', entry(Buffer.alloc(MAX_FILE_BYTES + 1, ' ')), {}, 'file-too-large', /index\.ts/],
    ['50,000 parentheses', nested('(', ')', 50_000), {}, 'nesting-too-deep', /index\.ts/],
    ['50,000 terms', nested('1+', '', 50_000), {}, 'nesting-too-deep', /index\.ts/],
    ['one bracket too many', nested('[', ']', MAX_NESTING), {}, 'nesting-too-deep', /index\.ts:1/],
    ['a deep tsconfig', { 'tsconfig.json': '['.repeat(50_000) }, {}, 'nesting-too-deep', /tsconfig\.json/],
  ];
  for (const [title, files, options, code, pattern] of cases) {
    it(`is refused: ${title}`, async () => {
      const diagnostic = await failure(files, options);
      expect(diagnostic.code).to.equal(code);
      expect(renderDiagnostic(diagnostic, '/')).to.match(pattern);
    });
  }

  it('is refused: no entry at all', async () => {
    expect((await failureOf(() => load(makeFolder({ 'package.json': {} })))).code).to.equal('no-entry');
  });
});

describe('wrong options', () => {
  const cases = [
    [{ outdir: 'x' }, /unknown option "outdir"\n.*did you mean "outDir"/],
    [{ format: ['esm', 'umd'] }, /format must be one of esm, cjs, iife, not "umd"/],
    [{ format: [] }, /format must not be empty/],
    [{ level: 'max' }, /level must be one of/],
    [{ entries: 'src/index.ts' }, /entries must be a list/],
    [{ sourcemap: 'yes' }, /sourcemap must be true or false/],
    [{ outDir: '' }, /outDir must be a text/],
    [{ keep: ['/(/'] }, /keep must be a name or a valid/],
    [{ globalName: 'a;b' }, /globalName must be an identifier/],
    [{ define: { 'a b': '1' } }, /define must have a name/],
    [{ define: { A: '1), (2' } }, /define must give A/],
    [{ define: { A: '' } }, /define must give A/],
    [{ define: { A: false } }, /define must give A/],
    [{ closureFlags: ['debug'] }, /closureFlags must be a flag/],
  ];
  for (const [options, pattern] of cases) {
    it(`are refused: ${JSON.stringify(options)}`, async () => {
      const diagnostic = await failureOf(() => resolveOptions(options));
      expect(diagnostic.exitCode).to.equal(2);
      expect(renderDiagnostic(diagnostic, '/')).to.match(pattern);
    });
  }

  it('do not include a pattern written as text', () => {
    expect(resolveOptions({ keep: ['name', '/^on/gi', /x/y] }).keep).to.eql(['name', /^on/i, /x/]);
  });
});

describe('text files', () => {
  const text = 'const größe = "世界 🌍";\n// end\n';
  const utf16 = (source) => Buffer.from(source, 'utf16le');
  const forms = {
    'a byte-order mark': `\uFEFF${text}`,
    'UTF-16 LE': utf16(`\uFEFF${text}`),
    'UTF-16 BE': utf16(`\uFEFF${text}`).swap16(),
    'UTF-16 LE with no mark': utf16(text),
    'UTF-16 BE with no mark': utf16(text).swap16(),
    CRLF: text.replaceAll('\n', '\r\n'),
    CR: text.replaceAll('\n', '\r'),
  };
  for (const [form, content] of Object.entries(forms)) {
    it(`read the same with ${form}`, () => {
      expect(readText(path.join(makeFolder({ file: content }), 'file'))).to.equal(text);
    });
  }
});
