// To emit a file, TypeScript works out the type of every `a` in `a.b`, in case it is an enum whose value it should
// write in place. That takes half of the time of emitting. Under `isolatedModules` it does not ask, and where no enum
// is inlined the JavaScript is the same.
import ts from '#typescript';

function hasAccess(node: ts.Node): boolean {
  return (
    ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node) || !!ts.forEachChild(node, hasAccess)
  );
}

/** An import that only an enum's initialiser uses is dropped, as is one that only leads to const enums. */
function inlinesEnums(file: ts.SourceFile): boolean {
  const find = (node: ts.Node): boolean => {
    if (!ts.isEnumDeclaration(node)) return !!ts.forEachChild(node, find);
    const isConst = node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ConstKeyword);
    return isConst || (!file.isDeclarationFile && node.members.some(hasAccess));
  };
  return (file.isDeclarationFile ? /\bconst\s+(enum\b|\/)/ : /\benum\b/).test(file.text) && find(file);
}

/** Lets a program emit without asking for types, if that changes nothing. A type check must undo this while it runs. */
export function isolateModules(program: ts.Program): void {
  const files = program.getSourceFiles().filter((file) => !program.isSourceFileDefaultLibrary(file));
  program.getCompilerOptions().isolatedModules = !files.some(inlinesEnums);
}
