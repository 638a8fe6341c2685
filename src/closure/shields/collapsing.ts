// Closure turns the members of a top-level object or class into variables. That is right only if every use names the
// owner, and no member needs `this`. Every other owner gets @nocollapse. Closure loses the tags of a declaration that
// has several variables, so there a comma makes the value one that it does not look into:
//
//   const o = { get() { return this.n; } }, p = 1;      →      const o = (0, { get() { return this.n; } }), p = 1;
import type { Variable } from 'eslint-scope';
import type * as estree from 'estree';
import { isAssigned } from '../../syntax/positions.js';
import { CLASSES, enclosing, isCallee, isType, OWN_THIS, parentOf, plainKey, type Node } from '../../syntax/tree.js';
import type { Shielding } from '../shielding.js';
import { shieldCopiedMembers } from './aliases.js';

/** Closure takes one of the branches for the value. */
const CHOICES = ['ConditionalExpression', 'LogicalExpression'] as const;
const INHERITED = new Set(
  `constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf apply bind call
  __defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__`.split(/\s+/),
);

class Collapsing {
  private readonly usesThis = new Set<Node | undefined>();
  private readonly called = new Set<string>();
  /** For each property, the variables through which it is reached. Any other way counts as undefined. */
  private readonly owners = new Map<string, Set<Variable | undefined>>();

  constructor(private readonly shielding: Shielding) {
    const { tree } = shielding;
    for (const node of tree.all('ThisExpression', 'Super')) this.usesThis.add(enclosing(node, OWN_THIS));
    for (const node of tree.all('MemberExpression', 'Property')) {
      const name = plainKey(node)?.name;
      if (name === undefined || parentOf(node).type === 'ObjectExpression') continue;
      if (isCallee(node)) this.called.add(name);
      const owner = node.type === 'MemberExpression' ? this.ownerNamedBy(node.object) : undefined;
      this.owners.set(name, (this.owners.get(name) ?? new Set<Variable | undefined>()).add(owner));
    }
  }

  private ownerNamedBy(node: Node): Variable | undefined {
    if (node.type !== 'ThisExpression') return this.shielding.tree.variableOf(node);
    const frame = enclosing(node, OWN_THIS);
    const owner = frame?.type === 'StaticBlock' ? enclosing(frame, CLASSES) : undefined;
    return owner?.id ? this.shielding.tree.variableOf(owner.id) : undefined;
  }

  private mayUseThis(value: Node | null | undefined): boolean {
    if (!value || isType(value, ['ArrowFunctionExpression', 'Literal', ...CLASSES])) return false;
    if (isType(value, ['FunctionExpression', 'FunctionDeclaration'])) return this.usesThis.has(value);
    const variable = this.shielding.tree.variableOf(value);
    const definition = variable?.references.every((use) => use.init || !use.isWrite()) ? variable.defs[0] : undefined;
    if (definition?.type === 'FunctionName') return this.mayUseThis(definition.node);
    const initialiser =
      definition?.type === 'Variable' && definition.node.id.type === 'Identifier' && definition.node.init;
    return !initialiser || initialiser.type === 'Identifier' || this.mayUseThis(initialiser);
  }

  private isSafeMember(name: string | undefined, value: Node | null | undefined): boolean {
    if (value?.type === 'ConditionalExpression')
      return this.isSafeMember(name, value.consequent) && this.isSafeMember(name, value.alternate);
    if (value?.type === 'LogicalExpression')
      return this.isSafeMember(name, value.left) && this.isSafeMember(name, value.right);
    if (value?.type === 'ObjectExpression') return value.properties.every((property) => this.isSafeProperty(property));
    if (isType(value, CLASSES))
      return !value.body.body.some((member) => member.type === 'StaticBlock' || member.static);
    // Closure warns of these whether or not they are called, and a warning costs a second run.
    if (value?.type === 'FunctionExpression') return !this.mayUseThis(value);
    const mayBeCalled = name === undefined || this.called.has(name) || this.shielding.whole.pinned.has(name);
    return !mayBeCalled || !this.mayUseThis(value);
  }

  private isSafeProperty(property: estree.Property | estree.SpreadElement): boolean {
    if (property.type === 'SpreadElement' || property.kind !== 'init' || plainKey(property)?.name === '__proto__')
      return false;
    return this.isSafeMember(plainKey(property)?.name, property.value);
  }

  /** Instances lead back to their class, so Closure's own search for aliases is not enough for one. */
  private isOnlyReachedThrough(owner: Variable, name: string | undefined): boolean {
    if (name === undefined || !this.shielding.whole.placeholders.has(name) || this.shielding.whole.pinned.has(name))
      return false;
    return [...(this.owners.get(name) ?? [])].every((each) => each === owner);
  }

