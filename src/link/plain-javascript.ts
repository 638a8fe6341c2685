import type { Plugin } from 'rollup';
import ts from '#typescript';
import type { Project } from '../project/project.js';
import { decodingPlugin } from './decoding.js';

/** The plugins' types describe their CommonJS builds, whose default export sits one level deeper. */
function pluginFrom<Factory>(module: { default: { default: Factory } }): Factory {
  return module.default as unknown as Factory;
}

function isTypeOnly({ parent }: ts.Node): boolean {
  if (parent && ts.isImportDeclaration(parent)) return parent.importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
  return parent && (ts.isExportDeclaration(parent) ? parent.isTypeOnly : ts.isLiteralTypeNode(parent));
}

function bundlesMoreThanSources(project: Project): boolean {
  return [...project.sources].some((file) => {
    const written = project.importsOf(file).flatMap(({ specifier }) => (isTypeOnly(specifier) ? [] : specifier.text));
    const isOther = (specifier: string): boolean =>
      !project.isExternal(specifier, file.fileName) && !project.resolveSource(specifier, file.fileName);
    return (
      file.fileName.endsWith('.json') || [...written, ...(project.hiddenImports.get(file.fileName) ?? [])].some(isOther)
    );
  });
}

/** Plugins that find and convert bundled JavaScript and JSON. They are slow to load, and most libraries need none. */
export async function plainJavaScriptPlugins(project: Project): Promise<Plugin[]> {
  if (!bundlesMoreThanSources(project)) return [];
  const [{ nodeResolve }, commonjs, json] = await Promise.all([
    import('@rollup/plugin-node-resolve'),
    import('@rollup/plugin-commonjs'),
    import('@rollup/plugin-json'),
  ]);
  return [
    decodingPlugin,
    nodeResolve({
      rootDir: project.manifest.root,
      browser: project.platform === 'browser',
      preferBuiltins: true,
      exportConditions: [...project.conditions, 'production'],
      extensions: ['.mjs', '.js', '.cjs', '.json'],
    }),
    pluginFrom(json)({ preferConst: true, compact: true }),
    pluginFrom(commonjs)({ extensions: ['.js', '.cjs'], transformMixedEsModules: true }),
  ];
}
