// Which names of dependencies are those of methods alone. JSON cannot supply such a member, and no list of an object's
// data shows it, so its uses are all in the program's text.
import type * as estree from 'estree';
import { isAssigned } from '../../syntax/positions.js';
import { CLASSES, enclosing, FUNCTIONS, isCallee, isType, parentOf, plainKey, type Node } from '../../syntax/tree.js';
import { append, keyOf, ownerOfThis } from '../functions/graph.js';
import type { Bundled } from './bundled.js';
import { Seals } from './sealed.js';

/** What it takes to list a member: `getOwnPropertyNames`, `for…in`, or only `Object.keys`. */
export const LISTINGS = ['hidden', 'inherited', 'own'] as const;
export type Listing = (typeof LISTINGS)[number];

export interface Definition {
  /** The member of a class or a literal, or the assignment. */
  node: Node;
  listing: Listing;
  /** The class or the constructor function that has it, where the text shows one. */
  holder?: Node;
  /** Whether its object is only ever used with a name after a dot. */
  isSealed?: boolean;
}

export interface Member {
  name: string;
  sites: estree.Identifier[];
  definitions: Map<Node, Definition>;
  /** The sites at which the name may be that of data. */
  doubts: Node[];
}

const BORROWING = /^(call|apply|bind)$/;

export function classAround(node: Node): estree.Class | undefined {
  const owner = ownerOfThis(node);
  return owner && parentOf(owner).type === 'ClassBody' ? enclosing(owner, CLASSES) : undefined;
}

/** The constructor whose `prototype` this is. */
export function constructorOf(bundled: Bundled, node: Node): Node | undefined {
  const value = bundled.valueOf(node);
  if (value.type === 'AssignmentExpression') return constructorOf(bundled, value.left);
  return value.type === 'MemberExpression' && keyOf(value) === 'prototype' ? bundled.valueOf(value.object) : undefined;
}

