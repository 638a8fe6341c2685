import type { Hiding } from '../hiding.js';

const KNOWN_FLAGS = /^[dgimsuy]*$/;

/** Closure rejects flags that it does not know, such as `v`. */
export function hideRegExps(hiding: Hiding): void {
  for (const literal of hiding.tree.all('Literal')) {
    if (!('regex' in literal) || KNOWN_FLAGS.test(literal.regex.flags)) continue;
    const index = hiding.removed.regexps.push(hiding.tree.textOf(literal)) - 1;
    hiding.replace(literal, ` ${hiding.whole.markers.regexp}(${index})`);
  }
}
