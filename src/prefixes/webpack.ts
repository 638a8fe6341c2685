import path from 'node:path';
import type { UnpluginOptions } from 'unplugin';
import type { Chunk, Compilation, Compiler, Module, NormalModule } from 'webpack';
import { isSourcePath } from '../project/paths.js';
import { findProbe, probeFor } from './name-probe.js';
import type { Session } from './session.js';

/** Some minimizers run a little after their stage, and the next stage, which writes source maps, is 100 later. */
const STAGES_OF_MINIMIZERS = 50;

const fileOf = (module?: Module | null): string | undefined => (module as NormalModule | undefined)?.resource;

function compile(session: Session, compiler: Compiler, compilation: Compilation): void {
  const { WebpackError } = compiler.webpack;
  const inputs = Object.values(compiler.options.entry).flatMap((entry) => entry.import ?? []);
  session.start({ root: compiler.context, inputs });
  compilation.fileDependencies.addAll(session.inputFiles);
  if (session.failure) compilation.errors.push(new WebpackError(session.failure.message));
  compilation.warnings.push(...session.warnings.map((text) => new WebpackError(text)));

  compilation.hooks.finishModules.tap('closurize', (modules) => {
    try {
      for (const module of modules) {
        for (const { originModule } of compilation.moduleGraph.getIncomingConnections(module)) {
          const [importer, file] = [fileOf(originModule), fileOf(module)];
          if (importer && file) session.checkImport(importer, file);
        }
      }
    } catch (error) {
      compilation.errors.push(new WebpackError((error as Error).message));
    }
  });
}

/** Puts a probe in each script before the minimizers run, and reads it after them. */
function probeMinimizers(session: Session, { webpack }: Compiler, compilation: Compilation): void {
  const { ConcatSource, ReplaceSource } = webpack.sources;
  const scriptsOf = (chunks: Iterable<Chunk>): string[] =>
    [...chunks].flatMap(({ files }) => [...files]).filter((file) => /\.[cm]?js(\?|$)/.test(file));
  const codeOf = (file: string): string => String(compilation.getAsset(file)?.source.source() ?? '');
  const stage = webpack.Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE;

  compilation.hooks.processAssets.tap({ name: 'closurize', stage: stage - 1 }, () => {
    const scripts = scriptsOf(compilation.chunks);
    for (const file of scripts.length > 1 ? scripts : []) {
      const probe = probeFor(codeOf(file), session.spellings);
      if (probe) compilation.updateAsset(file, (source) => new ConcatSource(source, probe));
    }
  });
  compilation.hooks.processAssets.tap({ name: 'closurize', stage: stage + STAGES_OF_MINIMIZERS }, () => {
    const entrypoints = [...compilation.entrypoints.values()];
    const loaded = entrypoints.map((entry) => scriptsOf(entry.getEntrypointChunk().getAllReferencedChunks()));
    const probed = scriptsOf(compilation.chunks).map((fileName) => ({
      fileName,
      imports: loaded.filter((files) => files[0] === fileName).flat(),
      probe: findProbe(codeOf(fileName)),
    }));
    for (const { fileName, probe } of probed) {
      if (!probe) continue;
      const source = new ReplaceSource(compilation.getAsset(fileName)!.source);
      source.replace(probe.start, probe.end - 1, '');
      compilation.updateAsset(fileName, source);
    }
    try {
      session.checkProbes(probed);
    } catch (error) {
      compilation.errors.push(new webpack.WebpackError((error as Error).message));
    }
  });
}

export function webpackHooks(session: Session): Partial<UnpluginOptions> {
  return {
    webpack(compiler: Compiler) {
      compiler.hooks.thisCompilation.tap('closurize', (compilation) => {
        compile(session, compiler, compilation);
        probeMinimizers(session, compiler, compilation);
      });
    },
    resolveId(specifier, importer) {
      // The path that is returned here comes back as a request of its own.
      const file = importer && !path.isAbsolute(specifier) && session.resolve(specifier, importer);
      return file ? path.resolve(file) : undefined;
    },
    loadInclude: isSourcePath,
    load(id) {
      const module = session.failure ? { code: '' } : session.load(id);
      // webpack reuses a module until one of its own dependencies changes.
      if (module) for (const file of session.inputFiles) this.addWatchFile(file);
      return module && 'map' in module ? { code: module.code, map: JSON.parse(module.map) } : module;
    },
  };
}
