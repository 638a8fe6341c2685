import ts from '#typescript';
import { contentsOf, isOpen, isUntyped } from '../surface/open-types.js';
import { isForeign } from '../surface/visibility.js';
import { signatureOf, type Call } from './calls.js';
import type { Heap } from './heap.js';
import { take } from './outside.js';
import { give, Reach } from './reach.js';
import type { Shape } from './shape.js';

/** Whether a function of others may look at any key of an argument of this declared type. */
function mayReflect(heap: Heap, type: ts.Type, signature: ts.Signature, depth = 0): boolean {
  const { project, checker } = heap;
  if (type.isUnionOrIntersection()) return type.types.some((each) => mayReflect(heap, each, signature, depth));
  if (type.isTypeParameter()) {
    if (depth > 0 || !signature.typeParameters?.includes(type)) return false;
    // `remove<T>(list: T[], item: T)` only compares. `observe<T>(target: T)` may do anything.
    const parts = signature.parameters
      .map((parameter) => checker.getTypeOfSymbol(parameter))
      .flatMap((each) => (each.isUnion() ? each.types : each));
    return !parts.some((each) => contentsOf(project, each)?.includes(type));
  }
  const contents = contentsOf(project, type);
  if (contents) return depth < 3 && contents.some((each) => mayReflect(heap, each, signature, depth + 1));
  return isUntyped(project, type);
}

function reachOf(callee: Shape, made: Call, at: number | 'this'): Reach {
  const { heap } = callee;
  const { checker, project } = heap;
  if (callee === heap.mixed) return Reach.lost;
  const declaration = signatureOf(made)?.declaration;
  const isOthers = declaration
    ? isForeign(project, declaration) || !!heap.requests.forDeclaration(declaration)
    : callee === heap.data;
  if (!declaration || ts.isJSDocSignature(declaration)) return isOthers ? Reach.everything : Reach.open;
  const signature = checker.getSignatureFromDeclaration(declaration)!;
  const last = signature.parameters.at(-1);
  const isRest =
    at !== 'this' &&
    at >= signature.parameters.length - 1 &&
    !!last?.valueDeclaration &&
    ts.isRestParameter(last.valueDeclaration as ts.ParameterDeclaration);
  const parameter = at === 'this' ? signature.thisParameter : isRest ? last : signature.parameters[at];
  if (!parameter) return isOthers ? Reach.foreign : Reach.typed;
  const declared = checker.getTypeOfSymbol(parameter);
  const type = (isRest && declared.getNumberIndexType()) || declared;
  if (isOthers) return mayReflect(heap, type, signature) ? Reach.everything : Reach.foreign;
  return isOpen(project, type) ? Reach.open : Reach.typed;
}

export function callOutside(callee: Shape, made: Call): void {
  const { heap } = callee;
  const trail = { node: made.node, text: 'it is passed here to code outside the build' };
  made.args.forEach((argument, at) => give(argument, () => reachOf(callee, made, at), trail));
  give(
    made.rest,
    () => Math.max(...[0, 1, 2].map((more) => reachOf(callee, made, made.args.length + more))) as Reach,
    trail,
  );
  if (made.bindsSelf || callee === heap.mixed) give(made.self, () => reachOf(callee, made, 'this'), trail);
  if (made.form === 'super' || ts.isExpressionStatement(made.node.parent)) return;
  const signature = signatureOf(made);
  const isOthers = !!signature?.declaration && isForeign(heap.project, signature.declaration);
  if (callee !== heap.outside) made.result.add(callee);
  if (signature) take(heap, signature.getReturnType(), isOthers).flowTo(made.result);
  else made.result.add(callee);
}
