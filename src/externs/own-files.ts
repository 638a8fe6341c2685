import ts from 'typescript';

function importedFiles(program: ts.Program, file: ts.SourceFile): (ts.SourceFile | undefined)[] {
  const relative = ts.preProcessFile(file.text).importedFiles.filter(({ fileName }) => /^[.#]/.test(fileName));
  const imported = relative.map(
    ({ fileName }) =>
      ts.resolveModuleName(fileName, file.fileName, program.getCompilerOptions(), ts.sys).resolvedModule
        ?.resolvedFileName,
  );
  const referenced = file.referencedFiles.map(({ fileName }) =>
    ts.resolveTripleslashReference(fileName, file.fileName),
  );
  return [...referenced, ...imported].map((name) => (name ? program.getSourceFile(name) : undefined));
}

/** A declaration file and all that it reaches without leaving its package. */
export function ownDeclarationFiles(program: ts.Program, entry: ts.SourceFile): Set<ts.SourceFile> {
  const files = new Set([entry]);
  for (const file of files) for (const found of importedFiles(program, file)) if (found) files.add(found);
  return files;
}
