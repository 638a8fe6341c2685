// Calls across the boundary, in either direction.
import ts from '#typescript';
import { contentsOf } from '../../surface/open-types.js';
import { Call, type Values } from '../language/values.js';
import type { Crossings } from './crossings.js';
import { leavingReason } from './party.js';

interface Parameter {
  type: ts.Type;
  declaration: ts.Node | undefined;
}

function parametersOf({ project }: Crossings, signature: ts.Signature): { fixed: Parameter[]; rest: Parameter[] } {
  const { checker } = project;
  const [fixed, rest]: [Parameter[], Parameter[]] = [[], []];
  for (const symbol of signature.parameters) {
    const [type, declaration] = [checker.getTypeOfSymbol(symbol), symbol.valueDeclaration];
    if (!declaration || !ts.isParameter(declaration) || !declaration.dotDotDotToken) {
      // A parameter that TypeScript made up, by joining or spreading others, may be a rest parameter.
      const elements = !declaration && symbol === signature.parameters.at(-1) ? contentsOf(project, type) : undefined;
      rest.push(...(elements ?? []).map((each) => ({ type: each, declaration })));
      fixed.push({ type, declaration });
      continue;
    }
    const list = checker.getBaseConstraintOfType(type) ?? type;
    const isGeneric = !!(type.flags & ts.TypeFlags.Instantiable);
    const elements = (list.isUnion() ? list.types : [list]).flatMap(
      (each) => contentsOf(project, each) ?? checker.getAnyType(),
    );
    rest.push(
      ...[...elements, ...(isGeneric ? [checker.getAnyType()] : [])].map((each) => ({ type: each, declaration })),
    );
  }
  return { fixed, rest };
}

/** The program calls a function of theirs. A call that no signature describes is one with no types. */
export function callOut(crossings: Crossings, all: readonly ts.Signature[], call: Call, receivers: Values): void {
  const { heap, party, project } = crossings;
  const reason = heap.reason(
    'boundary',
    `its object is handed to a ${party.kind} here, with a type that lists no names`,
    call.node,
  );
  if (!all.length) party.takeUntyped(receivers, reason);
  for (const { thisParameter, declaration } of all) {
    const isMethod = declaration && (ts.isMethodDeclaration(declaration) || ts.isMethodSignature(declaration));
    if (thisParameter) crossings.leave(project.checker.getTypeOfSymbol(thisParameter), receivers, reason);
    else if (party.kind === 'consumer')
      crossings.receiverTypes.forEach((type) => crossings.leave(type, receivers, reason));
    else if (isMethod) crossings.leave(project.checker.getTypeAtLocation(declaration.parent), receivers, reason);
    else party.takeUntyped(receivers, reason);
  }
  call.once(heap.purpose(all[0] ?? party, party.kind), () => {
    party.untyped.flowsTo(heap.caught);
    const described = all.map((signature) => ({ signature, ...parametersOf(crossings, signature) }));
    const longEnough = described.filter(({ fixed, rest }) => rest.length || fixed.length >= call.args.length);
    if (!all.length) party.untyped.flowsTo(call.result);
    if (!all.length || (!longEnough.length && party.kind === 'dependency'))
      for (const values of call.from(Math.max(0, ...described.map(({ fixed }) => fixed.length))))
        party.takeUntyped(values, reason);
    for (const { signature, fixed, rest } of longEnough.length ? longEnough : described) {
      fixed.forEach(({ type }, at) => crossings.leave(type, call.arg(at), reason));
      for (const values of call.from(fixed.length)) for (const { type } of rest) crossings.leave(type, values, reason);
      crossings.arrive(signature.getReturnType()).flowsTo(call.result);
    }
  });
}

/** The one call that stands for all that other code makes under these signatures. */
export function callIn(crossings: Crossings, signatures: readonly ts.Signature[]): Call {
  const { heap, party } = crossings;
  const described = signatures.map((signature) => parametersOf(crossings, signature));
  const arriving = (parameters: readonly Parameter[]): Values =>
    heap.union(...parameters.map(({ type }) => crossings.arrive(type)));
  const length = Math.max(...described.map(({ fixed }) => fixed.length));
  const args = Array.from({ length }, (_, at) => arriving(described.flatMap(({ fixed, rest }) => fixed[at] ?? rest)));
  // A dependency may pass more than its declarations say.
  const rest = heap.union(
    arriving(described.flatMap(({ rest }) => rest)),
    party.kind === 'dependency' ? party.untyped : heap.nothing,
  );
  const call = new Call(heap, undefined, heap.noContext, args, rest === heap.nothing ? undefined : rest);
  for (const signature of signatures)
    crossings.leave(signature.getReturnType(), call.result, leavingReason(heap, party, signature.declaration));
  return call;
}
