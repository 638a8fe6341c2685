// The stock compiler writes one file, in which every module runs at the start. A module that only `import()` loads
// must wait, so its statements go into a function:
//
//   export const size = measure();      →      let size; export { size };
//                                              closurize$defer("chart.js", [], () => { (size = measure()); });
import type * as estree from 'estree';
import { Edits, type Mapped } from '../../syntax/edits.js';
import { liftGlobals } from '../../link/global-script.js';
import { runsOnLoad } from '../../syntax/positions.js';
import { STANDARD_GLOBALS } from '../../syntax/standard-globals.js';
import { isType, Tree, type Node } from '../../syntax/tree.js';
import { RUNTIME } from '../outside-world.js';

const ACTIONS = [
  'CallExpression',
  'NewExpression',
  'TaggedTemplateExpression',
  'AssignmentExpression',
  'UpdateExpression',
  'ThrowStatement',
  'ImportExpression',
] as const;

/** Whether it could matter when a module's top level runs. */
export function actsOnLoad(code: string): boolean {
  const tree = new Tree(code);
  const isCollection = (node: Node): boolean => /^new (Weak)?(Map|Set)\(\)$/.test(tree.textOf(node));
  const imports = tree.topLevelVariables.filter(({ defs }) => defs[0]?.type === 'ImportBinding');
  const reads = [
    ...imports.flatMap(({ references }) => references),
    ...tree.scopes.globalScope!.through.filter(({ identifier }) => !STANDARD_GLOBALS.has(identifier.name)),
  ];
  const actions = tree.all(...ACTIONS).filter((node) => !isCollection(node));
  return [...actions, ...reads.map(({ identifier }) => identifier as Node)].some(runsOnLoad);
}

/** Takes the imports and exports out of a module, and gives them as statements that declare nothing. */
function takeModuleSyntax(edits: Edits): string[] {
  const { tree } = edits;
  return tree.root.body.flatMap((statement) => {
    if (!/^(Import|Export)/.test(statement.type)) return [];
    const declaration = (statement as estree.ExportNamedDeclaration).declaration as Node | null | undefined;
    if (!declaration) {
      edits.replace(statement, '');
      return tree.textOf(statement);
    }
    const keywords = { start: statement.start, end: declaration.start };
    if (statement.type === 'ExportNamedDeclaration') {
      edits.replace(keywords, '');
      const variables = tree.scopes.getDeclaredVariables(declaration).filter(({ scope }) => scope.type === 'module');
      return `export { ${variables.map(({ name }) => name).join(', ')} };`;
    }
    const isDeclaration = isType(declaration, ['FunctionDeclaration', 'ClassDeclaration']);
    if (isDeclaration && declaration.id) {
      edits.replace(keywords, '');
      return `export { ${declaration.id.name} as default };`;
    }
    edits.replace(
      { start: statement.start, end: tree.code.indexOf('default', statement.start) + 7 },
      'var closurize$default =',
    );
    if (isDeclaration) edits.wrap(statement, '', ';');
    return 'export { closurize$default as default };';
  });
}

/** `needs` are the ids of the deferred modules that it imports. */
export function deferModule(module: Mapped, id: string, needs: readonly string[]): Mapped {
  const stripping = new Edits(new Tree(module.code));
  const header = takeModuleSyntax(stripping);
  const body = stripping.after(module);
  const variables = new Map<string, 'var' | 'let'>();
  const lifting = liftGlobals(body.code, variables);
  const declarations = [...variables].map(([name, kind]) => `${kind} ${name};`);
  const call = `${RUNTIME.defer}(${JSON.stringify(id)}, ${JSON.stringify(needs)}, () => {\n`;
  lifting.text.prepend([...declarations, ...header, call].join('\n')).append('\n});\n');
  return lifting.after(body);
}
