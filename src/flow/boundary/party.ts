import type ts from 'typescript';
import { spanOfName } from '../../surface/positions.js';
import type { Heap } from '../language/heap.js';
import { Reason, type Rule } from '../language/reasons.js';
import type { Value, Values } from '../language/values.js';

/** Code on the other side of the boundary. */
export interface Party {
  /** A consumer keeps to the declarations. A dependency may reflect on whatever it is given with no type. */
  kind: 'consumer' | 'dependency';
  /** Any string of theirs. */
  string: Value;
  /** What they hand over, and how they take values, where the type lists no names. */
  untyped: Values;
  takeUntyped(values: Values, reason: Reason): void;
}

const reasons = new WeakMap<Heap, Map<ts.Node | undefined, Map<string, Reason>>>();

/** A reason whose place is a declaration. */
export function declaredReason(heap: Heap, rule: Rule, text: string, declaration: ts.Node | undefined): Reason {
  const byNode = reasons.get(heap) ?? reasons.set(heap, new Map()).get(heap)!;
  const byText = byNode.get(declaration) ?? byNode.set(declaration, new Map()).get(declaration)!;
  const span = declaration && ((): ReturnType<typeof spanOfName> => spanOfName(declaration));
  return byText.get(text) ?? byText.set(text, new Reason({ rule, text, span })).get(text)!;
}

/** Why names are kept if the type at a declaration turns out to list none. */
export function leavingReason(heap: Heap, { kind }: Party, declaration: ts.Node | undefined): Reason {
  const text =
    kind === 'consumer'
      ? 'its object leaves here with a type that lists no names'
      : 'its object is handed to a dependency here, with a type that lists no names';
  return declaredReason(heap, 'boundary', text, declaration);
}
