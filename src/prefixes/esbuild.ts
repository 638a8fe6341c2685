import path from 'node:path';
import type { BuildOptions, PluginBuild } from 'esbuild';
import { isSourcePath } from '../project/paths.js';
import { ASKING, findReplacements } from './esbuild-replacements.js';
import type { Session } from './session.js';

function inputsOf({ entryPoints = [] }: BuildOptions): string[] {
  return Object.values(entryPoints).map((entry: string | { in: string }) =>
    typeof entry === 'string' ? entry : entry.in,
  );
}

export function setUpEsbuild(session: Session, build: PluginBuild): void {
  const options = build.initialOptions;
  const root = options.absWorkingDir ?? process.cwd();
  // Only the metafile tells who imported what.
  options.metafile = true;

  build.onStart(async () => {
    const host = { root, inputs: inputsOf(options), external: options.external };
    await session.startWithReplacements(host, (imports) => findReplacements(build, imports));
    const errors = session.failure ? [{ text: session.failure.message, detail: session.failure }] : [];
    return { errors, warnings: session.warnings.map((text) => ({ text })) };
  });
  build.onResolve({ filter: /./, namespace: 'file' }, ({ path: specifier, importer, pluginData }) => {
    const file = pluginData !== ASKING && session.resolve(specifier, importer);
    return file ? { path: path.resolve(file), sideEffects: session.hasSideEffects(file) } : undefined;
  });
  build.onLoad({ filter: /./, namespace: 'file' }, ({ path: file, suffix }) => {
    // esbuild watches only what its loaders name, so a failed build still has to name the inputs.
    if (session.failure && isSourcePath(file)) return { contents: '', watchFiles: session.inputFiles };
    const module = session.load(file + suffix);
    if (!module) return undefined;
    const map = JSON.stringify({ ...JSON.parse(module.map), sources: [path.basename(file)] });
    return {
      contents: `${module.code}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString('base64')}`,
      loader: 'js',
      watchFiles: session.isEntry(file) ? session.inputFiles : [],
    };
  });
  build.onEnd(({ metafile }) => {
    try {
      for (const [importer, { imports }] of Object.entries(metafile?.inputs ?? {})) {
        for (const each of imports) session.checkImport(path.resolve(root, importer), path.resolve(root, each.path));
      }
      return undefined;
    } catch (error) {
      return { errors: [{ text: (error as Error).message, detail: error }] };
    }
  });
}
