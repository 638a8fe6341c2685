// The stock compiler drops a module's exports. One more module hands them to the outside, under quoted names.
import ts from '#typescript';
import { inputError } from '../diagnostics/diagnostic.js';
import { spanOf } from '../diagnostics/span.js';
import { boundNames } from '../externs/surface-roots.js';
import { printComment } from '../jsdoc/comment.js';
import type { Format } from '../project/options.js';
import type { Project } from '../project/project.js';
import { unaliased } from '../surface/exports.js';
import { PATHS, specifierBetween, type AnnotatedFile } from './layout.js';
import { isAssignedTo } from './lower-types.js';
import { staticImportsOf, type Module, type ModuleGraph } from './module-graph.js';
import { WRAPPER } from './outside-world.js';
import type { ModuleEdit } from './rewrite-imports.js';

export interface EntryExport {
  name: string;
  entry: Module;
  symbol?: ts.Symbol;
}

function ownExportNames(statement: ts.Statement): string[] {
  if (ts.isExportAssignment(statement)) return ['default'];
  if (ts.isExportDeclaration(statement)) {
    const clause = statement.exportClause;
    return !clause ? [] : ts.isNamedExports(clause) ? clause.elements.map(({ name }) => name.text) : [clause.name.text];
  }
  const modifiers = (ts.canHaveModifiers(statement) && ts.getModifiers(statement)?.map(({ kind }) => kind)) || [];
  if (modifiers.includes(ts.SyntaxKind.DefaultKeyword)) return ['default'];
  if (!modifiers.includes(ts.SyntaxKind.ExportKeyword)) return [];
  if (!ts.isVariableStatement(statement)) return [(statement as ts.FunctionDeclaration).name!.text];
  return statement.declarationList.declarations.flatMap(({ name }) => boundNames(name).map(({ text }) => text));
}

/** What a module exports at run time. */
function exportNamesOf(graph: ModuleGraph, module: Module | undefined, seen = new Set<Module>()): string[] {
  if (!module || seen.has(module)) return [];
  seen.add(module);
  const starred = staticImportsOf(module)
    .filter((node) => ts.isExportDeclaration(node) && !node.exportClause)
    .flatMap((node) => exportNamesOf(graph, graph.resolve(module, node.moduleSpecifier), seen));
  return [...module.output.statements.flatMap(ownExportNames), ...starred.filter((name) => name !== 'default')];
}

export function entryExports({ checker, entries }: Project, graph: ModuleGraph): EntryExport[] {
  const exports = new Map<string, EntryExport>();
  for (const { file } of entries) {
    const entry = graph.bySource.get(file)!;
    const owner = checker.getSymbolAtLocation(file);
    for (const name of exportNamesOf(graph, entry)) {
      const exported = owner && checker.tryGetMemberInModuleExports(name, owner);
      const symbol = exported && unaliased(checker, exported);
      if (exports.has(name) && exports.get(name)!.symbol !== symbol) {
        throw inputError('export-clash', `two entries export "${name}", and the stock compiler writes one file`, {
          span: exported?.declarations?.[0] && spanOf(exported.declarations[0]),
          remedy: 'annotate each entry into an output folder of its own',
        });
      }
      exports.set(name, { name, entry, symbol });
    }
  }
  return [...exports.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

export function exportsModule(project: Project, exports: readonly EntryExport[], format: Format): AnnotatedFile {
  const entries = [...new Set(exports.map(({ entry }) => entry))];
  const getters = exports.map(
    ({ name, entry }) => `  get '${name}'() { return entry${entries.indexOf(entry)}.${name}; },`,
  );
  const lines = [
    printComment([
      { name: 'fileoverview', text: "Hands out the entries' exports." },
      { name: 'suppress', text: '{deprecated}' },
    ]),
    ...entries.map((entry, at) => `import * as entry${at} from ${specifierBetween(PATHS.exports, entry.path)};`),
    '',
    format === 'iife' ? `goog.exportSymbol('${project.globalName}', {` : `${WRAPPER.publish}({`,
    ...getters,
    '});',
  ];
  return { path: PATHS.exports, text: `${lines.join('\n')}\n` };
}

/** What the wrapper needs before and after the compiler's output, to export the object that it is handed. */
export function exportStatements(
  exports: readonly EntryExport[],
  format: Format,
): { before: string[]; after: string[] } {
  if (!exports.length || format === 'iife') return { before: [], after: [] };
  if (format === 'cjs') {
    const copy = 'Object.defineProperties(exports, Object.getOwnPropertyDescriptors(values))';
    const marker = `Object.defineProperty(exports, '__esModule', { value: true });`;
    return { before: [marker, `const ${WRAPPER.publish} = (values) => ${copy};`], after: [] };
  }
  const locals = exports.map((_, at) => `closurize$${at}`);
  const pattern = exports.map(({ name }, at) => `${name}: ${locals[at]}`).join(', ');
  return {
    before: [
      `let closurize$values, ${locals.join(', ')};`,
      `const ${WRAPPER.refresh} = (result) => (closurize$values && ({ ${pattern} } = closurize$values), result);`,
      `const ${WRAPPER.publish} = (values) => ${WRAPPER.refresh}((closurize$values = values));`,
    ],
    after: [`export { ${exports.map(({ name }, at) => `${locals[at]} as ${name}`).join(', ')} };`],
  };
}

/** An ES module exports only variables of its own, so the wrapper's copies are refreshed after each assignment. */
export function keepExportsLive({ module, text }: ModuleEdit, exports: readonly EntryExport[]): void {
  const mutable = exports.flatMap(({ symbol }) => {
    const node = symbol?.valueDeclaration;
    const isConstant = !node || ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const;
    const name = isConstant || node.getSourceFile() !== module.source ? undefined : ts.getNameOfDeclaration(node);
    return name && symbol!.flags & ts.SymbolFlags.Variable ? name.getText() : [];
  });
  const isUpdate = (node: ts.Node): boolean =>
    ts.isBinaryExpression(node) || ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node);
  const updates = new Set<ts.Node | undefined>();
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node) && mutable.includes(node.text) && isAssignedTo(node)) {
      updates.add(
        ts.findAncestor(node, (each) => (ts.isStatement(each) ? 'quit' : isUpdate(each) && !isAssignedTo(each))),
      );
    }
    ts.forEachChild(node, visit);
  };
  if (mutable.length) visit(module.output);
  for (const node of updates)
    if (node) text.appendLeft(node.getStart(), `${WRAPPER.refresh}(`).prependRight(node.end, ')');
}
