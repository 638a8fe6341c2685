// The values that go into a function and come out of it.
import ts from '#typescript';
import { isReference } from '../../surface/types.js';
import type { Context, Holders, Value } from './holders.js';

function restOf({ parameters }: ts.Signature): ts.Symbol | undefined {
  const declaration = parameters.at(-1)?.valueDeclaration;
  return declaration && ts.isParameter(declaration) && declaration.dotDotDotToken ? parameters.at(-1) : undefined;
}

/** How many positions have a type of their own. A rest parameter has one for each element of a tuple, or else one. */
export function positionsOf({ checker }: Holders, signature: ts.Signature): number {
  const last = signature.parameters.at(-1);
  const type = last && (restOf(signature) || !last.valueDeclaration) && checker.getTypeOfSymbol(last);
  const elements = type && isReference(type) && checker.isTupleType(type) ? checker.getTypeArguments(type).length : 1;
  return signature.parameters.length + Math.max(elements, 1) - 1;
}

/** Nothing for an argument that the function does not declare. */
export function parameterAt(
  holders: Holders,
  signature: ts.Signature,
  at: number,
  context: Context,
): Value | undefined {
  const isSpread = restOf(signature) || at < positionsOf(holders, signature);
  const symbol = signature.parameters[at] ?? (isSpread ? signature.parameters.at(-1) : undefined);
  if (!symbol) return undefined;
  // A parameter that was made from a tuple has no declaration, and stands for the one that spreads the tuple.
  const declaration = symbol.valueDeclaration ?? signature.declaration?.parameters.at(-1);
  return holders.declared(signature.getTypeParameterAtPosition(at), declaration, context);
}

export function receiverOf(holders: Holders, { thisParameter }: ts.Signature, context: Context): Value | undefined {
  return (
    thisParameter &&
    holders.declared(holders.checker.getTypeOfSymbol(thisParameter), thisParameter.valueDeclaration, context)
  );
}

/** With `this`, if it is declared. */
export function parametersOf(holders: Holders, signature: ts.Signature, context: Context): Value[] {
  const length = positionsOf(holders, signature);
  const values = Array.from({ length }, (_, at) => parameterAt(holders, signature, at, context));
  return [receiverOf(holders, signature, context), ...values].filter((value) => value !== undefined);
}

export function resultOf(holders: Holders, signature: ts.Signature, context: Context): Value {
  return holders.declared(signature.getReturnType(), signature.declaration, context);
}
