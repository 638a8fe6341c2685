// Rule 3. An empty set is no proof. That an object of ours lacks a member can be seen in the program, but what a
// built-in has is known only from a description, and other code adds to it. So where a read or a call finds nothing at
// all once the rest is solved, and the member may be of that kind, it is unknown code's.
import type * as estree from 'estree';
import { plainKey } from '../../../syntax/tree.js';
import { AbstractObject, Container } from '../objects.js';
import { methodsOf } from '../properties.js';
import type { Call, Value, Values } from '../values.js';
import { isSureCall } from '../vocabulary.js';
import type { Walk } from './walk.js';

/** Whether a holder may have a member that neither the program nor the description gives it. */
function mayHave({ heap, grammar }: Walk, holder: Value, name: string): boolean {
  if (holder instanceof AbstractObject && !holder.isOurs) return true;
  const isBuiltIn = !(holder instanceof AbstractObject) || holder instanceof Container;
  // A name that the program defines or tests is missing from most values, and that is how it tells them apart.
  const isExpected = !heap.vocabulary.notOnlyCalled.has(name);
  return grammar.isExtended ? isBuiltIn || isExpected : isBuiltIn && isExpected;
}

function whenMissing(
  walk: Walk,
  site: estree.Identifier,
  holders: Values,
  isMissing: () => boolean,
  fill: (holder: Value) => void,
): void {
  const { heap } = walk;
  const visit = (holder: Value): void => {
    if (!mayHave(walk, holder, site.name)) return;
    heap.facts.site(site).keep(heap.reason('foreign', 'nothing in the build gives this object such a member', site));
    fill(holder);
  };
  heap.solver.whenSolved(() => isMissing() && holders.forEach(visit));
}

export function withReadGap(walk: Walk, member: estree.MemberExpression, holders: Values, found: Values): Values {
  const { heap } = walk;
  const site = plainKey(member);
  if (!site || heap.library.names.has(site.name) || heap.vocabulary.defined.has(site.name)) return found;
  const values = heap.cell();
  found.flowsTo(values);
  whenMissing(
    walk,
    site,
    holders,
    () => found.isEmpty,
    () => values.add(heap.unknown),
  );
  return values;
}

export function fillCallGap(walk: Walk, member: estree.MemberExpression, holders: Values, call: Call): void {
  const { heap } = walk;
  const site = plainKey(member);
  if (!site || heap.library.names.has(site.name) || !isSureCall(member) || holders === heap.nothing) return;
  const methods = methodsOf(heap, holders, heap.tokens.name(site.name), heap.facts.site(site));
  whenMissing(
    walk,
    site,
    holders,
    () => !methods.items.length,
    ({ cell }) => heap.unknown.call(call, cell),
  );
}
