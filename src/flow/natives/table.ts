// The parts of the standard library that values merely pass through. Any other part is outside code, which is safe.
import ts from '#typescript';
import type { Call } from '../calls.js';
import type { Cell } from '../cell.js';
import type { Heap } from '../heap.js';
import type { Use } from '../member.js';
import { readOutside } from '../outside.js';
import { callOutside } from '../outside-calls.js';
import { keepForPlatform } from '../properties.js';
import { give, Reach } from '../reach.js';
import type { Shape } from '../shape.js';
import { standingOf } from '../standing.js';
import { arrayModels } from './arrays.js';
import { collectionModels } from './collections.js';
import { functionModels } from './functions.js';
import { objectModels } from './objects.js';
import { promiseModels } from './promises.js';

/** Connects a call's arguments, and returns its result. */
export type Model = (call: Call, heap: Heap) => Cell | void;
/** A key lists the names that share a model: `Array.prototype.pop shift`. */
export type Models = Record<string, Model>;

const DEEPEST_CALL = 4;
const ALIASES: Record<string, string> = { WeakMap: 'Map', WeakSet: 'Set' };
const HOLDS_NOTHING = new Set(['length', 'size', 'name']);
const PROTOTYPES: Record<string, object> = {
  Object: Object.prototype,
  Array: Array.prototype,
  Map: Map.prototype,
  Set: Set.prototype,
  Promise: Promise.prototype,
  Function: Function.prototype,
};
const INTERFACES: [RegExp, string][] = [
  [/^(Readonly)?Array$/, 'Array'],
  [/^(Readonly|Weak)?Map$/, 'Map'],
  [/^(Readonly|Weak)?Set$/, 'Set'],
  [/^Promise(Like)?$/, 'Promise'],
  [/^(Callable|Newable)?Function$/, 'Function'],
  [/^Object$/, 'Object'],
];

function models(heap: Heap): Map<string, Model> {
  return heap.once('models', () => {
    const groups = [arrayModels, collectionModels, functionModels, objectModels, promiseModels].flatMap((some) =>
      Object.entries(some()),
    );
    return new Map(
      groups.flatMap(([key, model]) => {
        const owner = key.slice(0, key.lastIndexOf('.') + 1);
        return key
          .slice(owner.length)
          .split(' ')
          .map((name) => [owner + name, model] as const);
      }),
    );
  });
}

function isKnownPath(heap: Heap, path: string): boolean {
  const paths = heap.once(
    'paths',
    () =>
      new Set(
        [...models(heap).keys()].flatMap((key) =>
          key.split('.').map((_, at, steps) => steps.slice(0, at + 1).join('.')),
        ),
      ),
  );
  return paths.has(path);
}

export function nativeGlobal(heap: Heap, name: string): Shape | undefined {
  const path = Object.hasOwn(ALIASES, name) ? ALIASES[name]! : name;
  return path !== 'Iterator' && isKnownPath(heap, path) ? heap.native(path) : undefined;
}

/** The model for a method of an outside array, promise or function, which is known by its declaration. */
export function nativeMethodFor(heap: Heap, { name, declarations }: Use): Shape | undefined {
  const owner = declarations[0]?.parent;
  if (
    !owner ||
    !ts.isInterfaceDeclaration(owner) ||
    !heap.project.program.isSourceFileDefaultLibrary(owner.getSourceFile())
  )
    return undefined;
  const path = `${INTERFACES.find(([pattern]) => pattern.test(owner.name.text))?.[1]}.prototype.${name}`;
  return models(heap).has(path) ? heap.native(path) : undefined;
}

export function nativeMember(owner: Shape, use: Use, result: Cell): void {
  const { heap } = owner;
  const [root, step] = owner.text!.split('.') as [string, string?];
  const isPrototype = step === 'prototype' && owner.text === `${root}.prototype`;
  const candidates = [owner.text, ...(isPrototype ? [] : ['Function.prototype']), 'Object.prototype'];
  const path = candidates.map((each) => `${each}.${use.name}`).find((each) => isKnownPath(heap, each));
  if (path) {
    keepForPlatform(use);
    result.add(heap.native(path));
  } else if (owner.text === 'Symbol') {
    keepForPlatform(use);
    result.add(heap.key(`@${use.name}`));
  } else if (!isPrototype) {
    readOutside(heap.outside, use, result, false);
  } else if (
    use.name in (PROTOTYPES[root] ?? {}) ||
    (root !== 'Object' && root !== 'Function' && isAddedByOthers(heap, use))
  ) {
    keepForPlatform(use);
    if (use.name === 'name') result.add(heap.text);
    else if (use.name === 'constructor') result.add(heap.native(root));
    else if (!HOLDS_NOTHING.has(use.name) && use.name !== '__proto__') result.add(heap.native('unknown method'));
  }
}

/** A method that is newer than the Node that runs us, or that a polyfill adds. */
function isAddedByOthers(heap: Heap, { name, declarations }: Use): boolean {
  const { isForeign, isRequested } = standingOf(heap, name, declarations);
  const isOfBuiltin = ({ parent }: ts.Node): boolean =>
    ts.isInterfaceDeclaration(parent) && /Array$|Map$|Set$|Promise$|Iterator|Generator/.test(parent.name.text);
  return (isForeign || isRequested) && declarations.some(isOfBuiltin);
}

export function callNative(callee: Shape, made: Call): void {
  const { heap } = callee;
  const model = made.depth < DEEPEST_CALL ? models(heap).get(callee.text!) : undefined;
  if (model) return (model(made, heap) || heap.nothing).flowTo(made.result);
  give(made.self, Reach.open, { node: made.node, text: 'a method of the platform is called on it here' });
  callOutside(heap.outside, made);
}
