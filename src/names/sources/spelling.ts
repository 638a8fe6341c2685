// Why a name stays whatever its objects do: other code declares it, or a string can spell it.
import type ts from 'typescript';
import { causeAt } from './causes.js';
import type { Trail } from './graph.js';
import type { World } from './world.js';

/** Names that the language or the platform looks for on any object, or that a primitive converts to. */
const PROTOCOL = new Set([
  ...['constructor', 'prototype', '__proto__', 'toString', 'toLocaleString', 'valueOf', 'hasOwnProperty', 'toJSON'],
  ...['isPrototypeOf', 'propertyIsEnumerable', 'then', 'next', 'return', 'throw', 'handleEvent', 'stack', 'name'],
  ...['message', 'length', 'true', 'false', 'null', 'undefined', 'NaN', 'Infinity'],
]);

/** For a member of any class, private ones too. */
export function spelledAnywhere({ ledger }: World, name: string): Trail | undefined {
  if (PROTOCOL.has(name)) return causeAt('protocol', undefined);
  const literal = (ledger.makesCodeFromText ? ledger.words : ledger.keyWords).get(name);
  return literal && causeAt('quoted', literal);
}

/** For the members that are not private, which any namesake can stand for. */
export function declaredElsewhere(
  { surface, foreignNames, holders, declarationsByName }: World,
  name: string,
): Trail | undefined {
  const isPublic = (node: ts.Declaration): boolean => surface.members.has(node);
  if (surface.names.has(name)) return causeAt('public', declarationsByName.get(name)?.find(isPublic));
  const declaration = foreignNames.all.get(name);
  return declaration && causeAt('declared', declaration, holders.owners.of(declaration)?.label);
}
