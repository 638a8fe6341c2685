// A function that is only ever called is shorter as an arrow. It moves to the top, since it is no longer hoisted:
//
//   a(1); function a(n) { return n * 2 }      →      var a = n => n * 2; a(1);
import type * as estree from 'estree';
import ts from '#typescript';
import type { Markers } from '../closure/markers.js';
import type { Edits } from '../syntax/edits.js';
import { enclosing, isCallee, parentOf, plainKey, type Node } from '../syntax/tree.js';
import type { Entry, Project } from '../project/project.js';
import { exportsOf, unaliased } from '../surface/exports.js';

const OWN_FRAME = ['FunctionDeclaration', 'FunctionExpression'] as const;

/** The exports that a consumer who keeps to their types can neither construct nor extend. */
export function plainFunctionExports(project: Project, entry: Entry | undefined): Set<string> {
  if (!entry || project.typesFile) return new Set();
  const isPlain = (symbol: ts.Symbol): boolean => {
    const { flags, valueDeclaration } = unaliased(project.checker, symbol);
    return flags === ts.SymbolFlags.Function && project.sources.has(valueDeclaration!.getSourceFile());
  };
  return new Set(
    exportsOf(project, entry.file)
      .filter(isPlain)
      .map(({ name }) => name),
  );
}

export function shortenFunctions(edits: Edits, markers: Markers, plainExports: ReadonlySet<string>): void {
  const { tree } = edits;
  const isPlainExport = (node: Node): boolean => {
    const call = parentOf(node);
    if (call.type !== 'CallExpression' || tree.textOf(call.callee) !== markers.export) return false;
    return plainExports.has(String((call.arguments[0] as estree.Literal).value));
  };
  const names = tree
    .all('Identifier')
    .filter((node) => plainKey(parentOf(node)) !== node || (parentOf(node) as estree.Property).shorthand);
  const frameUses = [
    ...tree.all('ThisExpression', 'MetaProperty'),
    ...names.filter(({ name }) => name === 'arguments' || name === 'eval'),
  ];
  const needsFrame = new Set<Node | undefined>(frameUses.map((node) => enclosing(node, OWN_FRAME)));
  const isDeclaredName = (node: Node): boolean =>
    parentOf(node).type === 'FunctionDeclaration' && (parentOf(node) as estree.FunctionDeclaration).id === node;
  const usedAsValues = new Set(
    names.filter((node) => !isCallee(node) && !isPlainExport(node) && !isDeclaredName(node)).map(({ name }) => name),
  );

  const toArrow = (node: estree.FunctionDeclaration | estree.FunctionExpression, before: string): void => {
    const parameters = tree.code.indexOf('(', node.id?.end ?? node.start);
    edits.replace({ start: node.start, end: parameters }, `${before}${node.async ? 'async' : ''}`);
    edits.replace({ start: tree.code.lastIndexOf(')', node.body.start), end: node.body.start + 1 }, ')=>{');
  };
  const canBeArrow = (node: estree.FunctionDeclaration | estree.FunctionExpression): boolean =>
    !node.generator && !needsFrame.has(node);
  for (const node of tree.all('FunctionExpression'))
    if (!node.id && isPlainExport(node) && canBeArrow(node)) toArrow(node, '');

  let top = 0;
  for (const node of tree.root.body) {
    if (node.type !== 'FunctionDeclaration' || usedAsValues.has(node.id.name) || !canBeArrow(node)) continue;
    toArrow(node, `var ${node.id.name}=`);
    edits.replace({ start: node.end - 1, end: node.end }, '};');
    if (node.start === top) top = node.end;
    else edits.text.move(node.start, node.end, top);
  }
}
