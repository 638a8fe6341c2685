// A script's top-level declarations are globals. They are declared apart from the code, which then sees them as it
// sees any other global, so that nothing renames or removes them:
//
//   function greet() { … }      →      var greet; let Box;          (the prelude)
//   class Box { … }                    greet = function greet() { … }; Box = class Box { … };
import { Edits } from '../syntax/edits.js';
import { parentOf, Tree, type Node } from '../syntax/tree.js';

function asAssignments(declaration: Extract<Node, { type: 'VariableDeclaration' }>, edits: Edits): void {
  const parent = parentOf(declaration);
  const [first, last] = [declaration.declarations[0]!, declaration.declarations.at(-1)!];
  const isLoopTarget = 'left' in parent && parent.left === declaration;
  edits.replace({ start: declaration.start, end: first.start }, '');
  if (!isLoopTarget) edits.wrap({ start: first.start, end: last.end }, '(', ')');
}

/** Returns the edits, and adds each global's declaration to `prelude`. */
export function liftGlobals(code: string, prelude: Map<string, 'var' | 'let'>, parse = () => new Tree(code)): Edits {
  const tree = parse();
  const edits = new Edits(tree);
  const declarations = new Set<Node>();
  for (const { name, defs } of tree.topLevelVariables) {
    for (const definition of defs) {
      if (definition.type === 'ImportBinding') continue;
      const isHoisted =
        definition.type === 'FunctionName' || (definition.type === 'Variable' && definition.parent.kind === 'var');
      prelude.set(name, isHoisted ? 'var' : 'let');
      declarations.add(definition.type === 'Variable' ? definition.parent : definition.node);
    }
  }
  for (const node of declarations) {
    if (node.type === 'VariableDeclaration') asAssignments(node, edits);
    if (node.type !== 'FunctionDeclaration' && node.type !== 'ClassDeclaration') continue;
    if (node.type === 'ClassDeclaration') {
      edits.wrap(node, `${node.id.name} = `, ';');
      continue;
    }
    // Without a name of its own, a function that calls itself sees a replacement, as a declared one does.
    edits.replace(node.id, '');
    edits.wrap(node, `${node.id.name} = `, ';');
    if (node.start > 0) edits.text.move(node.start, node.end, 0);
  }
  return edits;
}
