// tsickle's externs for a declaration file and all that it imports.
import path from 'node:path';
import tsickle from 'tsickle';
import ts from 'typescript';

export function tsickleExterns(entry, root) {
  const options = {
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.CommonJS,
    moduleResolution: ts.ModuleResolutionKind.NodeJs,
    strict: true,
    esModuleInterop: true,
    types: [],
    rootDir: root,
  };
  const compilerHost = ts.createCompilerHost(options);
  const program = ts.createProgram([entry], options, compilerHost);
  const host = {
    options,
    moduleResolutionHost: compilerHost,
    googmodule: true,
    transformTypesToClosure: true,
    generateExtraSuppressions: true,
    shouldSkipTsickleProcessing: (file) => program.isSourceFileDefaultLibrary(program.getSourceFile(file)),
    shouldIgnoreWarningsForPath: () => true,
    pathToModuleName: (context, file) => tsickle.pathToModuleName(root, context, file),
    fileNameToModuleId: (file) => path.relative(root, file),
    rootDirsRelative: (file) => path.relative(root, file),
  };
  const { externs } = tsickle.emit(program, host, () => {});
  return tsickle.getGeneratedExterns(externs, root);
}
