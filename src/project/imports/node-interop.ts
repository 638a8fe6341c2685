// Where an ES module imports CommonJS, Node makes all of `module.exports` the default export. A bundler, and TypeScript
// outside `node16` and `nodenext`, take `exports.default` if the module says `__esModule`.
import ts from '#typescript';
import { usesNodeModules } from '../typescript/compiler-options.js';
import type { LoadedProgram } from '../typescript/program.js';
import { FILE_SYSTEM } from './resolver.js';

const NODE = { module: ts.ModuleKind.NodeNext, moduleResolution: ts.ModuleResolutionKind.NodeNext };

/** Tells by a file's extension and its package.json whether Node takes it for an ES module. */
export function esModuleTest(): (file: string) => boolean {
  const cache = ts.createModuleResolutionCache('/', String, NODE).getPackageJsonInfoCache();
  return (file) => ts.getImpliedNodeFormatForFile(file, cache, FILE_SYSTEM, NODE) === ts.ModuleKind.ESNext;
}

/** The imports of CommonJS into the sources that are ES modules, if tsconfig asks for Node's rules. */
export function importsOfCommonJs(
  { sources, importsOf }: Pick<LoadedProgram, 'importsOf'> & { sources: ReadonlySet<ts.SourceFile> },
  module: ts.ModuleKind | undefined,
): ts.StringLiteralLike[] {
  if (!usesNodeModules({ module })) return [];
  const isEsModule = esModuleTest();
  const imports = [...sources].filter(({ fileName }) => isEsModule(fileName)).flatMap(importsOf);
  return imports.flatMap(({ specifier, resolvedFile }) =>
    resolvedFile && !resolvedFile.endsWith('.json') && !isEsModule(resolvedFile) ? specifier : [],
  );
}

/** Whether a bundler's rules would give the default export of an import another type than Node's do. */
export function differsFromBundler(program: ts.Program, specifier: ts.StringLiteralLike): boolean {
  const clause = ts.isImportDeclaration(specifier.parent) ? specifier.parent.importClause : undefined;
  if (!clause?.name && !/(?<!export\s+)\bdefault\b(?!:)/.test(specifier.getSourceFile()?.text ?? '')) return false;
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(specifier);
  const file = module?.declarations?.find(ts.isSourceFile);
  if (!module || !file) return false;
  const isDeclared = (name: string): boolean => !!checker.tryGetMemberInModuleExports(name, module);
  const whole = module.exports?.get(ts.InternalSymbolName.ExportEquals);
  if (whole) return !!checker.getTypeOfSymbol(whole).getProperty('default');
  return !file.isDeclarationFile || isDeclared('default') || isDeclared('__esModule');
}

/** Options under which the checker follows Node. */
export function withNodeModules(options: ts.CompilerOptions): ts.CompilerOptions {
  return { ...options, ...NODE };
}

/** Options under which TypeScript leaves imports and exports as they are written, as the linker needs them. */
export const PRESERVING = { module: ts.ModuleKind.Preserve, moduleResolution: ts.ModuleResolutionKind.Bundler };

export function preservingModules(program: ts.Program, emit: () => void): void {
  const options = program.getCompilerOptions();
  const { module, moduleResolution } = options;
  Object.assign(options, PRESERVING);
  try {
    emit();
  } finally {
    Object.assign(options, { module, moduleResolution });
  }
}
