// Closure reserves the name `goog` for its library:
//
//   export const goog = 1;      →      const goog$ = 1; export { goog$ as goog };
import { unusedName } from '../../jsdoc/identifiers.js';
import { Edits } from '../../syntax/edits.js';
import { parentOf, Tree } from '../../syntax/tree.js';

export function renameGoog(code: string): Edits | undefined {
  const tree = /\bgoog\b/.test(code) ? new Tree(code) : undefined;
  const all = tree?.scopes.scopes.flatMap(({ variables }) => variables).filter(({ name }) => name === 'goog') ?? [];
  const [goog] = all;
  const [definition] = goog?.defs ?? [];
  if (!tree || !definition) return undefined;
  // That is the library itself.
  if (definition.type === 'ImportBinding' && /\/goog\.js$/.test(String(definition.parent.source.value)))
    return undefined;

  const edits = new Edits(tree);
  const name = unusedName('goog$', (each) => code.includes(each));
  const uses = tree.all('Identifier').filter((node) => all.includes(tree.variableOf(node)!));
  for (const node of new Set(uses)) {
    const parent = parentOf(node);
    const isBare = parent.end === node.end && parent.start === node.start;
    if (isBare && parent.type === 'ImportSpecifier') edits.replace(node, `goog as ${name}`);
    else if (isBare && parent.type === 'ExportSpecifier') edits.replace(node, `${name} as goog`);
    else edits.renameVariable(node, name);
  }
  const statement = parentOf(definition.parent ?? definition.node);
  if (statement.type === 'ExportNamedDeclaration') {
    const variables = tree.scopes
      .getDeclaredVariables(statement.declaration!)
      .filter(({ scope }) => scope.type === 'module');
    edits.replace({ start: statement.start, end: statement.declaration!.start }, '');
    edits.wrap(
      statement,
      '',
      ` export { ${variables.map((each) => (each === goog ? `${name} as goog` : each.name)).join(', ')} };`,
    );
  }
  return edits;
}
