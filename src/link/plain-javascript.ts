import type { Plugin } from 'rollup';
import type { Project } from '../project/project.js';
import { decodingPlugin } from './decoding.js';

/** The plugins' types describe their CommonJS builds, whose default export sits one level deeper. */
function pluginFrom<Factory>(module: { default: { default: Factory } }): Factory {
  return module.default as unknown as Factory;
}

/** Plugins that find and convert bundled JavaScript and JSON. They are slow to load, and most libraries need none. */
export async function plainJavaScriptPlugins(project: Project): Promise<Plugin[]> {
  const [{ nodeResolve }, commonjs, json] = await Promise.all([
    import('@rollup/plugin-node-resolve'),
    import('@rollup/plugin-commonjs'),
    import('@rollup/plugin-json'),
  ]);
  const isForPages = project.options.formats.includes('iife');
  const conditions = project.program.getCompilerOptions().customConditions ?? [];
  return [
    decodingPlugin,
    nodeResolve({
      rootDir: project.manifest.root,
      browser: isForPages,
      preferBuiltins: true,
      exportConditions: [...conditions, 'production', ...(isForPages ? ['browser'] : [])],
      extensions: ['.mjs', '.js', '.cjs', '.json'],
    }),
    pluginFrom(json)({ preferConst: true, compact: true }),
    pluginFrom(commonjs)({ extensions: ['.js', '.cjs'], transformMixedEsModules: true }),
  ];
}
