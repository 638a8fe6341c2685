import type * as estree from 'estree';
import { isAssigned } from '../../syntax/positions.js';
import { FUNCTIONS, isCallee, isType, parentOf, plainKey, type Node, type Tree } from '../../syntax/tree.js';
import { cached } from '../../cached.js';

const NOT_IN_NAMES = /[^\p{ID_Continue}$]+/u;

export function isName(text: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(text);
}

export function propertyNamesIn(tree: Tree): estree.Identifier[] {
  return tree
    .all('MemberExpression', 'Property', 'MethodDefinition', 'PropertyDefinition')
    .flatMap((node) => plainKey(node) ?? []);
}

/**
 * Whether a string literal stands where TypeScript puts a member's name when it lowers a field, `super` or a rest pattern. Such
 * a string is followed as a listed key is, and so is renamed with its member unless it is used as text.
 */
export function isLoweredName(node: estree.Literal): boolean {
  const argument = parentOf(node).type === 'ArrayExpression' ? parentOf(node) : node;
  const call = parentOf(argument);
  if (call.type !== 'CallExpression' || call.arguments[1] !== argument) return false;
  if (argument !== node) return call.callee.type === 'Identifier' && call.callee.name === '__rest';
  const method = plainKey(call.callee)?.name;
  const isOfReflect =
    call.callee.type === 'MemberExpression' &&
    call.callee.object.type === 'Identifier' &&
    call.callee.object.name === 'Reflect';
  if (isOfReflect && (method === 'get' || method === 'set'))
    return call.arguments.length === (method === 'get' ? 3 : 4);
  return method === 'defineProperty' && call.arguments[2]?.type === 'ObjectExpression';
}

export function nameAt(site: Node): string {
  return site.type === 'Identifier' ? site.name : String((site as estree.Literal).value);
}

export function stringsIn(tree: Tree): string[] {
  return [
    ...tree.all('Literal').flatMap(({ value }) => (typeof value === 'string' ? value : [])),
    ...tree.all('TemplateElement').flatMap(({ value }) => value.cooked ?? value.raw),
  ];
}

export function wordsIn(text: string): string[] {
  return text.split(NOT_IN_NAMES);
}

export function isDefinition(member: Node): boolean {
  return member.type === 'MemberExpression' ? isAssigned(member) : parentOf(member).type !== 'ObjectPattern';
}

function definesFunction(member: Node): boolean {
  const parent = parentOf(member);
  if (member.type === 'MemberExpression')
    return parent.type === 'AssignmentExpression' && isType(parent.right, FUNCTIONS);
  return 'kind' in member && member.kind !== 'get' && 'value' in member && isType(member.value as Node, FUNCTIONS);
}

/** Whether a member is called, and it would be an error if the object lacked it. */
export function isSureCall(member: Node): boolean {
  return isCallee(member) && !(parentOf(member) as estree.SimpleCallExpression).optional;
}

function exportedNames(tree: Tree): string[] {
  const declared = tree
    .all('ExportNamedDeclaration')
    .flatMap(({ declaration }) => (declaration ? tree.scopes.getDeclaredVariables(declaration) : []));
  const listed = tree.all('ExportSpecifier', 'ExportAllDeclaration').flatMap(({ exported }) => exported ?? []);
  return [
    'default',
    ...declared.map(({ name }) => name),
    ...listed.map((node) => (node.type === 'Identifier' ? node.name : String(node.value))),
  ];
}

/** What the program's text says about names, before any value is followed. */
export class Vocabulary {
  /** Every identifier that is used as a property name, and the names of exports. */
  readonly names = new Set<string>();
  /** The names that the program gives to a member or assigns. */
  readonly defined = new Set<string>();
  /** The names under which a member is deleted, or gets something else than a function that is written in place. */
  readonly replaced = new Set<string>();
  /** The names that are used for more than a call that is sure to be made. */
  readonly notOnlyCalled = new Set<string>();
  /** Which of `undefined` and `null` a literal has as a key. */
  readonly nullishNames = new Set<string>();
  private words: string | undefined;
  private readonly matches = new Map<string, boolean>();
  private readonly inLiterals = new Map<string, boolean>();

  constructor(private readonly trees: readonly Tree[]) {
    for (const tree of trees) {
      for (const identifier of propertyNamesIn(tree)) {
        this.names.add(identifier.name);
        const member = parentOf(identifier);
        if (isDefinition(member)) this.defined.add(identifier.name);
        if (isDefinition(member) && !definesFunction(member)) this.replaced.add(identifier.name);
        if (!isSureCall(member)) this.notOnlyCalled.add(identifier.name);
      }
      for (const { key, computed } of tree.all('Property', 'MethodDefinition', 'PropertyDefinition')) {
        const name = computed || key.type === 'PrivateIdentifier' ? undefined : nameAt(key);
        if (name !== undefined && isName(name)) this.names.add(name);
        if (name === 'undefined' || name === 'null') this.nullishNames.add(name);
      }
      for (const literal of tree.all('Literal'))
        if (typeof literal.value === 'string' && isName(literal.value) && isLoweredName(literal))
          this.names.add(literal.value);
      for (const name of exportedNames(tree)) this.names.add(name);
    }
  }

  /** The length of the program's text. */
  get size(): number {
    return this.trees.reduce((sum, { code }) => sum + code.length, 0);
  }

  /** Whether one of the program's strings matches. */
  hasText(pattern: RegExp): boolean {
    return cached(this.matches, pattern.source, () => this.trees.flatMap(stringsIn).some((text) => pattern.test(text)));
  }

  /** Whether cutting a string literal and changing its case could give this name. */
  isInLiterals(name: string): boolean {
    this.words ??= [...new Set(this.trees.flatMap(stringsIn).flatMap(wordsIn))].join(' ').toLowerCase();
    return cached(this.inLiterals, name, () => this.words!.includes(name.toLowerCase()));
  }
}
