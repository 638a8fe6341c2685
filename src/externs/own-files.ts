import ts from '#typescript';

/** The specifier of each import, re-export and `import()` type. */
export function moduleSpecifiersOf(file: ts.SourceFile): ts.StringLiteral[] {
  const specifiers: ts.StringLiteral[] = [];
  const visit = (node: ts.Node): void => {
    let specifier: ts.Node | undefined;
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) specifier = node.moduleSpecifier;
    else if (ts.isExternalModuleReference(node)) specifier = node.expression;
    else if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) specifier = node.argument.literal;
    if (specifier && ts.isStringLiteral(specifier)) specifiers.push(specifier);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return specifiers;
}

function reachedFiles(program: ts.Program, file: ts.SourceFile, cache: ts.ModuleResolutionCache): ts.SourceFile[] {
  const referenced = file.referencedFiles.map(({ fileName }) =>
    ts.resolveTripleslashReference(fileName, file.fileName),
  );
  const imported = moduleSpecifiersOf(file)
    .filter(({ text }) => /^[.#]/.test(text))
    .flatMap(({ text }) => {
      const { resolvedModule } = ts.resolveModuleName(text, file.fileName, program.getCompilerOptions(), ts.sys, cache);
      return resolvedModule?.resolvedFileName ?? [];
    });
  return [...referenced, ...imported].flatMap((name) => program.getSourceFile(name) ?? []);
}

/** A declaration file and all that it reaches without leaving its package. */
export function ownDeclarationFiles(program: ts.Program, entry: ts.SourceFile): Set<ts.SourceFile> {
  const files = new Set([entry]);
  const cache = ts.createModuleResolutionCache(program.getCurrentDirectory(), (name) => name);
  for (const file of files) for (const found of reachedFiles(program, file, cache)) files.add(found);
  return files;
}
