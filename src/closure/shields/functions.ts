import type * as estree from 'estree';
import {
  enclosing,
  FUNCTIONS,
  isCallee,
  isType,
  parentOf,
  plainKey,
  type FunctionNode,
  type Node,
  type Tree,
} from '../../syntax/tree.js';
import { Rejection } from '../failure.js';
import type { Shielding } from '../shielding.js';
import type { Notes } from './comments.js';
import { awaitsAtTopLevel } from './module-syntax.js';

/** Where the name of a function is used, if it has one and all its uses are in sight. */
function usesOf({ tree, joined }: Shielding, node: FunctionNode): Node[] | undefined {
  const parent = parentOf(node);
  const name =
    node.type === 'FunctionDeclaration' ? node.id : parent.type === 'VariableDeclarator' ? parent.id : undefined;
  const variable = name ? tree.variableOf(name) : undefined;
  if (joined.has(variable)) return undefined;
  return variable?.references.filter((use) => !use.init).map((use) => use.identifier as Node);
}

function isOnlyCalled(shielding: Shielding, node: FunctionNode): boolean {
  return isCallee(node) || !!usesOf(shielding, node)?.every(isCallee);
}

/** Closure removes unused parameters from the end, which changes `length`. */
export function shieldParameters(shielding: Shielding, notes: Notes): void {
  const nameOf = (node: Node | null | undefined): string | undefined =>
    node ? (node.type === 'Identifier' ? node : plainKey(node))?.name : undefined;
  const lengths = shielding.tree.all('MemberExpression').filter((member) => plainKey(member)?.name === 'length');
  const measured = new Set(lengths.flatMap(({ object }) => nameOf(object) ?? []));
  for (const node of shielding.tree.all(...FUNCTIONS)) {
    const optionalAt = node.params.findIndex((parameter) => isType(parameter, ['AssignmentPattern', 'RestElement']));
    const last = node.params[(optionalAt < 0 ? node.params.length : optionalAt) - 1];
    if (!last) continue;
    const said = notes.get(node.params.at(-1)!.start) ?? [];
    // It also removes a parameter that every call gives the same value, unless it loses sight of the calls.
    // And it removes a constructor that only passes its arguments on.
    const holder = parentOf(node);
    const name = nameOf(
      node.type === 'FunctionDeclaration' ? node.id : holder.type === 'VariableDeclarator' ? holder.id : holder,
    );
    const passesOn = name === 'constructor' && /^\{\s*super\([^;]*;?\s*\}$/.test(shielding.tree.textOf(node.body));
    const isCounted =
      said.includes('counted') || (!said.includes('uncounted') && (passesOn || measured.has(name ?? '')));
    if (isCounted) {
      if (node.type === 'ArrowFunctionExpression') shielding.shield(node);
      else shielding.mentionInBody(node, ['arguments']);
    }
    if (last.type !== 'Identifier') continue;
    const isUnused = !shielding.tree.variableOf(last)!.references.some((use) => use.isRead());
    if (isCounted || (isUnused && !said.includes('uncounted') && !isOnlyCalled(shielding, node)))
      shielding.mentionInBody(node, [last.name]);
  }
}

/**
 * Closure moves `(() => n)()` past `n = 1`, since it does not look inside a function that has no effect, and inlining
 * can turn the call of any closure into that. Methods stay put, as do a module's functions if exported or only called.
 */
export function shieldClosures(shielding: Shielding): void {
  const { tree } = shielding;
  const isWrapped = awaitsAtTopLevel(tree);
  for (const node of tree.all(...FUNCTIONS)) {
    if (parentOf(node).type === 'MethodDefinition') continue;
    const isOutermost = !isWrapped && !enclosing(node, FUNCTIONS);
    const isExported = usesOf(shielding, node)?.some((use) => parentOf(use).type === 'ExportSpecifier');
    if (isOutermost && (isExported || isOnlyCalled(shielding, node))) continue;
    if (tree.scopes.acquire(node, true)!.through.some(({ resolved }) => resolved)) shielding.mentionInBody(node, ['0']);
  }
}

/** Closure visits a field's value twice unless it has an effect, and crashes as it removes a variable of a function there. */
export function shieldFieldFunctions(shielding: Shielding): void {
  const { tree } = shielding;
  for (const field of tree.all('PropertyDefinition')) {
    if (field.value && !field.static && FUNCTIONS.some((type) => tree.contains(field.value!, type)))
      shielding.shield(field.value);
  }
}

/**
 * An async function calls the `then` of what it returns, which is what starts a lazy query. Where no caller uses the
 * result, Closure drops the `return`, unless it loses sight of the callers.
 */
export function shieldAsyncResults(shielding: Shielding): void {
  const { tree, risks, whole } = shielding;
  const results = [
    ...tree.all('ReturnStatement').flatMap(({ argument }) => argument ?? []),
    ...tree.all('ArrowFunctionExpression').flatMap(({ body }) => (body.type === 'BlockStatement' ? [] : body)),
  ].filter((node) => !risks.isPrimitive(node) && !isType(node, ['AwaitExpression', 'ArrayExpression']));
  for (const node of new Set(results.map((result) => enclosing(result, FUNCTIONS)!))) {
    if (!node.async) continue;
    const holder = parentOf(node);
    const name = node.type === 'FunctionDeclaration' ? node.id : holder.type === 'VariableDeclarator' && holder.id;
    const isMethod = holder.type === 'MethodDefinition' || (holder.type === 'Property' && holder.method);
    shielding.mentionInBody(node, [name && name.type === 'Identifier' ? name.name : '0']);
    if (isMethod) whole.pinned.add(plainKey(holder)?.name ?? '');
    else if (!name && node.type !== 'FunctionDeclaration') shielding.shield(node);
  }
}

/** In `(x, get = () => x) => { var x; }` there are two variables, which Closure takes for one. */
export function refuseRedeclaredParameters({ tree, removed }: Shielding): void {
  for (const { name, defs, references, scope } of tree.scopes.scopes.flatMap(({ variables }) => variables)) {
    if (defs[0]?.type !== 'Parameter' || defs.length < 2) continue;
    const { body } = scope.block as FunctionNode;
    if (
      references.some(({ from, identifier }) => from !== scope && (identifier as estree.Identifier).start < body.start)
    )
      throw new Rejection(`the parameter ${name} is declared again, and a default value holds on to it`, [
        { chunk: removed.chunk, offset: body.start },
      ]);
  }
}

/** Each copy of an inlined template has its own strings array. Closure inlines no function that mentions `eval`. */
export function shieldTaggedTemplates(shielding: Shielding): void {
  const owners = new Set(
    shielding.tree.all('TaggedTemplateExpression').map((template) => enclosing(template, FUNCTIONS)),
  );
  for (const owner of owners) if (owner) shielding.mentionInBody(owner, ['eval']);
}

export function findTakenNames(trees: Tree[]): Set<string> {
  const members = trees.flatMap((tree) => [
    ...tree.all('MemberExpression'),
    ...tree.all('ObjectPattern').flatMap(({ properties }) => properties),
  ]);
  return new Set(members.flatMap((member) => (isCallee(member) ? [] : (plainKey(member)?.name ?? []))));
}

/** Closure turns the members of a literal into variables, after which a method no longer has its key as its `name`. */
export function shieldMethodNames(shielding: Shielding): void {
  const { tree, whole } = shielding;
  const taken = whole.takenNames;
  if (!taken.has('name')) return;
  // A method whose name is read is never renamed.
  const mayBeNamed = (property: estree.Property | estree.SpreadElement): boolean => {
    const name = property.type === 'Property' && property.method && plainKey(property)?.name;
    return !!name && taken.has(name) && !whole.placeholders.has(name);
  };
  for (const literal of tree.all('ObjectExpression'))
    if (literal.properties.some(mayBeNamed)) shielding.shield(literal);
}
