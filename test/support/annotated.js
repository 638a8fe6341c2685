// The route through `annotate`, the stock compiler and `finish`, for `compare`.
import fs from 'node:fs';
import path from 'node:path';
import { runCompiler } from '../../dist/closure/compiler.js';
import { annotate, finish } from '../../dist/index.js';
import { load, writeFiles } from './folder.js';

export const stockCompiler = (cwd, ...flags) => runCompiler(['--flagfile', 'out/closure.flags', ...flags], cwd);

const outputOf = ({ format }) => (format === 'cjs' ? 'out.cjs' : 'out.js');

/** Annotates into `out`, and compiles to `out.js` or `out.cjs`. A warning of the compiler is a failure. */
export async function compileAnnotated(options, ...flags) {
  const result = await annotate({ outDir: 'out', ...options });
  const { status, stderr } = await stockCompiler(options.cwd, `--js_output_file=${outputOf(options)}`, ...flags);
  if (status !== 0 || stderr) throw new Error(`the stock compiler said:\n${stderr}`);
  return result;
}

/**
 * Leaves each entry where a build would. The stock compiler writes one file, so one more module exports everything
 * under names that differ, and a small module for each entry gives those their own names back.
 */
export async function throughAnnotate({ cwd, entries, format = 'esm', finishes = true, ...options }) {
  const { checker, program } = load(cwd, { ...options, entries });
  const exported = entries.map((entry) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(path.join(cwd, entry)));
    return module ? checker.getExportsOfModule(module).map(({ name }) => name) : [];
  });
  const lists = entries.map((entry, at) => {
    const specifier = `'./${entry.replace(/\.ts$/, '.js')}'`;
    const list = exported[at].map((name) => `${name} as entry${at}_${name}`);
    return `import ${specifier};\n${list.length ? `export { ${list} } from ${specifier};\n` : ''}`;
  });
  writeFiles(cwd, { 'all.ts': lists.join('') });
  await compileAnnotated({ ...options, cwd, entries: ['all.ts'], format });

  const output = outputOf({ format });
  if (finishes) await finish({ cwd, input: output, outFile: output });
  const values = new Set(fs.readFileSync(path.join(cwd, output), 'utf8').match(/entry\d+_[\w$]+/g));
  entries.forEach((entry, at) => {
    const [folder, way] = entries.length > 1 ? [path.dirname(entry), '../..'] : ['', '..'];
    const list = exported[at]
      .filter((name) => values.has(`entry${at}_${name}`))
      .map((name) => `entry${at}_${name} as ${name}`);
    writeFiles(cwd, { [path.join('dist', folder, 'index.js')]: `export { ${list} } from '${way}/${output}';\n` });
  });
}
