// node annotated.js [library...]: gzip sizes through `annotate`, the stock compiler and `finish`, beside esbuild's.
// Each output is run, and compared with the plain bundle.
import fs from 'node:fs';
import path from 'node:path';
import { runCompiler } from '../../dist/closure/compiler.js';
import { annotate, finish } from '../../dist/index.js';
import { judge } from './judge.js';
import { bundlePlainly, stageLibrary } from './stage.js';
import { LIBRARIES } from './store.js';

/** The files to compare, by name. */
async function outputsOf(project) {
  const { cwd, entry, define, check } = project;
  fs.writeFileSync(path.join(cwd, 'esbuild.js'), bundlePlainly(project, { minify: true }).outputFiles[0].text);
  const { flagFile } = await annotate({ cwd, entries: [entry], define, check, format: 'esm', outDir: 'build' });
  const flags = ['--flagfile', flagFile, '--jscomp_off=checkTypes', '--js_output_file=compiled.js'];
  const { status, stderr } = await runCompiler(flags, cwd);
  if (status !== 0) throw new Error(stderr);
  await finish({ cwd, input: 'compiled.js', outFile: 'finished.js' });
  return ['esbuild.js', 'compiled.js', 'finished.js'];
}

const wanted = process.argv.slice(2);
console.log('| Library | esbuild | Compiled | Finished |\n| --- | --- | --- | --- |');
for (const library of LIBRARIES.filter(({ name }) => !wanted.length || wanted.includes(name))) {
  const project = stageLibrary(library, 'libraries');
  const cells = [];
  try {
    for (const file of await outputsOf(project)) {
      const { gzip, failed } = await judge(project, path.join(project.cwd, file));
      if (failed) throw new Error(`${file}: ${failed}`);
      cells.push(gzip.toLocaleString('en'));
    }
  } catch (error) {
    cells.push(error.message);
    process.exitCode = 1;
  }
  console.log(`| ${library.name} | ${cells.join(' | ')} |`);
}
