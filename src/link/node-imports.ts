// An ES module that Node would run gets all of `module.exports` as the default export of CommonJS. Rollup's plugin decides
// that once for all importers, so such an import leads to a module that stands between the two.
import type { Plugin, ResolvedId } from 'rollup';
import { usesNodeModules } from '../project/typescript/compiler-options.js';
import { esModuleTest } from '../project/imports/node-interop.js';
import type { Project } from '../project/project.js';
import { assignsExports, type Modules } from './sources.js';

const PREFIX = '\0node-import:';

export function nodeImportsPlugin(project: Project, modules: Modules): Plugin {
  const isEsModule = esModuleTest();
  const followsNode = (id: string): boolean =>
    !id.includes('\0') && (!modules.has(id) || usesNodeModules({ module: project.moduleKind })) && isEsModule(id);
  const targets = new Map<string, ResolvedId>();
  return {
    name: 'node-imports',
    async resolveId(specifier, importer, options) {
      if (importer?.startsWith(PREFIX)) return targets.get(importer);
      if (!importer || options.custom?.['node-resolve']?.isRequire || !followsNode(importer)) return null;
      const target = await this.resolve(specifier, importer, options);
      if (!target || target.external || /\0|\.json$/.test(target.id) || isEsModule(target.id)) return target;
      const source = modules.has(target.id) && project.program.getSourceFile(target.id);
      // A package may ship ES modules for bundlers without saying so.
      const isCommonJs = source ? !assignsExports(source) : (await this.load(target)).meta.commonjs?.isCommonJS;
      if (!isCommonJs) return target;
      targets.set(PREFIX + target.id, target);
      return { id: PREFIX + target.id, moduleSideEffects: target.moduleSideEffects };
    },
    load(id) {
      if (!id.startsWith(PREFIX)) return null;
      const file = id.slice(PREFIX.length);
      const from = `from ${JSON.stringify(file)};`;
      if (modules.has(file)) return `export * ${from} export * as default ${from}`;
      return {
        code: `export { __moduleExports as default, __moduleExports } ${from}`,
        syntheticNamedExports: '__moduleExports',
      };
    },
  };
}