  private isSafeUse(owner: Variable, use: Node, isConstructor: boolean): boolean {
    let [member, parent] = [use, parentOf(use)];
    const first = parent.type === 'MemberExpression' && parent.object === use ? parent : undefined;
    if (!first || plainKey(first)?.name === 'prototype') return true;
    while (parent.type === 'MemberExpression' && parent.object === member)
      [member, parent] = [parent, parentOf(parent)];
    const name = plainKey(member)?.name;
    if (member === first && isCallee(member) && INHERITED.has(name ?? '')) return false;
    if (parent.type !== 'AssignmentExpression' || parent.left !== member)
      return !isAssigned(member) || isType(parent, ['UpdateExpression', 'UnaryExpression']);
    return (
      this.isSafeMember(name, parent.right) &&
      (!isConstructor || this.isOnlyReachedThrough(owner, plainKey(first)?.name))
    );
  }

  /** Only the module that declares an owner could tag it. Closure also gives up on one that it loses sight of. */
  shieldImport(owner: Variable): void {
    const isNamespace = owner.defs[0]!.node.type === 'ImportNamespaceSpecifier';
    for (const { identifier } of owner.references) {
      const use = isNamespace ? parentOf(identifier as Node) : (identifier as Node);
      if (!this.isSafeUse(owner, use, true)) this.shielding.shield(use);
    }
  }

  /** Closure puts the owner in place of a variable that copies it, and then collapses what was added through that. */
  isExtendedThroughCopy(owner: Variable): boolean {
    const { tree } = this.shielding;
    const copies = new Set([owner]);
    for (const copy of copies) {
      for (const { identifier } of copy.references) {
        let value = identifier as Node;
        if (copy !== owner && !this.isSafeUse(copy, value, false)) return true;
        while ((parentOf(value) as estree.MemberExpression).object === value) value = parentOf(value);
        const holder = parentOf(value);
        if (holder.type === 'VariableDeclarator')
          for (const each of tree.scopes.getDeclaredVariables(holder)) copies.add(each);
        else if (holder.type === 'AssignmentExpression') copies.add(tree.variableOf(holder.left) ?? owner);
      }
    }
    return false;
  }

  isSafe(owner: Variable, value: Node | null | undefined): boolean {
    const { tree } = this.shielding;
    const uses = owner.references.map((use) => use.identifier as Node);
    const isConstructor = isType(value, [...CLASSES, 'FunctionDeclaration', 'FunctionExpression']);
    if (isType(value, CLASSES)) {
      const inner = value.id ? tree.scopes.acquire(value)!.variables[0]! : undefined;
      uses.push(...(inner?.references.map((use) => use.identifier as Node) ?? []));
      const isSafeStatic = (member: estree.ClassBody['body'][number]): boolean => {
        if (member.type === 'StaticBlock') return false;
        const name = plainKey(member)?.name;
        return (
          !member.static ||
          (this.isOnlyReachedThrough(owner, name) &&
            !tree.contains(member, 'PrivateIdentifier') &&
            this.isSafeMember(undefined, member.value))
        );
      };
      if (!value.body.body.every(isSafeStatic)) return false;
    } else if (isType(value, ['ObjectExpression', ...CHOICES]) && !this.isSafeMember('', value)) {
      return false;
    }
    const assigned = owner.references.flatMap((use) => (use.isWrite() && !use.init ? [use.writeExpr as Node] : []));
    return (
      assigned.every((each) => this.isSafeMember('', each)) &&
      uses.every((use) => this.isSafeUse(owner, use, isConstructor))
    );
  }
}

export function preventUnsafeCollapsing(shielding: Shielding, shieldedClasses: ReadonlySet<Node>): void {
  const collapsing = new Collapsing(shielding);
  // Closure crashes when it makes a variable of a member of a class that stands inside a larger expression.
  for (const node of shielding.tree
    .all('ClassExpression')
    .filter((each) => parentOf(each).type !== 'VariableDeclarator' || each.id)) {
    for (const member of node.body.body) {
      if (member.type === 'StaticBlock' || !member.static) continue;
      shielding.tag(member, 'nocollapse');
      const name = plainKey(member)?.name;
      if (name) shielding.whole.pinned.add(name);
    }
  }
  for (const variable of shielding.tree.topLevelVariables) {
    const definition = variable.defs[0];
    if (definition?.type === 'ImportBinding' && shielding.joined.has(variable)) {
      collapsing.shieldImport(variable);
      shieldCopiedMembers(shielding, variable, (name) => shielding.whole.namesOnThis.has(name));
    }
    if (!definition || definition.type === 'ImportBinding') continue;
    const value = definition.type === 'Variable' ? definition.node.init : definition.node;
    const isSafe =
      !shieldedClasses.has(value!) && collapsing.isSafe(variable, value) && !collapsing.isExtendedThroughCopy(variable);
    if (!isSafe || !shielding.whole.mayCollapse) {
      if (definition.type !== 'Variable') shielding.tag(definition.node, 'nocollapse');
      else if (definition.parent.declarations.length === 1) shielding.tag(definition.parent, 'nocollapse');
      else if (value) shielding.wrap(value, '(0,(', '))', 'outermost');
      shieldCopiedMembers(shielding, variable, (name) => name !== 'prototype');
    }
  }
}
