// Closure takes every property read to be free of effects: it drops one whose value is unused, and swaps two. That
// is wrong where a getter or a Proxy answers, as with signals. It also moves `a?.b` past an assignment to `a.b`.
import type { Variable } from 'eslint-scope';
import type * as estree from 'estree';
import { isAssigned, isPlainRead, isUnused } from '../../syntax/positions.js';
import { STANDARD_GLOBALS } from '../../syntax/standard-globals.js';
import { constantKey, isCallee, isType, parentOf, plainKey, type Node, type Tree } from '../../syntax/tree.js';
import type { Shielding } from '../shielding.js';

const EFFECTS = [
  'CallExpression',
  'NewExpression',
  'AssignmentExpression',
  'UpdateExpression',
  'ThrowStatement',
  'TaggedTemplateExpression',
] as const;
const NEVER_COMPUTED = new Set(['prototype', 'constructor']);
/** Stands for the name of an accessor whose key is computed. */
const ANY_KEY = '[]';

function keyOf(member: estree.MemberExpression | estree.MethodDefinition | estree.Property): string {
  const key = member.type === 'MemberExpression' ? member.property : member.key;
  return key.type === 'PrivateIdentifier' ? `#${key.name}` : (constantKey(member) ?? ANY_KEY);
}

function accessorsIn(trees: Tree[], kind: 'get' | 'set'): [Tree, string, Node][] {
  return trees.flatMap((tree) =>
    tree.all('MethodDefinition', 'Property').flatMap((member): [Tree, string, Node][] => {
      const isSymbol = tree.textOf(member.key).startsWith('Symbol.');
      return member.kind === kind && !isSymbol ? [[tree, keyOf(member), member.value]] : [];
    }),
  );
}

/** Closure makes `return n = a.b` of `n = a.b; return a.b`, though a getter for `b` may read `n`. */
function readsChangingVariable(tree: Tree, getter: Node): boolean {
  const { through } = tree.scopes.acquire(getter, true)!;
  return through.some(({ resolved }) => resolved?.references.some((use) => use.isWrite() && !use.init));
}

export function findAccessors(trees: Tree[]): { getters: Set<string>; setters: Set<string> } {
  const all = accessorsIn(trees, 'get');
  const names = new Set(all.map(([, name]) => name));
  const isStored = (node: Node | null | undefined): boolean =>
    isType(node, ['ThisExpression', 'Identifier', 'Literal']) ||
    (node?.type === 'MemberExpression' &&
      node.object.type === 'ThisExpression' &&
      !node.computed &&
      !names.has(plainKey(node)?.name ?? '#'));
  const hasEffects = ([tree, , getter]: [Tree, string, Node]): boolean => {
    if (readsChangingVariable(tree, getter)) return true;
    const [statement] = (getter as estree.FunctionExpression).body.body;
    if (statement?.type === 'ReturnStatement' && isStored(statement.argument)) return false;
    return tree.contains(getter, 'MemberExpression') || EFFECTS.some((type) => tree.contains(getter, type));
  };
  return {
    getters: new Set(all.filter(hasEffects).map(([, name]) => name)),
    setters: new Set(accessorsIn(trees, 'set').map(([, name]) => name)),
  };
}

function isDiscarded(tree: Tree, node: Node): boolean {
  const parent = parentOf(node);
  if (parent.type === 'VariableDeclarator' && parent.id.type === 'Identifier') {
    const [variable] = tree.scopes.getDeclaredVariables(parent);
    return variable!.scope.type !== 'module' && !variable!.references.some((use) => use.isRead());
  }
  return isUnused(node) || (parent.type === 'UnaryExpression' && parent.operator === 'void');
}

const extended = new WeakMap<Variable, boolean>();

/** Whether a variable's object is handed to a function, which may give it getters that no syntax names. */
function getsAccessors(variable: Variable): boolean {
  const isExtended = (use: Node): boolean => parentOf(use).type === 'CallExpression' && !isCallee(use);
  if (!extended.has(variable))
    extended.set(
      variable,
      variable.references.some((use) => isExtended(use.identifier as Node)),
    );
  return extended.get(variable)!;
}

function mayRunCode({ tree, whole }: Shielding, member: estree.MemberExpression): boolean {
  const name = plainKey(member)?.name;
  if (isDiscarded(tree, member) || whole.getters.has(keyOf(member))) return true;
  if (member.property.type === 'PrivateIdentifier') return false;
  if (name !== undefined && (whole.placeholders.has(name) || NEVER_COMPUTED.has(name))) return false;
  if (whole.getters.has(ANY_KEY) || (constantKey(member) === undefined && whole.getters.size > 0)) return true;
  if (member.object.type === 'ThisExpression') return false;
  if (member.object.type !== 'Identifier') return true;
  // The platform's own objects, and the module's literals and classes, hold no getter that the chunks do not show.
  const variable = tree.variableOf(member.object);
  const definition = variable?.defs[0];
  if (!definition) return !STANDARD_GLOBALS.has(member.object.name);
  if (getsAccessors(variable)) return true;
  const value =
    definition.type === 'Variable' ? definition.node.id.type === 'Identifier' && definition.node.init : definition.node;
  return (
    definition.type === 'Parameter' ||
    !isType(value || undefined, [
      'ObjectExpression',
      'ArrayExpression',
      'ClassDeclaration',
      'ClassExpression',
      'FunctionDeclaration',
    ])
  );
}

/** The shield around `a.b.c` covers `a.b`. */
function isReadFrom(shielding: Shielding, member: Node): boolean {
  const outer = parentOf(member);
  return (
    outer.type === 'MemberExpression' && outer.object === member && isPlainRead(outer) && mayRunCode(shielding, outer)
  );
}

/** Closure spells `const { a, b } = this.options` out as two longer reads, which it may then swap. */
function shieldDestructuring(shielding: Shielding): void {
  for (const { id, init } of shielding.tree.all('VariableDeclarator')) {
    if (
      id.type !== 'ObjectPattern' ||
      id.properties.length < 2 ||
      !isType(init, ['Identifier', 'MemberExpression', 'ThisExpression'])
    )
      continue;
    shielding.shield(init);
  }
}

export function shieldReads(shielding: Shielding): void {
  const { tree, whole } = shielding;
  for (const chain of tree.all('ChainExpression')) {
    if (!isCallee(chain) && !isAssigned(chain)) shielding.shield(chain);
  }
  for (const member of tree.all('MemberExpression')) {
    const parent = parentOf(member);
    if (isAssigned(member)) {
      if (whole.setters.has(keyOf(member)) && isType(parent, ['AssignmentExpression', 'UpdateExpression']))
        shielding.shield(parent);
    } else if (isPlainRead(member) && mayRunCode(shielding, member) && !isReadFrom(shielding, member)) {
      shielding.shield(member);
    }
  }
  shieldDestructuring(shielding);
}
