import ts from '#typescript';
import { contentsOf, isOpen, isUntyped } from '../surface/open-types.js';
import { enclosingDeclare, isForeign } from '../surface/visibility.js';
import { signatureOf, type Call } from './calls.js';
import type { Heap } from './heap.js';
import { take } from './outside.js';
import { give, Reach } from './reach.js';
import type { Shape } from './shape.js';

import { eachDefinition } from './keys.js';
import { protocolUse } from './member.js';
import { read } from './properties.js';

/** Whether a function of others may look at any key of an argument of this declared type. */
function mayReflect(heap: Heap, type: ts.Type, signature: ts.Signature, depth = 0): boolean {
  const { project, checker } = heap;
  if (type.isUnionOrIntersection()) return type.types.some((each) => mayReflect(heap, each, signature, depth));
  if (type.isTypeParameter()) {
    const isOwn = type.symbol.declarations?.[0]?.parent === signature.declaration;
    if (depth > 0 || !isOwn) return false;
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

/**
 * Some untyped parameters are there for an object's identity: a callback's `this`, and the one argument of a
 * dependency's function that returns nothing, when a public class passes itself to it, as in `clearData(this)`.
 */
function onlyIdentifies(
  { project, surface }: Heap,
  { written }: Call,
  signature: ts.Signature,
  parameter: ts.Symbol,
): boolean {
  if (parameter.name === 'thisArg') return true;
  const [argument] = written?.length === 1 && signature.parameters.length === 1 ? written : [];
  const owner = argument?.kind === ts.SyntaxKind.ThisKeyword ? ts.findAncestor(argument, ts.isClassLike) : undefined;
  const file = signature.getDeclaration().getSourceFile();
  const isPlatform = project.program.isSourceFileDefaultLibrary(file) || file.fileName.includes('/@types/node/');
  return (
    !isPlatform &&
    !!(signature.getReturnType().flags & ts.TypeFlags.Void) &&
    !!owner?.members.some((member) => surface.byDeclaration.has(member))
  );
}

/** The members that a parameter's type names are used, even where the object's own type hides them. */
function keepListed(shape: Shape, type: ts.Type, node: ts.Node): void {
  const lists = (name: string): boolean =>
    (type.isUnion() ? type.types : [type]).some((each) => each.flags & ts.TypeFlags.Object && each.getProperty(name));
  shape.cell.once(type, () =>
    eachDefinition(shape, ({ name }) => {
      if (name !== 'constructor' && lists(name))
        give(read(shape.cell, protocolUse(name, node)), Reach.open, {
          node,
          text: 'it is passed here to code outside the build',
        });
    }),
  );
}

type ReachOf = (shape: Shape) => Reach;

function reachAt(callee: Shape, made: Call, at: number | 'this'): Reach | ReachOf {
  const { heap } = callee;
  const { checker, project } = heap;
  if (callee === heap.mixed) return Reach.lost;
  const declaration = signatureOf(made)?.declaration;
  const isOthers = declaration
    ? isForeign(project, declaration) || !!enclosingDeclare(declaration)
    : callee === heap.data;
  if (!declaration || ts.isJSDocSignature(declaration)) return isOthers ? Reach.everything : Reach.open;
  const signature = checker.getSignatureFromDeclaration(declaration)!;
  const last = signature.parameters.at(-1);
  const hasRest = !!last?.valueDeclaration && ts.isRestParameter(last.valueDeclaration as ts.ParameterDeclaration);
  const isRest = at !== 'this' && hasRest && at >= signature.parameters.length - 1;
  const parameter = at === 'this' ? signature.thisParameter : isRest ? last : signature.parameters[at];
  if (!parameter) return isOthers ? Reach.open : Reach.typed;
  const declared = checker.getTypeOfSymbol(parameter);
  const type = (isRest && declared.getNumberIndexType()) || declared;
  if (!isOthers) return isOpen(project, type) ? Reach.open : Reach.typed;
  if (mayReflect(heap, type, signature))
    return onlyIdentifies(heap, made, signature, parameter) ? Reach.open : Reach.everything;
  const isPlatform =
    project.program.isSourceFileDefaultLibrary(declaration.getSourceFile()) &&
    !(type.flags & ts.TypeFlags.Instantiable);
  return (shape) => {
    if (shape.kind !== 'object' || shape.builtin || !ts.isClassLike(shape.node!)) return Reach.open;
    keepListed(shape, type, made.node);
    // The platform uses no more of an instance than its types say.
    return isPlatform ? Reach.typed : Reach.open;
  };
}

/** Asks the checker once, and only if an object is passed. */
function reachOf(callee: Shape, made: Call, ...places: (number | 'this')[]): ReachOf {
  let reaches: (Reach | ReachOf)[] | undefined;
  return (shape) => {
    reaches ??= places.map((at) => reachAt(callee, made, at));
    return Math.max(...reaches.map((reach) => (typeof reach === 'function' ? reach(shape) : reach))) as Reach;
  };
}

export function callOutside(callee: Shape, made: Call): void {
  const { heap } = callee;
  const trail = { node: made.node, text: 'it is passed here to code outside the build' };
  made.args.forEach((argument, at) => give(argument, reachOf(callee, made, at), trail));
  give(made.rest, reachOf(callee, made, ...[0, 1, 2].map((more) => made.args.length + more)), trail);
  if (made.bindsSelf || callee === heap.mixed) give(made.self, reachOf(callee, made, 'this'), trail);
  if (made.form === 'super' || ts.isExpressionStatement(made.node.parent)) return;
  const signature = signatureOf(made);
  const isOthers = !!signature?.declaration && isForeign(heap.project, signature.declaration);
  if (callee !== heap.outside) made.result.add(callee);
  if (signature) take(heap, signature.getReturnType(), isOthers).flowTo(made.result);
  else made.result.add(callee);
}
