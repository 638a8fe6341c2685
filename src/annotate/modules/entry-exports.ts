// The stock compiler drops a module's exports. One more module hands them to the wrapper, which it cannot see into.
import ts from '#typescript';
import { inputError } from '../../diagnostics/diagnostic.js';
import { spanOf } from '../../diagnostics/span.js';
import { printComment } from '../../jsdoc/comment.js';
import { assignsExports } from '../../link/sources.js';
import { exportsHint } from '../../output/exports-hint.js';
import type { Format } from '../../project/options/options.js';
import type { Project } from '../../project/project.js';
import { unaliased } from '../../surface/exports.js';
import { PATHS, specifierBetween, type AnnotatedFile } from '../layout.js';
import { isAssignedTo } from '../lower/types.js';
import { exportsOfModule } from './module-exports.js';
import type { Module, ModuleGraph } from './module-graph.js';
import { RUNTIME, WRAPPER } from '../outside-world.js';
import type { ModuleEdit } from './rewrite-imports.js';

export interface EntryExport {
  name: string;
  entry: Module;
  symbol?: ts.Symbol;
  /** The variable behind it, if that can change. */
  variable?: { file: string; name: string };
}

function variableOf(symbol: ts.Symbol | undefined): EntryExport['variable'] {
  const node = symbol && symbol.flags & ts.SymbolFlags.Variable ? symbol.valueDeclaration : undefined;
  const name = node && !(ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const) && ts.getNameOfDeclaration(node);
  return name
    ? { file: node.getSourceFile().fileName.replace(/\.d\.([cm]?)ts$/, '.$1js'), name: name.getText() }
    : undefined;
}

export function entryExports({ checker, entries }: Project, graph: ModuleGraph): EntryExport[] {
  const exports = new Map<string, EntryExport>();
  for (const { file } of entries) {
    const entry = graph.bySource.get(file)!;
    const owner = checker.getSymbolAtLocation(file);
    for (const name of exportsOfModule(graph, entry).keys()) {
      const exported = owner && checker.tryGetMemberInModuleExports(name, owner);
      const symbol = exported && unaliased(checker, exported);
      if (exports.has(name) && (!symbol || exports.get(name)!.symbol !== symbol)) {
        throw inputError('export-clash', `two entries export "${name}", and the stock compiler writes one file`, {
          span: exported?.declarations?.[0] && spanOf(exported.declarations[0]),
          remedy: 'annotate each entry into an output folder of its own',
        });
      }
      exports.set(name, { name, entry, symbol, variable: variableOf(symbol) });
    }
  }
  return [...exports.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** For the `esm` format, the wrapper's variable that holds each export. */
export function exportVariables(exports: readonly EntryExport[], format: Format): string[] {
  return format === 'esm' ? exports.map((_, at) => `closurize$${at}`) : [];
}

/** `export =` makes its value the whole module. */
function isOneValue(exports: readonly EntryExport[]): boolean {
  return exports.length === 1 && assignsExports(exports[0]!.entry.source);
}

export function exportsModule(project: Project, exports: readonly EntryExport[], format: Format): AnnotatedFile {
  const entries = [...new Set(exports.map(({ entry }) => entry))];
  const values = exports.map(({ name, entry }) => `entry${entries.indexOf(entry)}.${name}`);
  const lines = [
    printComment([
      { name: 'fileoverview', text: "Hands out the entries' exports." },
      { name: 'suppress', text: '{checkTypes,deprecated,partialAlias,visibility}' },
    ]),
    ...entries.map((entry, at) => `import * as entry${at} from ${specifierBetween(PATHS.exports, entry.path)};`),
  ];
  if (format === 'esm') {
    const copies = exportVariables(exports, format).map((variable, at) => `${variable} = ${values[at]};`);
    const live = copies.filter((_, at) => exports[at]!.variable);
    if (live.length) lines.push(`import { ${RUNTIME.watch} } from ${specifierBetween(PATHS.exports, PATHS.runtime)};`);
    lines.push('', ...copies, ...(live.length ? [`${RUNTIME.watch}(() => { ${live.join(' ')} });`] : []));
  } else {
    const members = exports.map(({ name, variable }, at) => {
      const key = name === '__proto__' ? `['${name}']` : `'${name}'`;
      return variable ? `  get ${key}() { return ${values[at]}; },\n` : `  ${key}: ${values[at]},\n`;
    });
    const value = isOneValue(exports) ? values[0] : `{\n${members.join('')}}`;
    lines.push(
      '',
      format === 'iife' ? `goog.exportSymbol('${project.globalName}', ${value});` : `${WRAPPER.publish}(${value});`,
    );
  }
  return { path: PATHS.exports, text: `${lines.join('\n')}\n` };
}

/** What the wrapper needs before and after the compiler's output, to export what it is handed. */
export function exportStatements(
  exports: readonly EntryExport[],
  format: Format,
): { before: string[]; after: string[] } {
  if (!exports.length || format === 'iife') return { before: [], after: [] };
  if (format === 'esm') {
    const variables = exportVariables(exports, format);
    const list = exports.map(({ name }, at) => `${variables[at]} as ${name}`);
    return { before: [`let ${variables.join()};`], after: [`export{${list.join()}};`] };
  }
  if (isOneValue(exports))
    return { before: [`const ${WRAPPER.publish} = (value) => (module.exports = value);`], after: [] };
  const copy = 'Object.defineProperties(exports, Object.getOwnPropertyDescriptors(values))';
  const marker = `Object.defineProperty(exports, '__esModule', { value: true });`;
  const listed = exportsHint(exports.map(({ name }) => name));
  return { before: [marker, `const ${WRAPPER.publish} = (values) => ${copy};`], after: [listed] };
}

/** An ES module exports only variables of its own, so the wrapper's copies are refreshed after each assignment. */
export function keepExportsLive({ module, text }: ModuleEdit, exports: readonly EntryExport[]): void {
  const mutable = exports.flatMap(({ variable }) => (variable?.file === module.source.fileName ? variable.name : []));
  const isUpdate = (node: ts.Node): boolean =>
    ts.isBinaryExpression(node) || ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node);
  const updates = new Set<ts.Node | undefined>();
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node) && mutable.includes(node.text) && isAssignedTo(node))
      updates.add(ts.findAncestor(node, (each) => ts.isStatement(each) || (isUpdate(each) && !isAssignedTo(each))));
    ts.forEachChild(node, visit);
  };
  if (mutable.length) visit(module.output);
  for (const node of updates) {
    if (node && (ts.isForOfStatement(node) || ts.isForInStatement(node)))
      text.appendLeft(node.statement.getStart(), `{ ${RUNTIME.changed}(); `).prependRight(node.end, ' }');
    else if (node && isUpdate(node))
      text.appendLeft(node.getStart(), `${RUNTIME.changed}(`).prependRight(node.end, ')');
  }
}
