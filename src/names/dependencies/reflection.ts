// The guards for methods that the program itself finds without naming them: by a computed key, or in a list of keys.
import type * as estree from 'estree';
import { isAssigned } from '../../syntax/positions.js';
import { CLASSES, FUNCTIONS, isType, parentOf, type Node } from '../../syntax/tree.js';
import { keyOf, ownerOfThis, type Graph, type Place } from '../functions/graph.js';
import type { Bundled } from './bundled.js';
import type { Guard, Guards } from './guards.js';
import { constructorOf, isInvoked, LISTINGS, type Listing } from './members.js';

interface Reflection extends Guard {
  object: Node;
  /** Whether what it finds is called, there or where it moves to. */
  isCall?: boolean;
}

const LISTERS = new Map<string | undefined, Listing>([
  ['getOwnPropertyNames', 'hidden'],
  ['getOwnPropertyDescriptors', 'hidden'],
  ['ownKeys', 'hidden'],
  ['keys', 'own'],
  ['values', 'own'],
  ['entries', 'own'],
]);
const BY_KEY = /^(get|has|hasOwn|getOwnPropertyDescriptor)$/;
/** How many property names the object of a computed call is traced through. Two reach a registry that a method fills. */
const GUESSES = 2;

/** Whether a key is plainly a number, a symbol or a text of the program's. */
function isKnownKey(bundled: Bundled, key: Node): boolean {
  const value = bundled.valueOf(key);
  if (isType(value, ['Literal', 'UpdateExpression', 'UnaryExpression', 'PrivateIdentifier'])) return true;
  if (value.type === 'BinaryExpression')
    return (
      value.operator !== '+' ||
      [value.left, value.right].some((each) => typeof (each as estree.Literal).value === 'number')
    );
  if (value.type === 'ConditionalExpression')
    return [value.consequent, value.alternate].every((each) => each.type === 'Literal');
  const root = value.type === 'CallExpression' ? value.callee : value;
  if (bundled.globalAt(root.type === 'MemberExpression' ? root.object : root) === 'Symbol') return true;
  const references = bundled.variableOf(value)?.references ?? [];
  return references.some(({ identifier }) => parentOf(identifier as Node).type === 'UpdateExpression');
}

/** As in `value = value[key]`, with which a path of names is followed. */
export function followsPath(bundled: Bundled, node: estree.MemberExpression): boolean {
  const [parent, variable] = [parentOf(node), bundled.variableOf(node.object)];
  if (!node.computed || !variable || isKnownKey(bundled, node.property)) return false;
  if (parent.type === 'AssignmentExpression') return bundled.variableOf(parent.left) === variable;
  const call = variable.defs[0]?.type === 'Parameter' && parentOf(variable.defs[0].node as Node);
  return !!call && call.type === 'CallExpression' && keyOf(call.callee) === 'reduce' && !isAssigned(node);
}

