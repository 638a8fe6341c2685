import fs from 'node:fs';
import path from 'node:path';
import { tokenizer, tokTypes } from 'acorn';
import { runCompiler } from '../../dist/closure/compiler.js';

/** ADVANCED mode on the plain bundle. It keeps every name that the code also spells in quotes, which gives it a chance. */
export async function withStockCompiler(code, { cwd }) {
  const strings = [...tokenizer(code, { ecmaVersion: 'latest', sourceType: 'module' })].filter(
    ({ type }) => type === tokTypes.string,
  );
  const quoted = new Set(strings.map(({ value }) => value).filter((value) => /^[A-Za-z$_][\w$]*$/.test(value)));
  const externs = ['/** @externs */', ...[...quoted].map((name) => `Object.prototype.${name};`)];
  fs.writeFileSync(path.join(cwd, 'quoted.js'), externs.join('\n'));
  fs.writeFileSync(path.join(cwd, 'stock-input.js'), `${code}\nexport {};`);
  const flags = ['-O=ADVANCED', '--language_in=UNSTABLE', '--language_out=NO_TRANSPILE', '--rewrite_polyfills=false'];
  const quiet = ['--jscomp_off=*', '--warning_level=QUIET', '--charset=utf-8'];
  const { status, stdout, stderr } = await runCompiler(
    [...flags, ...quiet, '--externs=quoted.js', 'stock-input.js'],
    cwd,
  );
  if (status !== 0) throw new Error(stderr.split('\n')[0]);
  return stdout;
}
