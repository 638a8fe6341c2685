// Which functions and classes must keep their `name`, since every later step may rename them.
import type * as estree from 'estree';
import type { Findings } from '../flow/findings.js';
import { CLASSES, FUNCTIONS, isType, parentOf, type Tree } from '../link/tree.js';

export type Nameable = estree.Function | estree.ClassDeclaration | estree.ClassExpression;

export interface NamePolicy {
  /** `read`: where the program reads it. `shown`: also where other code is given it. `all`: everywhere. */
  keeps: 'read' | 'shown' | 'all' | 'changed';
  /** The name that a variable had before linking. */
  originalName(identifier: estree.Identifier): string;
}

/** The identifier or the key that the language names it after. A computed key gives none. */
function namerOf(node: Nameable): estree.Identifier | string | undefined {
  if ('id' in node && node.id) return node.id;
  const parent = parentOf(node);
  switch (parent.type) {
    case 'ExportDefaultDeclaration':
      return 'default';
    case 'VariableDeclarator':
      return parent.id.type === 'Identifier' ? parent.id : '';
    case 'AssignmentPattern':
      return parent.left.type === 'Identifier' ? parent.left : '';
    case 'AssignmentExpression':
      return parent.left.type === 'Identifier' && /^(\|\||&&|\?\?)?=$/.test(parent.operator) ? parent.left : '';
    case 'Property':
    case 'PropertyDefinition': {
      const { key } = parent;
      if (parent.computed || (parent.type === 'Property' && (parent.method || parent.kind !== 'init')))
        return undefined;
      return key.type === 'Literal'
        ? String(key.value)
        : key.type === 'PrivateIdentifier'
          ? `#${key.name}`
          : (key as estree.Identifier).name;
    }
    case 'MethodDefinition':
      return undefined;
    default:
      return '';
  }
}

export function functionNamesToKeep(
  tree: Tree,
  { functions }: Findings,
  { keeps, originalName }: NamePolicy,
): Map<Nameable, string> {
  const names = new Map<Nameable, string>();
  for (const node of tree.all(...FUNCTIONS, ...CLASSES) as Nameable[]) {
    const namer = namerOf(node);
    const { isNameRead, isNameShown, mayHaveNameRead } = functions.get(node) ?? {};
    if (
      namer === undefined ||
      (keeps !== 'all' && keeps !== 'changed' && !isNameRead && !isNameShown && !mayHaveNameRead)
    )
      continue;
    const name = typeof namer === 'string' ? namer : originalName(namer);
    const isDeclared = isType(node, CLASSES) || node.type === 'FunctionDeclaration';
    const isKept =
      keeps === 'changed'
        ? typeof namer === 'string'
          ? (isNameRead ?? mayHaveNameRead) && !!name
          : name !== namer.name
        : isNameRead || (keeps === 'all' || mayHaveNameRead ? !!name : keeps === 'shown' && isDeclared);
    if (isKept) names.set(node, name);
  }
  return names;
}