function findReflections(bundled: Bundled, graph: Graph): Reflection[] {
  const listed = (node: Node, object: Node, listing: Listing): Reflection[] => [
    { node, object, listing, text: 'the methods of an object are listed here' },
  ];
  /** Most computed keys are those of data, so the text must show a function, or an object that has methods. */
  const byKey = (node: Node, object: Node, key: Node | undefined): Reflection[] => {
    if (!key || isKnownKey(bundled, key)) return [];
    const [parent, holder, isOwn] = [parentOf(node), bundled.valueOf(object), !bundled.packageOf(node)];
    const variable = bundled.variableOf(
      parent.type === 'AssignmentExpression' ? parent.left : ((parent as estree.VariableDeclarator).id ?? node),
    );
    const isCall =
      isInvoked(node) ||
      (!!variable && bundled.usesOf(variable).some(isInvoked)) ||
      (!!bundled.ownerOf(node) && graph.placesReachedBy(node).some((place) => graph.isCalled(place)));
    const isTest = node.type === 'BinaryExpression' || (parent as estree.UnaryExpression).operator === 'typeof';
    const isOfMethod = isAssigned(node)
      ? isOwn && isType(bundled.valueOf((parent as estree.AssignmentExpression).right ?? node), FUNCTIONS)
      : isCall ||
        isType(holder, CLASSES) ||
        keyOf(holder) === 'prototype' ||
        (isTest && (isOwn || isType(holder, ['ThisExpression', 'NewExpression']))) ||
        (isOwn && (node.type !== 'MemberExpression' || followsPath(bundled, node))) ||
        (isOwn && holder.type === 'NewExpression' && !!bundled.packageOf(bundled.valueOf(holder.callee)));
    return isOfMethod ? [{ node, object, isCall, text: 'a method is looked up by a computed key here' }] : [];
  };
  const inCall = (call: estree.CallExpression): Reflection[] => {
    const [callee, [object, key]] = [bundled.valueOf(call.callee), call.arguments];
    if (!object || callee.type !== 'MemberExpression' || !/^(Object|Reflect)$/.test(bundled.globalAt(callee.object)!))
      return [];
    const listing = LISTERS.get(keyOf(callee));
    return listing ? listed(call, object, listing) : BY_KEY.test(keyOf(callee)!) ? byKey(call, object, key) : [];
  };
  const inPattern = (node: estree.Property): Reflection[] => {
    const { init } = parentOf(parentOf(node)) as estree.VariableDeclarator;
    const text = 'a method is looked up by a computed key here';
    return init && parentOf(node).type === 'ObjectPattern' && !isKnownKey(bundled, node.key)
      ? [{ node, object: init, text }]
      : [];
  };
  return [
    ...bundled
      .all('MemberExpression')
      .flatMap((node) => (node.computed ? byKey(node, node.object, node.property) : [])),
    ...bundled.all('Property').flatMap((node) => (node.computed ? inPattern(node) : [])),
    ...bundled
      .all('BinaryExpression')
      .flatMap((node) => (node.operator === 'in' ? byKey(node, node.right, node.left) : [])),
    ...bundled.all('CallExpression').flatMap(inCall),
    ...bundled.all('ForInStatement').flatMap((node) => listed(node, node.right, 'inherited')),
  ];
}

/** The class or the constructor function that a place stands for, or stands for an instance of. */
function holderAt(bundled: Bundled, place: Place): Node | undefined {
  if (typeof place === 'string' || !('type' in place)) return undefined;
  switch (place.type) {
    case 'hub':
      return place.instancesOf && parentOf(place.instancesOf);
    case 'ClassBody':
      return parentOf(place);
    case 'ThisExpression':
      return ownerOfThis(place);
    case 'NewExpression':
      return isType(bundled.valueOf(place.callee), FUNCTIONS) ? bundled.valueOf(place.callee) : undefined;
    default:
      return isType(place, CLASSES) ? place : undefined;
  }
}

export function guardReflection(bundled: Bundled, guards: Guards, graph: Graph): void {
  const starts: (Reflection & { place: Place; depth: 0 })[] = [];
  for (const each of findReflections(bundled, graph)) {
    const owner = bundled.ownerOf(each.node);
    // The bundler's helpers copy members under their own names.
    const isCopy = !owner && !each.isCall;
    if (!owner?.package) {
      if (!isCopy && !guards.origins.isLiteral(each.object)) guards.expose([each.object], each);
      continue;
    }
    const constructor = constructorOf(bundled, each.object);
    const isKnown = isType(constructor, [...CLASSES, ...FUNCTIONS]);
    if (constructor && !bundled.globalAt(constructor)) guards.keepFamily(isKnown ? constructor : each.node, each);
    starts.push({ ...each, place: graph.placeOf(constructor ?? each.object), depth: 0 });
  }
  const keep = (place: Place, guessed: number, guard: Guard): void => {
    const holder = holderAt(bundled, place);
    if (holder && (!guessed || guards.mayMeet(guard.node, holder))) guards.keepFamily(holder, guard);
  };
  graph.trace(
    starts.filter(({ isCall }) => isCall),
    { guesses: GUESSES, deepest: 1 },
    keep,
  );
  for (const listing of LISTINGS) {
    const some = starts.filter((each) => (each.listing ?? 'hidden') === listing);
    // Methods that are not enumerable are listed on purpose, so their object is worth looking for further away.
    graph.trace(
      some.filter((each) => each.listing === 'hidden'),
      { guesses: 1, deepest: 1 },
      keep,
    );
    graph.trace(some, { guesses: 0, deepest: 1 }, keep);
  }
}
