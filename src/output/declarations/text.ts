import ts from '#typescript';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { isSourcePath } from '../../project/paths.js';
import type { Project } from '../../project/project.js';
import { fromTypeScript } from '../../project/typescript/typescript-diagnostic.js';
import { isIdentifier } from '../../project/options/validate-options.js';

interface DeclarationText {
  text: string;
  errors?: Diagnostic[];
}

/** Emits with the program's own checker, which already knows most types. A second program would start again. */
function emitDeclarationOf(program: ts.Program, file: ts.SourceFile): DeclarationText {
  const options = program.getCompilerOptions();
  const { declaration } = options;
  let text: string | undefined;
  let tree: ts.SourceFile | undefined;
  const remember: ts.TransformerFactory<ts.SourceFile | ts.Bundle> = () => (node) => {
    if (ts.isSourceFile(node)) tree = node;
    return node;
  };
  let reported: readonly ts.Diagnostic[];
  options.declaration = true;
  try {
    const write = (_name: string, written: string): string => (text = written);
    reported = program.emit(file, write, undefined, true, { afterDeclarations: [remember] }).diagnostics;
  } finally {
    Object.assign(options, { declaration });
  }
  // TypeScript writes nothing if one type cannot be named, though the rest is of use.
  const printer = ts.createPrinter({ newLine: ts.NewLineKind.LineFeed, removeComments: true });
  const remedy = 'its declaration cannot be written: give it a type annotation';
  return {
    text: text ?? (tree ? printer.printFile(tree) : 'export {};\n'),
    errors: reported.filter((error) => error.file).map((error) => fromTypeScript('declaration-error', error, remedy)),
  };
}

function describeJson({ checker }: Project, file: ts.SourceFile): string {
  const [statement] = file.statements;
  if (!statement || !ts.isExpressionStatement(statement)) return 'export {};\n';
  const type = checker.getWidenedType(checker.getTypeAtLocation(statement.expression));
  const keys = ts.isObjectLiteralExpression(statement.expression) ? type.getProperties().map(({ name }) => name) : [];
  const printed = checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
  return [
    `declare const $json: ${printed};\nexport default $json;\n`,
    ...keys.filter(isIdentifier).map((key) => `export declare const ${key}: (typeof $json)["${key}"];\n`),
  ].join('');
}

/** Plain JavaScript is outside the program unless `allowJs` is on. */
function describeScript({ program }: Project, file: string): string {
  const options = { ...program.getCompilerOptions(), allowJs: true, types: [] };
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getSourceFile = (name, ...rest) => program.getSourceFile(name) ?? getSourceFile(name, ...rest);
  const own = ts.createProgram([file], options, host);
  return emitDeclarationOf(own, own.getSourceFile(file)!).text;
}

/** The declarations of a source, a JSON file, a script or a hand-written declaration file. */
export function declarationText(project: Project, fileName: string): DeclarationText {
  const file = project.program.getSourceFile(fileName);
  if (file?.isDeclarationFile) return { text: file.text };
  if (file && fileName.endsWith('.json')) return { text: describeJson(project, file) };
  const { text, errors } = file
    ? emitDeclarationOf(project.program, file)
    : { text: describeScript(project, fileName) };
  return { text: text.replace(/^#!.*\n/, ''), errors: isSourcePath(fileName) ? errors : [] };
}
