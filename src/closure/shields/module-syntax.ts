// Closure drops exports, and rejects external imports, `import()`, `import.meta` and top-level await.
//
//   import { a } from 'x';                      (kept aside)
//   const b = await a();            →           $main(async () => { const b = await $bound0();
//   export { b as c };                          $export("c", b); });
import type * as estree from 'estree';
import { enclosing, FUNCTIONS, type Tree } from '../../syntax/tree.js';
import type { Shielding } from '../shielding.js';

const nameOf = (node: estree.Identifier | estree.Literal): string =>
  node.type === 'Identifier' ? node.name : String(node.value);

/** Closure gives meaning to some global names, such as `Error`, so an import never keeps its own. */
function shieldImport(shielding: Shielding, statement: estree.ImportDeclaration): void {
  const { tree, whole, removed } = shielding;
  const from = tree.code.slice(statement.source.start, statement.end).replace(/;?$/, ';');
  const [named, others]: [string[], string[]] = [[], []];
  for (const specifier of statement.specifiers) {
    const local = `${whole.markers.bound}${specifier.start}`;
    for (const { identifier } of tree.variableOf(specifier.local)!.references)
      shielding.renameVariable(identifier as estree.Identifier, local);
    if (specifier.type === 'ImportSpecifier') named.push(`${tree.textOf(specifier.imported)} as ${local}`);
    else others.push(specifier.type === 'ImportDefaultSpecifier' ? local : `* as ${local}`);
  }
  const bindings = [...others, ...(named.length ? [`{${named.join()}}`] : [])];
  removed.header.push(bindings.length ? `import ${bindings.join()} from ${from}` : `import ${from}`);
}

function shieldExport(shielding: Shielding, { local, exported }: estree.ExportSpecifier): void {
  const { markers } = shielding.whole;
  const variable = shielding.tree.variableOf(local)!;
  const [definition] = variable.defs;
  const name = JSON.stringify(nameOf(exported));
  if (definition?.type === 'ImportBinding') {
    shielding.removed.header.push(
      `export {${markers.bound}${definition.node.start} as ${shielding.tree.textOf(exported)}};`,
    );
  } else if (
    variable.references.some((use) => use.isWrite() && !use.init && use.from.variableScope.type !== 'module')
  ) {
    shielding.footer.push(
      `${markers.live}(${name},()=>${variable.name},${markers.prefix}=>${variable.name}=${markers.prefix});`,
    );
  } else {
    shielding.footer.push(`${markers.export}(${name},${variable.name});`);
  }
}

/** Closure reserves this name for its library. */
function renameGoog(shielding: Shielding): void {
  const goog = shielding.tree.topLevelVariables.find(
    ({ name, defs }) => name === 'goog' && defs[0]?.type !== 'ImportBinding',
  );
  if (!goog) return;
  goog.name = `${shielding.whole.markers.prefix}goog`;
  for (const node of shielding.tree.all('Identifier'))
    if (shielding.tree.variableOf(node) === goog) shielding.renameVariable(node, goog.name);
}

export function shieldModuleSyntax(shielding: Shielding): void {
  const { tree, whole, removed } = shielding;
  renameGoog(shielding);
  // Rollup writes every export of a chunk as a list of names, and never on a declaration.
  for (const statement of tree.root.body) {
    if (statement.type === 'ImportDeclaration') shieldImport(shielding, statement);
    else if ('source' in statement && statement.source) removed.header.push(tree.textOf(statement));
    else if (statement.type === 'ExportNamedDeclaration')
      statement.specifiers.forEach((specifier) => shieldExport(shielding, specifier));
    else continue;
    shielding.text.overwrite(statement.start, statement.end, ';');
  }
  for (const { start } of tree.all('ImportExpression'))
    shielding.replace({ start, end: start + 'import'.length }, whole.markers.import);
  for (const node of tree.all('MetaProperty'))
    if (node.meta.name === 'import') shielding.replace(node, whole.markers.meta);
}

export function awaitsAtTopLevel(tree: Tree): boolean {
  const waits = [...tree.all('AwaitExpression'), ...tree.all('ForOfStatement').filter((loop) => loop.await)];
  return waits.some((node) => !enclosing(node, FUNCTIONS));
}

/** Runs last, since it surrounds everything else. */
export function closeModule(shielding: Shielding): void {
  shielding.text.append(`\n;${shielding.footer.join('\n')}`);
  if (awaitsAtTopLevel(shielding.tree))
    shielding.text.prepend(`${shielding.whole.markers.main}(async()=>{`).append('});');
  // As a module, the chunk has a scope of its own.
  shielding.text.append('\nexport {};');
}
