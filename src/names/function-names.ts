// Which functions and classes must keep their `name`, since every later step may rename them.
import type * as estree from 'estree';
import type { TextFacts } from '../flow/findings.js';
import { CLASSES, FUNCTIONS, isType, parentOf, plainKey, type Tree } from '../syntax/tree.js';

export type Nameable = estree.Function | estree.ClassDeclaration | estree.ClassExpression;

export interface NamePolicy {
  /** `read`: where the program reads it. `shown`: also where other code is given it. `all`: everywhere. */
  keeps: 'read' | 'shown' | 'all' | 'changed';
  /** The name that a variable had before linking. */
  originalName(identifier: estree.Identifier): string;
  /** Whether a minifier has already renamed the variables. */
  isMinified?: boolean;
}

/** A minifier's names have two characters up to about 3,400 variables, and three up to about 220,000. */
const LONGEST_MADE_UP = 3;
/** With fewer variables, or more long names among them, the author may have chosen the short ones. */
const FEWEST_VARIABLES = 50;
const SHARE_OF_SHORT = 0.95;

const isShort = (name: string): boolean => name.length <= LONGEST_MADE_UP;

/** Judged by the code, since any plugin of a bundler may have minified it. */
function looksMinified(trees: readonly Tree[]): boolean {
  const names = trees
    .flatMap((tree) => tree.all('VariableDeclarator', 'FunctionDeclaration', 'ClassDeclaration'))
    .flatMap(({ id }) => (id?.type === 'Identifier' ? id.name : []));
  return names.length >= FEWEST_VARIABLES && names.filter(isShort).length >= SHARE_OF_SHORT * names.length;
}

function readsConstructorName(tree: Tree): boolean {
  return tree
    .all('MemberExpression')
    .some((member) => plainKey(member)?.name === 'name' && plainKey(member.object)?.name === 'constructor');
}

/** Other code can make nothing of a minifier's names. The program can, on an instance that other code hands back. */
export function policyForBundle(trees: readonly Tree[], keepNames: boolean): NamePolicy {
  const isMinified = !keepNames && looksMinified(trees);
  const keeps = keepNames ? 'all' : isMinified && !trees.some(readsConstructorName) ? 'read' : 'shown';
  return { keeps, isMinified, originalName: ({ name }) => name };
}

/** The identifier or the key that the language names it after. A computed key gives none. */
export function namerOf(node: Nameable): estree.Identifier | string | undefined {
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
  { functions }: TextFacts,
  { keeps, originalName, isMinified }: NamePolicy,
  prefix: string,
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
    const name = typeof namer === 'string' ? namer.split(prefix)[0]! : originalName(namer);
    // A made-up name can only tell things apart, as `registry[item.constructor.name]` does with classes. A function
    // that is named by its key is treated as a method is. A long name is one that the minifier was told to leave.
    const isDispensable = isMinified && !isType(node, CLASSES) && (typeof namer === 'string' || isShort(name));
    if (isDispensable && !isNameRead) continue;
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
