import type { Shielding } from '../shielding.js';

/** Closure takes `x instanceof C` to be false where `x` is a primitive or nothing makes a `C`. `C` may think otherwise. */
export function shieldInstanceTests(shielding: Shielding): void {
  if (!shielding.whole.definesHasInstance) return;
  for (const { operator, left, right } of shielding.tree.all('BinaryExpression')) {
    if (operator !== 'instanceof') continue;
    shielding.shield(left);
    shielding.shield(right);
  }
}
