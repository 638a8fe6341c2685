// The other tools' sizes. They are measured again only when the subject, its checks or a pinned version changes.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { judge } from './judge.js';
import { BUNDLE_OPTIONS } from './stage.js';
import { withStockCompiler } from './stock-compiler.js';
import { cachedPeers, HERE } from './store.js';
import { withTerser } from './terser.js';

/** TypeScript emits each file through the transformer, and terser mangles what that marked. */
async function withTransformer({ cwd, entry, define }) {
  const { default: ts } = await import('typescript');
  const transformer = createRequire(import.meta.url)('ts-transformer-properties-rename').default;
  const { build } = await import('esbuild');
  const { config } = ts.readConfigFile(path.join(cwd, 'tsconfig.json'), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(
    config,
    ts.sys,
    cwd,
    { outDir: path.join(cwd, 'renamed') },
    path.join(cwd, 'tsconfig.json'),
  );
  const program = ts.createProgram(fileNames, options);
  const before = [transformer(program, { entrySourceFiles: [path.join(cwd, entry)] })];
  const emitted = new Map();
  const keep = (_name, text, _mark, _onError, [source]) => emitted.set(path.resolve(source.fileName), text);
  program.emit(undefined, keep, undefined, false, { before });
  const setup = ({ onLoad }) =>
    onLoad({ filter: /\.ts$/ }, (file) => ({ contents: emitted.get(file.path), loader: 'js' }));
  const plugins = [{ name: 'emitted', setup }];
  const { outputFiles } = await build({ ...BUNDLE_OPTIONS, absWorkingDir: cwd, entryPoints: [entry], define, plugins });
  return withTerser(outputFiles[0].text, { properties: { regex: /^_(private|internal)_/ } });
}

const MINIFIERS = {
  esbuild: async (code) =>
    (await import('esbuild')).transformSync(code, { minify: true, format: 'esm', target: 'es2022', charset: 'utf8' })
      .code,
  terser: (code) => withTerser(code),
  swc: async (code) =>
    (
      await (
        await import('@swc/core')
      ).minify(code, { module: true, ecma: 2022, compress: { passes: 2 }, mangle: true })
    ).code,
  oxc: async (code) =>
    (await import('oxc-minify')).minifySync('plain.mjs', code, {
      module: true,
      compress: { target: 'es2022' },
      mangle: { toplevel: true },
    }).code,
};

async function bundleWithRolldown({ cwd, entry, define, platform = 'browser', format }) {
  const { build } = await import('rolldown');
  const options = { cwd, input: entry, write: false, platform, transform: { define } };
  return (await build({ ...options, output: { format, comments: false } })).output[0].code;
}

/** Where dependencies are bundled, each minifier also gets Rolldown's bundle, so that tree shaking is not our gain. */
function peersFor({ bundle }) {
  if (!bundle) return { ...MINIFIERS, 'properties-rename': (_code, project) => withTransformer(project) };
  const afterRolldown = Object.entries(MINIFIERS).map(([tool, minify]) => [
    `rolldown ${tool}`,
    async (_code, project) => minify(await bundleWithRolldown(project)),
  ]);
  return { ...MINIFIERS, ...Object.fromEntries(afterRolldown), ADVANCED: withStockCompiler };
}

async function runPeers(project) {
  const tools = {};
  for (const [tool, minify] of Object.entries(peersFor(project))) {
    const file = path.join(project.cwd, `${tool}.js`);
    try {
      fs.writeFileSync(file, await minify(fs.readFileSync(project.plain, 'utf8'), project));
    } catch (error) {
      tools[tool] = { failed: error.message };
    }
    tools[tool] ??= await judge(project, file);
    // A message can hold this machine's paths, which do not belong in the repository.
    if (tools[tool].failed) tools[tool].failed = tools[tool].failed.replaceAll(project.cwd, '.').slice(0, 120);
  }
  return tools;
}

export function measurePeers(kind, name, project) {
  const scripts = ['peers.js', 'terser.js', 'stock-compiler.js'].map((file) => path.join(HERE, file));
  const inputs = [project.plain, ...scripts, project.consumer ?? []].flat().map((file) =>
    // The plain bundle's comments say where this clone's packages are.
    fs.readFileSync(file, 'utf8').replace(/\.\.\/[^\s"]*node_modules\//g, ''),
  );
  return cachedPeers(kind, name, inputs, () => runPeers(project));
}
