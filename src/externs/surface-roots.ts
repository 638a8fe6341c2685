import ts from '#typescript';
import { toVariableName, unusedName } from '../jsdoc/identifiers.js';

/** One entry to write externs for. Those that are written together share their program. */
export interface Subject {
  program: ts.Program;
  /** If it is a module, its exports are declared under `globalName`. */
  entry: ts.SourceFile;
  /** The files whose global declarations and `declare module` blocks count. Types from others are declared on demand. */
  ownFiles: ReadonlySet<ts.SourceFile>;
  globalName: string;
  /** Tells it from other entries under the same global: `index`, or `format`. */
  label: string;
  /** The specifier by which the subject is imported, if it is a package. */
  moduleName?: string;
}

export interface Roots {
  globals: ts.Symbol[];
  /** Module symbols, by the qualified name that their exports go under. */
  modules: Map<string, ts.Symbol>;
  /** What `declare module` adds to other packages' modules. */
  augmentations: ts.Symbol[];
}

export function boundNames(name: ts.BindingName): ts.Identifier[] {
  if (ts.isIdentifier(name)) return [name];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}

function declaredSymbols(checker: ts.TypeChecker, statements: readonly ts.Statement[]): ts.Symbol[] {
  const names = statements.flatMap((statement): ts.Identifier[] => {
    if (ts.isVariableStatement(statement)) {
      return statement.declarationList.declarations.flatMap((declaration) => boundNames(declaration.name));
    }
    const name = ts.isNamespaceExportDeclaration(statement) ? undefined : (statement as ts.DeclarationStatement).name;
    return name && ts.isIdentifier(name) && !isGlobalBlock(statement) ? [name] : [];
  });
  return names.flatMap((name) => checker.getSymbolAtLocation(name) ?? []);
}

function isGlobalBlock(node: ts.Node): boolean {
  return ts.isModuleDeclaration(node) && (node.flags & ts.NodeFlags.GlobalAugmentation) !== 0;
}

export function findRoots({ program, entry, ownFiles, globalName, moduleName }: Subject): Roots {
  const checker = program.getTypeChecker();
  const globals: ts.Symbol[] = [];
  const augmentations: ts.Symbol[] = [];
  const ambient = new Map<string, ts.Symbol>();

  const visitBlocks = (statements: readonly ts.Statement[], inModule: boolean): void => {
    for (const block of statements.filter(ts.isModuleDeclaration)) {
      const body = block.body && ts.isModuleBlock(block.body) ? block.body.statements : [];
      if (isGlobalBlock(block)) globals.push(...declaredSymbols(checker, body));
      if (!ts.isStringLiteral(block.name)) continue;
      const symbol = checker.getSymbolAtLocation(block.name);
      if (inModule) augmentations.push(...declaredSymbols(checker, body));
      else if (symbol && block.body) ambient.set(block.name.text, symbol);
      visitBlocks(body, true);
    }
  };
  for (const file of ownFiles) {
    const isModule = ts.isExternalModule(file);
    if (!isModule && file.isDeclarationFile) globals.push(...declaredSymbols(checker, file.statements));
    visitBlocks(file.statements, isModule);
  }

  const modules = new Map<string, ts.Symbol>();
  const only = ambient.size === 1 ? [...ambient.values()][0] : undefined;
  const main = checker.getSymbolAtLocation(entry) ?? ambient.get(moduleName ?? globalName) ?? only;
  if (main) modules.set(globalName, main);
  const separator = main ? '$' : '.';
  for (const [specifier, symbol] of ambient) {
    if (symbol === main) continue;
    modules.set(
      unusedName(globalName + separator + toVariableName(specifier), (name) => modules.has(name)),
      symbol,
    );
  }
  return { globals: [...new Set(globals)], modules, augmentations };
}