/** Whether this is a constructor function that has neither a base nor an heir, and shares its prototype with none. */
export function isSolitary(bundled: Bundled, node: Node | undefined): node is Node {
  if (!isType(node, FUNCTIONS)) return false;
  const { id } = (node.type === 'FunctionDeclaration' ? node : parentOf(node)) as estree.VariableDeclarator;
  const uses = (id && bundled.variableOf(id))?.references.filter(({ init }) => !init);
  const isConstructed = (use: Node): boolean => parentOf(use).type === 'NewExpression' && isInvoked(use);
  if (!uses?.length || !uses.every(({ identifier }) => isConstructed(identifier as Node))) return false;
  return !/\b(call|apply|assign|setPrototypeOf)\(\s*this\b(?!\.)/.test(bundled.chunkOf(node).tree.textOf(node));
}

function isFunction(bundled: Bundled, node: Node | null | undefined): boolean {
  const value = node && bundled.valueOf(node);
  if (value?.type === 'AssignmentExpression') return value.operator === '=' && isFunction(bundled, value.right);
  return isType(value, FUNCTIONS) || (value?.type === 'CallExpression' && keyOf(value.callee) === 'bind');
}

/** The constructor whose prototype a literal becomes, or is copied to. */
function constructorFor(bundled: Bundled, literal: Node): Node | undefined {
  const parent = parentOf(literal);
  if (parent.type === 'AssignmentExpression')
    return parent.left.type === 'MemberExpression' ? constructorOf(bundled, parent.left) : undefined;
  const isCopied =
    parent.type === 'CallExpression' && keyOf(parent.callee) === 'assign' && parent.arguments[0] !== literal;
  return isCopied ? constructorOf(bundled, parent.arguments[0]!) : undefined;
}

function definitionAt(bundled: Bundled, seals: Seals, node: Node, isInternal: boolean): Definition | undefined {
  const parent = parentOf(node);
  // TypeScript first sets each export of a CommonJS module to `void 0`.
  const isCode = (value: Node): boolean =>
    value.type === 'AssignmentExpression'
      ? isCode(value.right)
      : isType(bundled.valueOf(value), [...FUNCTIONS, ...CLASSES]) ||
        (value as estree.UnaryExpression).operator === 'void';
  switch (node.type) {
    case 'MethodDefinition':
      if (node.kind !== 'method' && !isInternal) return undefined;
      return { node, listing: 'hidden', holder: parentOf(parent) };
    case 'PropertyDefinition':
      return isFunction(bundled, node.value) ? { node, listing: 'own', holder: parentOf(parent) } : undefined;
    case 'Property': {
      const holder = node.kind === 'init' && isFunction(bundled, node.value) && constructorFor(bundled, parent);
      if (holder) return { node, listing: 'inherited', holder };
      const isSealed =
        node.kind === 'init' && parent.type === 'ObjectExpression' && isCode(node.value) && seals.has(parent);
      return isSealed ? { node, listing: 'hidden', isSealed } : undefined;
    }
    case 'MemberExpression': {
      if (parent.type !== 'AssignmentExpression' || parent.left !== node || parent.operator !== '=') return undefined;
      if (isCode(parent.right) && seals.has(node.object)) return { node: parent, listing: 'hidden', isSealed: true };
      if (!isFunction(bundled, parent)) return undefined;
      if (node.object.type === 'ThisExpression') {
        const owner = ownerOfThis(node);
        return { node: parent, listing: 'own', holder: isSolitary(bundled, owner) ? owner : classAround(node) };
      }
      const [constructor, value] = [constructorOf(bundled, node.object), bundled.valueOf(node.object)];
      // Any script can use what is added to a prototype of the platform's.
      if (constructor)
        return bundled.globalAt(constructor) ? undefined : { node: parent, listing: 'inherited', holder: constructor };
      return isType(value, CLASSES) ? { node: parent, listing: 'own', holder: value } : undefined;
    }
    default:
      return undefined;
  }
}

/** Whether a value is called where it stands. */
export function isInvoked(node: Node): boolean {
  const parent = parentOf(node);
  if (parent.type === 'ChainExpression') return isInvoked(parent);
  if (parent.type === 'SequenceExpression') return parent.expressions.at(-1) === node && isInvoked(parent);
  if (parent.type === 'NewExpression') return parent.callee === node;
  return (
    isCallee(node) || (parent.type === 'MemberExpression' && parent.object === node && BORROWING.test(keyOf(parent)!))
  );
}

/** A class and its bases, as far as the text shows them. The last is no class if it does not. */
export function ancestry(bundled: Bundled, node: Node): Node[] {
  const chain = [node];
  for (const each of chain) {
    const base = isType(each, CLASSES) && each.superClass && bundled.valueOf(each.superClass);
    if (base && !chain.includes(base)) chain.push(base);
  }
  return chain;
}

function isMethodUse(bundled: Bundled, use: Node, holders: ReadonlySet<Node | undefined>): boolean {
  if (use.type !== 'MemberExpression' || keyOf(parentOf(use)) === 'name') return false;
  if (isInvoked(use) || constructorOf(bundled, use.object)) return !isAssigned(use);
  // Another class may get a member of this name from data.
  const user = isType(use.object, ['ThisExpression', 'Super']) && classAround(use);
  return !!user && ancestry(bundled, user).some((each) => holders.has(each));
}

/** Every property name of the program. Those of methods of dependencies have `definitions`. */
export function findMembers(bundled: Bundled): Map<string, Member> {
  const sitesByName = new Map<string, estree.Identifier[]>();
  for (const node of bundled.all('MemberExpression', 'Property', 'MethodDefinition', 'PropertyDefinition')) {
    const key = plainKey(node);
    if (key) append(sitesByName, key.name, key);
  }
  const [members, seals] = [new Map<string, Member>(), new Seals(bundled)];
  for (const [name, sites] of sitesByName) {
    const definitions = new Map<Node, Definition>();
    // Data can address an accessor: a public one by a key, and any with a setter as in `Object.assign(shape, json)`.
    const isInternal =
      name.startsWith('_') && !sites.some((site) => (parentOf(site) as estree.Property).kind === 'set');
    for (const site of sites) {
      const definition = definitionAt(bundled, seals, parentOf(site), isInternal);
      if (definition && bundled.packageOf(site)) definitions.set(site, definition);
    }
    const holders = new Set([...definitions.values()].map(({ holder }) => holder));
    const isDoubt = (site: Node): boolean => !definitions.has(site) && !isMethodUse(bundled, parentOf(site), holders);
    members.set(name, { name, sites, definitions, doubts: definitions.size ? sites.filter(isDoubt) : [] });
  }
  return members;
}
