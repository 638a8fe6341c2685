import path from 'node:path';
import type { UnpluginOptions } from 'unplugin';
import { isSourcePath } from '../project/paths.js';
import type { Session } from './session.js';

// webpack is no dependency of ours, so the little that is used of it is described here.
interface Hook<Value> {
  tap(name: string, listener: (value: Value) => void): void;
}

interface Module {
  resource?: string;
}

interface Compilation {
  errors: unknown[];
  warnings: unknown[];
  fileDependencies: { addAll(files: string[]): void };
  moduleGraph: { getIncomingConnections(module: Module): Iterable<{ originModule?: Module | null }> };
  hooks: { finishModules: Hook<Iterable<Module>> };
}

interface Compiler {
  context: string;
  options: { entry: Record<string, { import?: string[] }> };
  webpack: { WebpackError: new (message: string) => Error };
  hooks: { thisCompilation: Hook<Compilation> };
}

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
          if (originModule?.resource && module.resource) session.checkImport(originModule.resource, module.resource);
        }
      }
    } catch (error) {
      compilation.errors.push(new WebpackError((error as Error).message));
    }
  });
}

export function webpackHooks(session: Session): Partial<UnpluginOptions> {
  return {
    webpack(compiler: Compiler) {
      compiler.hooks.thisCompilation.tap('closurize', (compilation) => compile(session, compiler, compilation));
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
