import type { Hiding } from '../hiding.js';

/** Closure takes `x instanceof C` to be false where `x` is a primitive or nothing makes a `C`. `C` may think otherwise. */
export function shieldInstanceTests(hiding: Hiding): void {
  if (!hiding.whole.definesHasInstance) return;
  for (const { operator, left, right } of hiding.tree.all('BinaryExpression')) {
    if (operator !== 'instanceof') continue;
    hiding.shield(left);
    hiding.shield(right);
  }
}
