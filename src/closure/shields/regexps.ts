import type { Shielding } from '../hiding.js';

const KNOWN_FLAGS = /^[dgimsuy]*$/;

/** Closure rejects flags that it does not know, such as `v`. */
export function shieldRegExps(shielding: Shielding): void {
  for (const literal of shielding.tree.all('Literal')) {
    if (!('regex' in literal) || KNOWN_FLAGS.test(literal.regex.flags)) continue;
    const index = shielding.removed.regexps.push(shielding.tree.textOf(literal)) - 1;
    shielding.replace(literal, ` ${shielding.whole.markers.regexp}(${index})`);
  }
}
