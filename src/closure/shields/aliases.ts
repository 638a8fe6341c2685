// Closure takes a copy of a global's member for an alias, and reads the member in its place, unless it sees a second
// assignment. It sees none that goes through `this`, and @nocollapse does not stop it.
//
//   const o = { n: 0, add() { this.n++; } }; const before = o.n;      →      … const before = $use(o.n);
import type { Variable } from 'eslint-scope';
import { isAssigned, runsOnLoad } from '../../syntax/positions.js';
import { FUNCTIONS, isType, parentOf, plainKey, type Node, type Tree } from '../../syntax/tree.js';
import type { Shielding } from '../shielding.js';

/** The members that a method may change through `this`, which is all that a module can tell of what it imports. */
export function findNamesOnThis(trees: Tree[]): Set<string> {
  const membersIn = (tree: Tree): Node[] => [
    ...tree.all('MemberExpression').filter(({ object }) => isType(object, ['ThisExpression', 'Super'])),
    // A method may also hand `this` on, so the members of its literal count, and those that are added to an owner.
    ...tree.all('Property').filter((node) => tree.contains(parentOf(node), 'ThisExpression')),
    ...tree
      .all('AssignmentExpression')
      .filter((node) => runsOnLoad(node) && !isType(node.right, FUNCTIONS))
      .map(({ left }) => left),
  ];
  return new Set(trees.flatMap(membersIn).flatMap((member) => plainKey(member)?.name ?? []));
}

/** Where a value is stored, if that is all that happens to it. */
function targetOf(value: Node): Node | undefined {
  const parent = parentOf(value);
  if (parent.type === 'VariableDeclarator') return parent.init === value ? parent.id : undefined;
  if (parent.type === 'AssignmentExpression') return parent.right === value ? parent.left : undefined;
  if (isType(parent, ['Property', 'PropertyDefinition'])) return parent.value === value ? parent : undefined;
  return parent.type === 'ExportDefaultDeclaration' ? parent : undefined;
}

/** Shields each copy that is taken from the owner, if `mayChange` holds for a name on the way. */
export function shieldCopiedMembers(shielding: Shielding, owner: Variable, mayChange: (name: string) => boolean): void {
  const aliases = new Set([owner]);
  for (const { references } of aliases) {
    for (const { identifier } of references.filter((use) => use.isReadOnly())) {
      let [value, changes] = [identifier as Node, false];
      for (
        let outer = parentOf(value);
        outer.type === 'MemberExpression' && outer.object === value;
        outer = parentOf(outer)
      ) {
        changes ||= !!plainKey(outer) && mayChange(plainKey(outer)!.name);
        value = outer;
      }
      const target = targetOf(value);
      if (!target || isAssigned(value)) continue;
      const alias = shielding.tree.variableOf(target);
      if (changes || target.type === 'ObjectPattern') shielding.shield(value);
      else if (alias) aliases.add(alias);
    }
  }
}
